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
.report { max-width: 960px; margin: 0 auto; padding: 16px 20px 24px; color: var(--ink); font: 14px/1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
.report * { box-sizing: border-box; }
header { display: flex; flex-wrap: wrap; gap: 8px 24px; align-items: baseline; justify-content: space-between; }
h1 { margin: 0; font-size: 16px; }
h2 { margin: 0; font-size: 15px; }
p { margin: 4px 0; }
label, .summary, .note, .stack, .number { color: var(--faint); }
select, button { max-width: 280px; padding: 3px 8px; border: 1px solid var(--rule); border-radius: 5px; background: var(--well); color: var(--ink); font: inherit; }
code, .code, .stack, .place, .culprits { font-family: ui-monospace, Menlo, Consolas, monospace; font-size: 13px; }
h2 code { font-size: 14px; }
summary, button { cursor: pointer; }
article { --accent: var(--fact); margin-top: 14px; padding: 12px 16px; border: 1px solid var(--rule); border-radius: 8px; }
article.suspect { --accent: var(--suspect); --lit: color-mix(in srgb, var(--suspect) 14%, var(--well)); border-style: dashed; }
.verdict { color: var(--accent); }
.place { color: var(--place); }
.footnote { margin-top: 10px; color: var(--suspect); }
.journey { margin: 10px 0 0; padding: 0; list-style: none; }
.journey > li { position: relative; margin-left: 4px; padding: 0 0 8px 16px; border-left: 2px solid var(--rule); }
.journey > li:last-child { padding-bottom: 0; border-left-color: transparent; }
.journey > li > p { margin-top: 0; line-height: 18px; }
.journey > li::before { content: ""; position: absolute; top: 4px; left: -6px; width: 10px; height: 10px; border-radius: 50%; background: var(--accent); }
.code { display: grid; padding: 4px 0; overflow-x: auto; border-radius: 6px; background: var(--well); }
.row { padding-right: 10px; white-space: pre; }
.current { background: var(--lit); }
.number { display: inline-block; min-width: 56px; padding-right: 14px; text-align: right; user-select: none; }
mark { background: none; color: var(--accent); font-weight: bold; text-decoration: underline wavy; text-underline-offset: 3px; }
.stack, .stack ul { margin: 4px 0 0; padding: 0; list-style: none; font-size: 12px; }
.stack ul { margin: 0 0 0 16px; }
.folded { margin-top: 14px; }
.folded ul { margin: 6px 0 0; padding-left: 20px; }
`;
