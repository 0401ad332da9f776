export { nearestItems, type RecommendModel } from './nearest-items.ts';
export type { NearItem, RecommendResult } from './result.ts';
