import type { About } from '../about.ts';
import { about as forest } from '../forest/about.ts';

export const about = { title: 'Extra trees', settings: forest.settings.omit({ bootstrap: true }) } satisfies About;
