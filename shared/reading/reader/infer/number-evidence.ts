import {
  type DecimalMark,
  looksLikeCode,
  type NumberParts,
  PLAIN_NUMBER,
  readDigits,
  splitNumber,
} from '../values/number.ts';
import { add, type Tally, tolerance, total } from './cells.ts';

/** Cells of one kind: their weight, and the first seen. */
export class Seen {
  weight = 0;
  example = '';

  add(text: string, weight: number): void {
    this.weight += weight;
    this.example ||= text;
  }
}

/** What a column's cells look like when taken as numbers. */
export class NumberEvidence {
  readonly cells: number;
  /** No number under either decimal mark. */
  readonly bad: Tally = new Map();
  /** Well formed only with this decimal mark. */
  readonly only = { '.': new Seen(), ',': new Seen() };
  /** 1.234 or 1,234, by the mark they hold. */
  readonly ambiguous = { '.': new Seen(), ',': new Seen() };
  /** 68.402.973: thousands points, or a decimal number that a spreadsheet has damaged. */
  readonly manyPoints = new Seen();
  readonly codes = new Seen();
  readonly units: Tally = new Map();
  /** Whether a cell has thousands separators, by the decimal mark assumed. */
  readonly grouped = { '.': false, ',': false };

  constructor(values: Tally, split = splitNumber) {
    this.cells = total(values);
    let bare = 0;
    for (const [text, weight] of values) {
      const point = PLAIN_NUMBER.test(text) ? text.indexOf('.') : undefined;
      // The common case, without the general parser. Three decimals may be a thousands group.
      if (point !== undefined && (point < 0 || text.length - point !== 4)) {
        if (point >= 0) this.only['.'].add(text, weight);
        bare += weight;
      } else this.#examine(text, weight, split(text));
    }
    if (bare > 0) add(this.units, '', bare);
  }

  get mostlyNumbers(): boolean {
    return this.cells > 0 && total(this.bad) <= tolerance(this.cells);
  }

  /** The decimal mark that the cells themselves prove. */
  get provenMark(): DecimalMark | undefined {
    const [point, comma] = [this.only['.'].weight, this.only[','].weight];
    if (point + comma === 0 || point < this.manyPoints.weight) return comma > 0 ? ',' : undefined;
    return comma + this.manyPoints.weight > point ? ',' : '.';
  }

  #examine(text: string, weight: number, parts: NumberParts | undefined): void {
    const point = parts && readDigits(parts.digits, '.');
    const comma = parts && readDigits(parts.digits, ',');
    if (!parts || (!point && !comma)) {
      add(this.bad, text, weight);
      return;
    }
    add(this.units, parts.unit, weight);
    if (looksLikeCode(text)) this.codes.add(text, weight);
    this.grouped['.'] ||= point?.grouped ?? false;
    this.grouped[','] ||= comma?.grouped ?? false;
    if (!comma) this.only['.'].add(text, weight);
    else if (!point) (/^[\d.]+$/.test(parts.digits) ? this.manyPoints : this.only[',']).add(text, weight);
    else if (point.value !== comma.value) this.ambiguous[parts.digits.includes('.') ? '.' : ','].add(text, weight);
  }
}
