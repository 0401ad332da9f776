import { type Section, section, table } from '../parts.ts';

export const cleaning: Section = ({ metrics }) => {
  const steps = metrics.cleaning.map(({ description, rows, effect }) => [description, rows, effect]);
  return steps.length > 0 && section('Cleaning', table(['Step', 'Rows', 'Effect'], steps));
};
