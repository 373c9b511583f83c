// Holds the style sheet of the HTML report.

/** In pixels, since a page may have set any root font size. */
export const STYLE = `
:root, :host {
  color-scheme: light dark;
  --paper: #fff; --ink: #1d2127; --faint: #59626e; --rule: #d8dde3; --well: #f5f6f8;
  --fact: #b42318; --suspect: #8a5a00; --place: #0b5cad; --lit: #fdecea;
}
@media (prefers-color-scheme: dark) {
  :root, :host {
    --paper: #15181d; --ink: #e4e8ee; --faint: #9aa4b2; --rule: #333a45; --well: #1d2128;
    --fact: #ff8a7a; --suspect: #e8b84f; --place: #7db9ff; --lit: #35211f;
  }
}
body { margin: 0; background: var(--paper); }
.report { max-width: 960px; margin: 0 auto; padding: 12px 14px 14px; color: var(--ink); font: 14px/1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
.report * { box-sizing: border-box; }
header { margin-bottom: 10px; display: flex; flex-wrap: wrap; gap: 6px 12px; align-items: baseline; justify-content: space-between; }
h1 { flex: 1 1 300px; margin: 0; font-size: 14px; }
h2 { margin: 0; font-size: 14px; }
p { margin: 4px 0; }
.package { font-weight: normal; }
.where, .package, .summary, .note, .stack, .number { color: var(--faint); }
select, button { max-width: 150px; padding: 3px 8px; border: 1px solid var(--rule); border-radius: 5px; background: var(--well); color: var(--ink); font: inherit; font-size: 12px; }
code, .code, .stack, .place, .culprits { font-family: ui-monospace, Menlo, Consolas, monospace; font-size: 13px; }
summary, button { cursor: pointer; }
article { --accent: var(--fact); border-top: 1px solid var(--rule); }
article.suspect { --accent: var(--suspect); --lit: color-mix(in srgb, var(--suspect) 14%, var(--well)); }
h1.earlier { margin: 14px 0 6px; color: var(--faint); }
article.earlier { --accent: var(--faint); --lit: var(--rule); color: var(--faint); }
.line { display: grid; grid-template-columns: auto minmax(0, 1fr) fit-content(45%) auto; gap: 0 8px; align-items: baseline; padding: 7px 4px; }
.line:hover { background: var(--well); }
.line::after { content: ""; grid-area: 1 / 4; width: 6px; height: 6px; margin: 0 2px; border: solid var(--faint); border-width: 0 2px 2px 0; transform: translateY(-1px) rotate(-45deg); }
[open] > .line::after { transform: translateY(-3px) rotate(45deg); }
.finding:not([open]) h2 { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.index { min-width: 20px; padding: 0 4px; border: 1px solid var(--accent); border-radius: 10px; background: var(--accent); color: var(--paper); font: 600 12px/18px system-ui, sans-serif; text-align: center; }
.suspect .index { border-style: dashed; background: none; color: var(--accent); }
.story { padding: 0 4px 12px 32px; }
@media (max-width: 520px) {
  .line { grid-template-columns: auto minmax(0, 1fr) 0 auto; }
  .where { grid-area: 2 / 2; }
  .story { padding-left: 4px; }
}
.verdict { color: var(--accent); }
a.place { color: var(--place); text-decoration: none; }
a.place:hover { text-decoration: underline; }
.stack .place, .journey > li > details .place { font-size: 12px; }
.journey > li > details > summary { color: var(--faint); line-height: 18px; }
.footnote { margin-top: 10px; color: var(--suspect); }
.journey { margin: 10px 0 0; padding: 0; list-style: none; }
.journey > li { position: relative; margin-left: 4px; padding: 0 0 8px 16px; border-left: 2px solid var(--rule); }
.journey > li:last-child { padding-bottom: 0; border-left-color: transparent; }
.journey > li > p { margin-top: 0; line-height: 18px; }
.journey > li::before { content: ""; position: absolute; top: 4px; left: -6px; width: 10px; height: 10px; border-radius: 50%; background: var(--accent); }
.code { margin-top: 4px; padding: 4px 0; border-radius: 6px; background: var(--well); }
.row { display: flex; padding-right: 8px; white-space: pre-wrap; }
.current { background: var(--lit); }
.number { flex: none; min-width: 40px; padding: 0 10px 0 4px; text-align: right; user-select: none; }
mark { background: none; color: var(--accent); font-weight: bold; text-decoration: underline wavy; text-underline-offset: 3px; }
.stack, .stack ul { margin: 4px 0 0; padding: 0; list-style: none; font-size: 12px; }
.stack ul { margin: 0 0 0 16px; }
.folded { margin-top: 14px; }
@media print { details::details-content { content-visibility: visible; } .finding h2 { white-space: normal !important; } }
.folded ul { margin: 6px 0 0; padding-left: 20px; }
`;
