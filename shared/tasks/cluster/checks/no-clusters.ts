import type { Random } from '../../../base/random.ts';
import type { StringColumn } from '../../../base/table/table.ts';
import { count, quote, quoteList } from '../../../base/text.ts';
import type { Warning } from '../../../base/warning.ts';
import { fitKMeans } from '../../../learning/clustering/kmeans.ts';
import { fitPca, project } from '../../../learning/clustering/pca.ts';
import type { Points } from '../../../learning/clustering/points.ts';
import { CLEAR_GAP, gapScore, neighbourGaps } from './no-clusters/gaps.ts';
import { findLinkedColumns } from './no-clusters/links.ts';
import { groupsOverlap } from './no-clusters/overlap.ts';
import type { StructureSample } from './no-clusters/sample.ts';
import { wordsGoTogether } from './no-clusters/words.ts';

/** Whether the rows fall into groups at all. */
export interface Structure {
  found: boolean;
  /** Set when groups were found, but no gap between them. */
  overlapping?: true;
  /** What was seen, in a sentence. */
  evidence: string;
  sample_rows: number;
}

/** Coarse groupings show wide gaps best; fine ones find small and numerous groups. */
const PROBES = [2, 3, 4, 6, 9, 14, 22];
const ROWS_PER_PROBE_CLUSTER = 5;
const COMPONENTS = 6;
const FEW_ROWS = 50;

const OVERLAP =
  'Several groups fit the rows better than one spread does, but no clear gap parts them, so rows near a boundary could go either way.';
const NOTHING =
  'No gap separates one group of rows from another, no category goes with other columns, and there is no sign of overlapping groups.';

/**
 * k-means cuts anything into tidy pieces, so its own scores cannot tell groups from slices of one blob. What
 * structureless data never has is a gap between dense regions, categories that go with other columns, or the marks of
 * several overlapping bells. `texts` are columns that `sample` leaves out, as they count by their words.
 */
export function findStructure(sample: StructureSample, random: Random, texts: StringColumn[] = []): Structure {
  const evidence =
    subjectsIn(texts, random) ??
    gapInColumn(sample) ??
    linkedColumns(sample) ??
    gapAcrossColumns(sample.points, random);
  const sample_rows = sample.points.rows;
  if (evidence !== undefined) return { found: true, evidence, sample_rows };
  if (groupsOverlap(sample, random)) return { found: true, overlapping: true, evidence: OVERLAP, sample_rows };
  return { found: false, evidence: NOTHING, sample_rows };
}

function subjectsIn(texts: StringColumn[], random: Random): string | undefined {
  const text = texts.find((column) => wordsGoTogether(column, random));
  return text && `The words of ${quote(text.name)} go together more than by chance.`;
}

function gapInColumn({ points, quantities }: StructureSample): string | undefined {
  const split = quantities.find((_, j) => hasGapAlong(points, j));
  return split && `The values of ${quote(split.name)} fall into groups with a gap between them.`;
}

function linkedColumns(sample: StructureSample): string | undefined {
  const [category, ...others] = findLinkedColumns(sample) ?? [];
  return category === undefined ? undefined : `The values of ${quote(category)} go with those of ${quoteList(others)}.`;
}

function gapAcrossColumns(points: Points, random: Random): string | undefined {
  if (points.dims === 0) return undefined;
  const pca = fitPca(points, COMPONENTS);
  const turned = project(pca, points);
  const found =
    pca.variances.some((_, j) => hasGapAlong(turned, j)) ||
    PROBES.filter((k) => k === 2 || k * ROWS_PER_PROBE_CLUSTER <= points.rows).some((k) =>
      neighbourGaps(points, fitKMeans(points, k, random, 0.1).labels, k).some((score) => score >= CLEAR_GAP),
    );
  return found ? 'The rows form dense groups with gaps between them.' : undefined;
}

function hasGapAlong({ rows, dims, values }: Points, dimension: number): boolean {
  const sorted = Float64Array.from({ length: rows }, (_, i) => values[i * dims + dimension]!).sort();
  const tail = Math.floor(rows / 200);
  const [low, high] = [sorted[tail]!, sorted[rows - 1 - tail]!];
  const margin = (high - low) / 100;
  return gapScore(sorted, low - margin, high + margin, (heap) => (Math.sqrt(dims) * rows) / heap) >= CLEAR_GAP;
}

export function checkNoClusters(structure: Structure, columns: string[]): Warning[] {
  if (structure.found) return [];
  const cause =
    structure.sample_rows < FEW_ROWS
      ? 'There may be too few rows to tell groups from chance. Add rows, or'
      : 'Most likely the rows are one continuous spread, which clustering slices up all the same. Treat the ' +
        'clusters as convenient ranges and not as natural groups, or';
  const message =
    'These clusters are no better than those of structureless data with the same spread: in the ' +
    `${count(structure.sample_rows, 'row')} checked, no gap separates one group from another, and there is no sign of overlapping ones. ${cause} use ` +
    '`columns` to try the few columns that you expect to differ between groups. To silence this, add ' +
    '`silence: [no-clusters]` to the recipe.';
  return [{ code: 'no-clusters', columns, message }];
}
