import { html } from './markup.js';

export const STYLE = html`<style>
:root { color-scheme: light dark; --ink: #1c2430; --paper: #fff; --rule: #dde2e8; --low: #1f6fb5; --high: #d9701a }
@media (prefers-color-scheme: dark) {
  :root { --ink: #e2e7ee; --paper: #14181e; --rule: #343c47; --low: #5aa7e8; --high: #f09a50 }
}
body { max-width: 62rem; margin: 2rem auto; padding: 0 1rem; font: 15px/1.5 system-ui, sans-serif;
  color: var(--ink); background: var(--paper); overflow-wrap: anywhere }
h2 { margin-top: 2rem; border-bottom: 1px solid var(--rule) }
pre { white-space: pre-wrap }
summary { cursor: pointer }
.warnings { border-left: 4px solid var(--high) }
.wide { overflow-x: auto; margin: 1rem 0 }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; white-space: nowrap }
th, td { padding: 0.15rem 0.8rem; text-align: right; border-bottom: 1px solid var(--rule) }
th:first-child { text-align: left; padding-left: 0; white-space: pre }
tbody th { font-weight: normal }
.row { display: flex; flex-wrap: wrap; gap: 0 2rem; align-items: flex-start }
figure { margin: 0.8rem 0; max-width: 100%; break-inside: avoid }
figcaption { width: 0; min-width: 100%; margin-bottom: 0.3rem; font-weight: 600; font-size: 14px }
svg { max-width: 100%; font-size: 12px; fill: var(--ink) }
.end { text-anchor: end }
.middle { text-anchor: middle }
.grid { fill: none; stroke: var(--rule) }
.axis { stroke: var(--ink) }
.series { fill: none; stroke: var(--low); stroke-width: 1.2; stroke-linejoin: round }
.level { stroke: var(--high); stroke-dasharray: 5 3 }
.band { fill: var(--high); opacity: 0.18 }
.low { fill: var(--low) }
.high { fill: var(--high) }
</style>`;
