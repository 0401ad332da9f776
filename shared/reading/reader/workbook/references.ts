/** Excel's last column is XFD. */
export const SHEET_COLUMNS = 16_384;

/** The column of a reference such as `B4`, from 0; -1 if it has no letters. */
export function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; at < reference.length; at++) {
    const letter = (reference.charCodeAt(at) | 32) - 96;
    if (letter < 1 || letter > 26) break;
    column = column * 26 + letter;
  }
  return column - 1;
}

/** The row of a reference such as `B4`, from 1; NaN if it has none. */
export const rowOf = (reference: string) => Number(reference.match(/^[A-Za-z]*(\d+)$/)?.[1]);

export function columnLetters(column: number): string {
  return (column < 26 ? '' : columnLetters(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));
}
