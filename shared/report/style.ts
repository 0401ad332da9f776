import { html } from './html.ts';

export const STYLE = html`<style>
:root { color-scheme: light dark; --faint: #8885; --alert: #c2570c; }
body { font: 16px/1.5 system-ui, sans-serif; max-width: 64rem; margin: 2rem auto; padding: 0 1rem; }
h1, h3, p, li { overflow-wrap: anywhere; }
h2 { margin-top: 2.5rem; border-bottom: 1px solid var(--faint); }
table { border-collapse: collapse; font-size: 0.92rem; }
th, td { padding: 0.3rem 0.75rem; border-bottom: 1px solid var(--faint); text-align: left; vertical-align: top; }
.figure { text-align: right; font-variant-numeric: tabular-nums; white-space: nowrap; }
.scroll, pre { overflow-x: auto; }
.note, .alert { border-left: 4px solid var(--faint); padding: 0.25rem 0.75rem; }
.alert { border-color: var(--alert); }
</style>`;
