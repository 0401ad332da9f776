import { scoresPerRow } from '../classes.ts';
import type { Settings, Shape } from '../learner.ts';
import { work } from './work.ts';

/** A default fit takes larger steps rather than go beyond this work. */
const PATIENT_WORK = 1e10;
const MOST_WORK = 2e11;

/** More rows support more correction in all (rate × rounds). It is spread over as many rounds as are affordable. */
function pace(shape: Shape, variant: Settings): Settings {
  const correction = Math.min(60, Math.max(8, 0.3 * Math.sqrt(shape.rows)));
  const at = (rate: number) => ({ rounds: Math.round(correction / rate), learning_rate: rate });
  const costOf = (rate: number) => work(shape, { ...variant, ...at(rate) });
  if (shape.rows >= 500 && costOf(0.05) <= PATIENT_WORK) return at(0.05);
  if (costOf(0.1) <= MOST_WORK) return at(0.1);
  return {
    rounds: Math.max(30, Math.floor(at(0.2).rounds * Math.min(1, MOST_WORK / costOf(0.2)))),
    learning_rate: 0.2,
  };
}

export function grid(shape: Shape): Settings[] {
  if (shape.features === 0) return [];
  const { rows, features, classes } = shape;
  const leaf = Math.max(2, Math.min(20, Math.round(rows / 30)));
  const leaves = rows < 50_000 ? 31 : 63;
  const many = scoresPerRow(classes) > 1;
  const symmetric = {
    symmetric: true,
    rounds: Math.round(Math.min(800, Math.max(150, 10 * Math.sqrt(rows))) * (many ? 0.7 : 1)),
    learning_rate: many ? 0.1 : 0.07,
    l2: 0.1,
    smoothing: leaf,
    column_share: Math.min(1, Math.max(4, Math.min(16, features / 2)) / features),
    row_share: 0.5,
  };
  const variants: Settings[] = [
    { max_leaves: leaves, min_leaf: leaf, column_share: 0.5, row_share: 0.8 },
    { max_leaves: 63, min_leaf: 2, column_share: 0.5, thresholds: 1, smoothing: leaf, l2: 0.1 },
  ];
  const leafwise = variants.map((variant) => ({ ...pace(shape, variant), ...variant }));
  const deep = { ...symmetric, max_leaves: many || rows < 500 ? 64 : 256, thresholds: 8 };
  const shallow = { ...symmetric, max_leaves: 16, thresholds: 32 };
  if (many) return [deep, shallow, ...leafwise];
  return rows < 50_000 ? [deep, ...leafwise, shallow] : [...leafwise, deep];
}
