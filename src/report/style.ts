/** The report's style sheet. */
export const STYLE = `
:root { color-scheme: light; --ink: #1b2733; --quiet: #566573; --rule: #d9dfe5; --accent: #1764ab; }
* { box-sizing: border-box; }
body { margin: 0; background: #f3f5f7; color: var(--ink); font: 15px/1.5 system-ui, sans-serif; }
main { max-width: 1140px; margin: 0 auto; padding: 28px 20px 48px; }
h1, h2, h3, li, td, summary, .facts { overflow-wrap: anywhere; }
h1 { margin: 0; font-size: 30px; line-height: 1.2; }
h2 { margin: 0 0 4px; font-size: 20px; }
h3 { margin: 12px 0 4px; font-size: 16px; }
p { margin: 4px 0 10px; color: var(--quiet); }
a { color: var(--accent); }
nav { display: flex; flex-wrap: wrap; gap: 4px 20px; margin: 8px 0; }
section { margin-top: 16px; padding: 20px 24px; background: #fff; border: 1px solid var(--rule); border-radius: 8px; }
#warnings { background: #fff8e6; border-color: #e6c36a; }
#warnings ul { margin: 0; padding-left: 20px; max-height: 16em; overflow-y: auto; }
summary { cursor: pointer; margin-top: 12px; font-size: 16px; font-weight: 600; }
.facts { display: flex; flex-wrap: wrap; gap: 10px; margin: 12px 0; }
.facts div { flex: 1 1 150px; padding: 8px 14px; background: #fff; border: 1px solid var(--rule); border-radius: 8px; }
.facts dt { color: var(--quiet); font-size: 13px; }
.facts dd { margin: 0; font-size: 21px; font-weight: 600; }
.controls { display: flex; flex-wrap: wrap; align-items: center; gap: 8px 18px; margin: 8px 0; }
.controls input[type=range] { flex: 1 1 200px; }
.controls output { min-width: 7em; font-weight: 600; font-variant-numeric: tabular-nums; }
input { accent-color: var(--accent); }
button, select { max-width: 100%; padding: 4px 12px; font: inherit; color: inherit; background: #fff; border: 1px solid #9aa7b3; border-radius: 6px; }
button { min-width: 5em; cursor: pointer; }
figure { margin: 0; break-inside: avoid; }
.map { position: relative; margin: 0 auto; }
.map canvas { position: absolute; }
.map > svg { position: relative; display: block; width: 100%; }
svg text { font-size: 12px; fill: var(--quiet); }
svg text.label { font-weight: 600; fill: var(--ink); stroke: #fff; stroke-width: 3px; stroke-linejoin: round; paint-order: stroke; }
svg path { fill: none; stroke-linejoin: round; }
.frame { stroke: var(--quiet); }
.shoreline { stroke: #1b2733; stroke-width: 0.8; }
.contour { stroke: #fff; stroke-width: 1; opacity: 0.85; }
.patches { stroke: #1b2733; stroke-width: 0.5; opacity: 0.6; }
.patches.on-dark { stroke: #b8bec4; opacity: 0.9; }
.gauge { fill: #fff; stroke: #000; stroke-width: 1.5; }
svg path.grid-box { stroke: #d55e00; stroke-width: 2; }
.scale-bar rect { fill: #fff; opacity: 0.85; }
.scale-bar path { stroke: var(--ink); stroke-width: 1.5; }
.tip { position: absolute; z-index: 1; padding: 6px 10px; white-space: pre; font-size: 13px; color: #fff; background: #1b2733ee; border-radius: 6px; pointer-events: none; }
figcaption { display: flex; flex-wrap: wrap; justify-content: center; align-items: center; gap: 4px 22px; font-size: 13px; color: var(--quiet); }
.legend { width: 440px; max-width: 100%; }
.legend text:first-of-type { font-size: 13px; font-weight: 600; fill: var(--ink); }
.swatch { display: inline-block; width: 14px; height: 14px; margin-right: 6px; vertical-align: -2px; border: 1px solid var(--quiet); }
.columns { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(420px, 100%), 1fr)); gap: 8px 32px; }
.columns > * { min-width: 0; }
.scroll { max-height: 26em; overflow: auto; }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 4px 8px; text-align: right; border-bottom: 1px solid var(--rule); }
th { font-size: 13px; color: var(--quiet); }
th:first-child, td:first-child { text-align: left; }
meter { width: 9em; }
.uplot { font-family: inherit; }
.u-legend { width: auto; font-size: 13px; }
.u-legend th, .u-legend td { border: 0; }
@media print { body { background: #fff; } nav, button { display: none; } section { border: 0; padding: 0; } .scroll { max-height: none; } }
`;
