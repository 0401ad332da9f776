const part = (shard: number) => `part-${String(shard).padStart(5, '0')}.parquet`;

/** The run folder. docs/outputs.md describes each file. */
export const FILES = {
  status: 'status.json',
  metrics: 'metrics.json',
  provenance: 'provenance.json',
  report: 'report.html',
  rejected: 'rejected.csv',
  blanked: 'blanked.csv',
  scoredCsv: 'scored.csv',
  predictions: 'predictions.csv',
  model: (analysis: string) => `models/${analysis}.json`,
  ofTask: (folder: string, analysis: string) => `${folder}/${analysis}.csv`,
  cleaned: (shard: number) => `cleaned/${part(shard)}`,
  scored: (shard: number) => `scored/${part(shard)}`,
} as const;

/** A file's name without the extensions that Stockpot reads. */
export const datasetName = (file: string) =>
  file.replace(/((\.(csv|tsv|tab|txt|parquet|gz|zip))+|\.(xls[xm]?|jsonl?|ndjson)(\.(gz|zip))*)$/i, '') || file;
