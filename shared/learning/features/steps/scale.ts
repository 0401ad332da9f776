import { extent, moments } from '../../../base/statistics.ts';
import type { Step } from './step.ts';

export const scale: Step<{ centre: number; spread: number }> = {
  fit(values, { spec, form, role }) {
    if (form === 'native' || spec.scale === 'none') return undefined;
    // Standardising makes a rare 1 an extreme value, so 0/1 columns get it only on request.
    if (role === 'binary' && spec.scale !== 'standard') return undefined;
    if (spec.scale === 'minmax') {
      const { min, max } = extent(values);
      return { centre: min, spread: Math.min(max - min, Number.MAX_VALUE) || 1 };
    }
    const { mean, std } = moments(values);
    return { centre: mean, spread: std || 1 };
  },
  apply(values, { centre, spread }) {
    const scaled = new Float64Array(values);
    for (let row = 0; row < scaled.length; row++) scaled[row] = (scaled[row]! - centre) / spread;
    return scaled;
  },
};
