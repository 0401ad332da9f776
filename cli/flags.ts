export const EFFORT = [
  '--effort <level>',
  'quick, normal or best: how hard to look for a model (default: normal)',
] as const;

export const TIME_LIMIT = ['--time-limit <time>', 'end by then with the best model so far, such as 90s or 5m'] as const;

export const SHEET = [
  '--sheet <name>',
  'the sheet of a workbook, by name or position (default: the one with the table)',
] as const;

export const FORECAST = ['--forecast <column>', 'the column whose next values to forecast'] as const;

export const HORIZON = [
  '--horizon <steps>',
  'how many steps to forecast (default: by the step and the history)',
] as const;

export const ANOMALIES = ['--anomalies', 'look for odd rows'] as const;
