import { Matrix } from 'ml-matrix';

/** A mixture of the Matérn covariances of orders 1/2, 3/2, 5/2 and 9/2. */
export function plainCovariance(a, b, mixture) {
  const r = Math.hypot(...a.map((value, j) => value - b[j]));
  const orders = [1, 1 + r, 1 + r + r ** 2 / 3, (105 + 105 * r + 45 * r ** 2 + 10 * r ** 3 + r ** 4) / 105];
  return Math.exp(-r) * orders.reduce((sum, value, order) => sum + mixture[order] * value, 0);
}

export const plainCovariances = (as, bs, mixture) =>
  new Matrix(as.map((a) => bs.map((b) => plainCovariance(a, b, mixture))));
