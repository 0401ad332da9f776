/** How many rising curves of a class's estimated share make up its score. */
export const LINK_TERMS = 4;

/** How near to 0 or 1 the logarithms straighten out. */
const KNEE = 0.05;
/** A class that the sample all but missed must not carry the link far beyond where it was fitted. */
const LEAST_SHARE = 1e-3;

/** The estimate itself, curves that are logarithmic near 0 and near 1, and the log of the class's share of all rows. */
function linkTerms(estimate: number, prior: number, out: Float64Array, at: number): void {
  out[at] = estimate;
  out[at + 1] = Math.asinh(estimate / KNEE);
  out[at + 2] = Math.asinh((estimate - 1) / KNEE);
  out[at + 3] = Math.log(prior);
}

/** The share of each class with rows, where two classes have one estimate between them. */
function allShares(estimates: ArrayLike<number>): ArrayLike<number> {
  return estimates.length === 1 ? [1 - estimates[0]!, estimates[0]!] : estimates;
}

/** Row-major terms for each class of each row, from row-major estimates. */
export function termsOf(estimates: Float64Array, priors: Float64Array): Float64Array {
  const width = priors.length;
  const shares = allShares(priors);
  const terms = new Float64Array((estimates.length / width) * shares.length * LINK_TERMS);
  for (let from = 0, at = 0; from < estimates.length; from += width) {
    const own = allShares(estimates.subarray(from, from + width));
    for (let k = 0; k < own.length; k++, at += LINK_TERMS)
      linkTerms(own[k]!, Math.max(LEAST_SHARE, shares[k]!), terms, at);
  }
  return terms;
}

export function linkScores(terms: Float64Array, link: ArrayLike<number>): Float64Array {
  const scores = new Float64Array(terms.length / LINK_TERMS);
  for (let i = 0; i < scores.length; i++) {
    for (let t = 0; t < LINK_TERMS; t++) scores[i]! += link[t]! * terms[i * LINK_TERMS + t]!;
  }
  return scores;
}
