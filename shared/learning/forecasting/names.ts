/** Every forecasting model, with its title. */
export const MODEL_TITLES = {
  'seasonal-naive': 'Seasonal naive',
  smoothing: 'Exponential smoothing',
  theta: 'Theta',
  arima: 'ARIMA',
  decomposition: 'Seasonal decomposition',
  intermittent: 'Intermittent demand',
  boosting: 'Boosted trees across series',
} as const;

export type ModelName = keyof typeof MODEL_TITLES;

export const MODEL_NAMES = Object.keys(MODEL_TITLES) as ModelName[];
