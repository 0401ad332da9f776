import type { TaskReport } from '../../reporting/task-report.ts';
import { finding, inBrief } from './report/finding.ts';
import { SCORES } from './report/names.ts';
import { section } from './report/section.ts';
import type { ForecastResult } from './result.ts';

export const report: TaskReport<ForecastResult> = {
  finding,
  section,
  inBrief,
  scores: SCORES,
  headlines: ['mase', 'mae'],
  cautions: {
    'naive-not-beaten': 'The forecast is no better than repeating the past',
    'no-time-column': "The rows' order was taken for time",
    'stray-times': 'Rows with a far-off time were left out',
    'repeated-times': 'Rows with the same time were joined',
    'many-gaps': 'Many steps have no row',
    'known-values-lacking': 'Some values to come were not given',
    'short-history': 'The history is too short to test the whole forecast',
    'narrow-ranges': 'The ranges may be too narrow',
  },
};
