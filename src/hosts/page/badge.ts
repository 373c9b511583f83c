// A badge in the corner of a page, which opens the report and points out the element that got a NaN.
// It is fixed in place, outside the body and in a shadow root, so it and the page cannot affect each other.
import { element, toElement } from "../../trace/report/html/markup.js";
import { viewOf } from "../../trace/report/html/view.js";
import type { Entry, Report } from "../../trace/report/model.js";
import { counted } from "../../trace/report/text.js";
import { state } from "../../trace/runtime/state.js";
import { isShownInFull } from "../../trace/verdicts/rule.js";
import { BADGE_STYLE } from "./badge-style.js";
import { pointOut } from "./pointer.js";
import type { PageSettings } from "./settings.js";

/** The panel is made anew for each report, so its size must not grow with the findings. */
const MAX_ENTRIES = 100;

const KEPT_FROM_PAGE = [
  "click",
  "pointerdown",
  "pointerup",
  "mousedown",
  "mouseup",
  "keydown",
  "keyup",
  "wheel",
];

function elementsOf({ keys }: Entry): Element[] {
  const targets = keys()
    .flatMap((key) => state.sites.get(key)?.targets ?? [])
    .map((target) => target.deref());
  return [...new Set(targets)].filter(
    (target): target is Element => target instanceof Element && target.isConnected,
  );
}

function labelOf(entries: readonly Entry[]): string {
  const facts = entries.filter(({ verdict }) => verdict === "fact").length;
  return facts > 0 ? `snan: ${counted(facts, "finding")}` : `snan: ${counted(entries.length, "suspect")}`;
}

class Badge {
  readonly host = document.createElement("snan-badge");
  readonly #sheet = new CSSStyleSheet();
  readonly #toggle = toElement(element("button.toggle", [], { "aria-expanded": "false" }));
  readonly #panel = toElement(
    element("div.panel", [], { role: "dialog", "aria-label": "snan report", hidden: "" }),
  );
  readonly #marks = toElement(element("div.marks", []));
  #entries: readonly Entry[] = [];
  #stopPointing = (): void => undefined;

  constructor(onDismiss: () => void) {
    const dismiss = toElement(
      element("button.dismiss", ["×"], { "aria-label": "Dismiss until the page is reloaded" }),
    );
    const badge = toElement(element("div.badge", []));
    badge.append(this.#toggle, dismiss);
    const root = this.host.attachShadow({ mode: "open" });
    // Unlike a style element, this is allowed by any Content Security Policy.
    root.adoptedStyleSheets = [this.#sheet];
    root.append(this.#marks, this.#panel, badge);
    this.#toggle.addEventListener("click", () => this.#setOpen(this.#panel.hidden !== false));
    dismiss.addEventListener("click", onDismiss);
    this.host.addEventListener("keydown", ({ key }) => key === "Escape" && this.#setOpen(false));
    this.#panel.addEventListener("click", ({ target }) => this.#reveal(target as Element));
    for (const type of KEPT_FROM_PAGE)
      this.host.addEventListener(type, (event) => event.stopPropagation(), { passive: true });
  }

  #point(entries: readonly Entry[]): void {
    this.#stopPointing();
    this.#stopPointing = pointOut(entries.flatMap(elementsOf), this.#marks);
  }

  #setOpen(isOpen: boolean): void {
    this.#panel.hidden = !isOpen;
    this.#toggle.setAttribute("aria-expanded", String(isOpen));
    this.#point(isOpen ? this.#entries : []);
  }

  /** The panel may cover the element, so it closes. */
  #reveal(clicked: Element): void {
    const entry = this.#entries[Number(clicked.getAttribute("data-entry") ?? -1)];
    if (!entry) return;
    this.#setOpen(false);
    this.#point([entry]);
    elementsOf(entry)[0]?.scrollIntoView({ block: "nearest" });
    this.#toggle.focus();
  }

  update(report: Report, entries: readonly Entry[]): void {
    this.#entries = entries;
    const { body, style } = viewOf(
      report,
      (entry) =>
        elementsOf(entry).length > 0
          ? element("button.reveal", ["Show in the page"], { "data-entry": String(entries.indexOf(entry)) })
          : undefined,
      MAX_ENTRIES,
    );
    const chosen = this.#panel.querySelector("select")?.selectedOptions[0]?.text;
    this.#sheet.replaceSync(style + BADGE_STYLE);
    this.#panel.replaceChildren(toElement(body));
    for (const option of this.#panel.querySelectorAll("option"))
      if (option.text === chosen) option.selected = true;
    this.#toggle.textContent = labelOf(entries);
    if (!this.#panel.hidden) this.#point(entries);
    if (!this.host.isConnected) document.documentElement.append(this.host);
  }

  remove(): void {
    this.#setOpen(false);
    this.host.remove();
  }
}

let badge: Badge | undefined;
let isDismissed = false;

function dismiss(): void {
  isDismissed = true;
  badge?.remove();
}

/** Shows the badge while the report has an entry in full. */
export function showBadge(report: Report, _settings?: PageSettings): void {
  if (isDismissed || typeof document === "undefined") return;
  const entries = report.entries.filter(isShownInFull);
  if (entries.length === 0) {
    badge?.remove();
    return;
  }
  badge ??= new Badge(dismiss);
  badge.update(report, entries);
}
