import { InputError } from '../../../base/errors.ts';
import { LIMITS, sizeText } from '../../../base/limits.ts';

export const SAVE_AGAIN = 'open it in Excel or LibreOffice and save it again, or use a CSV of the sheet';
export const USE_CSV = 'Save the sheet as CSV, and use that file.';

/** `place` starts with the file's name, as in `sales.xlsx, sheet "May"`. */
export const damaged = (place: string, cause: string) =>
  new InputError(`${place} cannot be read (${cause}). The workbook is probably damaged: ${SAVE_AGAIN}.`);

export const tooLarge = (place: string, what: string, fix = USE_CSV) =>
  new InputError(`${place} has ${what}, the limit for a workbook. ${fix}`);

export const rowTooLong = (place: string, row: number) =>
  tooLarge(place, `a row of over ${sizeText(LIMITS.rowBytes)}`, `Shorten row ${row}.`);
