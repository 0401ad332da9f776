const MB = 2 ** 20;

/** Past one of these, input is refused. docs/limits.md lists them. */
export const LIMITS = {
  columns: 10_000,
  fieldBytes: 4 * MB,
  rowBytes: 16 * MB,
  unpackedBytes: 8192 * MB,
  /** Real tables shrink up to about 100 times. Applies once `unpackedFreely` bytes have come out. */
  unpackRatio: 400,
  unpackedFreely: 128 * MB,
  zipEntries: 10_000,
  recipeBytes: MB / 4,
  recipeDepth: 20,
  analyses: 50,
  expressions: 200,
} as const;

export function sizeText(bytes: number): string {
  if (bytes >= 1024 * MB) return `${+(bytes / 1024 / MB).toFixed(1)} GB`;
  return bytes >= MB ? `${+(bytes / MB).toFixed(1)} MB` : `${Math.ceil(bytes / 1024)} KB`;
}
