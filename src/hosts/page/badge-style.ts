// Holds the styles of the badge, its panel, and the frames drawn over the page's elements.

/** Important, since only then does a rule for the host win over the page's own. */
export const BADGE_STYLE = `
:host { all: initial !important; color-scheme: light dark !important; direction: ltr !important; position: fixed !important; top: 0 !important; left: 0 !important; z-index: 2147483647 !important; }
:host::backdrop { display: none !important; }
:host::before, :host::after { content: none !important; }
@media print { :host { display: none !important; } }
.dock { position: fixed; transform-origin: 0 0; container-type: size; pointer-events: none; }
.badge { position: absolute; right: 12px; bottom: 12px; display: flex; border-radius: 14px; background: #b42318; box-shadow: 0 1px 6px #0006; pointer-events: auto; }
.quiet .badge { background: #59626e; }
.badge > button { max-width: none; padding: 5px 10px; border: 0; border-radius: 14px; background: none; color: #fff; font: 600 12px/18px system-ui, sans-serif; }
.badge > button:hover { background: #0003; }
.badge > button:focus-visible { outline: 2px solid #fff; outline-offset: -4px; }
.panel { position: absolute; right: 0; bottom: 36px; box-sizing: border-box; width: min(680px, 100cqw - 24px); max-height: min(640px, 100cqh - 60px); overflow: auto; overscroll-behavior: contain; border: 1px solid var(--rule); border-radius: 10px; background: var(--paper); box-shadow: 0 6px 28px #0005; }
.reveal { float: right; margin-left: 8px; font-size: 12px; font-weight: normal; }
.mark { position: fixed; box-sizing: border-box; border: 2px solid #e5372a; border-radius: 3px; background: #e5372a22; pointer-events: none; }
.mark span { position: absolute; top: 1px; right: 1px; box-sizing: border-box; min-width: 11px; padding: 0 2px; border-radius: 0 0 0 4px; background: #b42318; color: #fff; font: 700 10px/12px system-ui, sans-serif; text-align: center; white-space: nowrap; }
.mark.guess { border: 2px dashed #c98a0b; background: none; }
.mark.guess span { background: #f3cf7a; color: #3d2800; }
`;
