// A badge in the corner of a page, which opens the report and points out the element that got a NaN.
// It is fixed in place, outside the body and in a shadow root, so it and the page cannot affect each other.

import { counted } from "../../terminal/text.js";
import type { Spot } from "../../trace/model/records.js";
import type { Extras } from "../../trace/report/html/finding.js";
import { element } from "../../trace/report/html/markup.js";
import type { View } from "../../trace/report/html/view.js";
import { viewOf } from "../../trace/report/html/view.js";
import type { Report, ReportEntry } from "../../trace/report/model.js";
import { unobserved } from "../../trace/runtime/sites/fates.js";
import { isShownInFull } from "../../trace/verdicts/rule.js";
import { BADGE_STYLE } from "./badge-style.js";
import { keysOf, reachedBy, whereabouts } from "./elements.js";
import { withoutSinks } from "./interceptors/arrivals.js";
import { showingElements } from "./interceptors/shown.js";
import { keepOnTop } from "./on-top.js";
import { BADGE_NAME, pointOut, viewport } from "./pointer.js";
import type { PageSettings } from "./settings.js";
import { toElement } from "./to-element.js";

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

/** Vite's dev server opens a file in the editor when this is fetched. */
function editorLink({ file, line, column }: Spot, base: string | undefined): string | undefined {
  const isOnDisk = /^(\/|[A-Za-z]:\/)/.test(file);
  if (base === undefined || line === null || !isOnDisk) return undefined;
  return `${base}__open-in-editor?file=${encodeURIComponent(`${file}:${line}:${column ?? 1}`)}`;
}

function extrasOf(entries: readonly ReportEntry[], settings: PageSettings | undefined): Extras {
  const showing = showingElements();
  return {
    linkTo: (spot) => editorLink(spot, settings?.base),
    inPage(entry) {
      const reached = reachedBy(keysOf(entry), showing);
      if (reached.elements.length === 0) return { notes: [] };
      const label = reached.isGuess ? "Show the guess" : "Show in the page";
      const action = element("button.reveal", [label], { "data-entry": String(entries.indexOf(entry)) });
      return { notes: whereabouts(reached), action };
    },
  };
}

function labelOf(entries: readonly ReportEntry[], { length: earlier }: readonly ReportEntry[]): string {
  const facts = entries.filter(({ verdict }) => verdict === "fact").length;
  const suspects = entries.length - facts;
  const counts = [facts > 0 && counted(facts, "finding"), suspects > 0 && counted(suspects, "suspect")];
  return `snan: ${counts.filter(Boolean).join(", ") || `${earlier} from before the edit`}`;
}

class Badge {
  readonly host = document.createElement(BADGE_NAME);
  readonly #sheet = new CSSStyleSheet();
  readonly #toggle = toElement(element("button.toggle", [], { "aria-expanded": "false" }));
  readonly #panel = toElement(
    element("div.panel", [], { role: "dialog", "aria-label": "snan report", hidden: "" }),
  );
  readonly #marks = toElement(element("div.marks", []));
  readonly #dock = toElement(element("div.dock", []));
  #entries: readonly ReportEntry[] = [];
  #view: (() => View) | undefined;
  #stopPointing = (): void => undefined;
  #leavePage: (() => void) | undefined;

  constructor(onDismiss: () => void) {
    const dismiss = toElement(
      element("button.dismiss", ["×"], { "aria-label": "Dismiss until the page is reloaded" }),
    );
    const badge = toElement(element("div.badge", []));
    // The panel stands between the buttons, so that Tab goes from the first into it.
    badge.append(this.#toggle, this.#panel, dismiss);
    this.#dock.append(badge);
    // It comes before the page's own controls.
    this.host.tabIndex = 1;
    const root = this.host.attachShadow({ mode: "open", delegatesFocus: true });
    // Unlike a style element, this is allowed by any Content Security Policy.
    root.adoptedStyleSheets = [this.#sheet];
    root.append(this.#marks, this.#dock);
    for (const type of ["resize", "scroll"])
      visualViewport?.addEventListener(type, () => this.#fitToScreen());
    this.#panel.addEventListener("change", () => this.#pointListed());
    this.#toggle.addEventListener("click", () => this.#setOpen(this.#panel.hidden !== false));
    dismiss.addEventListener("click", onDismiss);
    this.host.addEventListener("keydown", (event) => {
      if (event.key !== "Escape" || this.#panel.hidden) return;
      // It would close the page's dialog too.
      event.preventDefault();
      this.#setOpen(false);
      this.#toggle.focus();
    });
    this.#panel.addEventListener("click", (event) => {
      const clicked = event.target as Element;
      if (!(clicked instanceof HTMLAnchorElement)) return this.#reveal(clicked);
      event.preventDefault();
      fetch(clicked.href).catch(() => clicked.setAttribute("title", "The dev server did not answer"));
    });
    for (const type of KEPT_FROM_PAGE)
      this.host.addEventListener(type, (event) => event.stopPropagation(), { passive: true });
  }

  #fitToScreen(): void {
    const { left, top, right, bottom } = viewport();
    const scale = visualViewport?.scale ?? 1;
    this.#dock.style.cssText = `left:${left}px;top:${top}px;width:${(right - left) * scale}px;height:${(bottom - top) * scale}px;scale:${1 / scale}`;
  }

  #point(entries: readonly ReportEntry[]): void {
    this.#stopPointing();
    const findings = entries.map((entry) => ({
      keys: keysOf(entry),
      number: this.#entries.indexOf(entry) + 1,
    }));
    this.#stopPointing = pointOut(findings, this.#marks);
  }

  /** Frames what the open panel lists, which the filter may have narrowed. */
  #pointListed(): void {
    const rows = this.#panel.hidden ? [] : this.#findings();
    this.#point(rows.flatMap((row, i) => (row.getClientRects().length > 0 ? (this.#entries[i] ?? []) : [])));
  }

  #setOpen(isOpen: boolean): void {
    this.#panel.hidden = !isOpen;
    this.#toggle.setAttribute("aria-expanded", String(isOpen));
    // The page may have changed since the panel was made.
    if (isOpen) this.#redraw();
    else this.#point([]);
  }

  /** The panel may cover the element, so it closes. In the middle, no sticky header does. */
  #reveal(clicked: Element): void {
    const entry = this.#entries[Number(clicked.getAttribute("data-entry") ?? -1)];
    if (!entry) return;
    this.#setOpen(false);
    this.#toggle.focus({ preventScroll: true });
    const [first] = reachedBy(keysOf(entry), showingElements()).elements;
    first?.scrollIntoView({ block: "center", inline: "center", behavior: "instant" });
    this.#point([entry]);
  }

  #findings(): HTMLDetailsElement[] {
    return [...this.#panel.querySelectorAll<HTMLDetailsElement>(".finding")];
  }

  /** Returns the function that gives the focus to the same control, once the panel has been made anew. */
  #keepFocus(): () => void {
    const focused = this.host.shadowRoot?.activeElement;
    if (!focused || !this.#panel.contains(focused)) return () => undefined;
    const key = focused.closest(".finding")?.getAttribute("data-key");
    const controls = (): HTMLElement[] => {
      const holder = this.#findings().find((one) => one.getAttribute("data-key") === key) ?? this.#panel;
      return [...holder.querySelectorAll<HTMLElement>(focused.localName)];
    };
    const index = controls().indexOf(focused as HTMLElement);
    return () => (controls()[index] ?? this.#toggle).focus({ preventScroll: true });
  }

  #redraw(): void {
    if (!this.#view) return;
    const { body, style } = this.#view();
    // What the user is reading stays unfolded.
    const unfolded = this.#findings().flatMap((one) =>
      one.open && !this.#panel.hidden ? one.dataset.key : [],
    );
    const chosen = this.#panel.querySelector("select")?.selectedOptions[0]?.text;
    const refocus = this.#keepFocus();
    this.#sheet.replaceSync(style + BADGE_STYLE);
    withoutSinks(() => this.#panel.replaceChildren(toElement(body)));
    for (const one of this.#findings()) one.open ||= unfolded.includes(one.dataset.key);
    for (const option of this.#panel.querySelectorAll("option"))
      if (option.text === chosen) option.selected = true;
    refocus();
    if (!this.#panel.hidden) this.#pointListed();
  }

  update(report: Report, entries: readonly ReportEntry[], settings: PageSettings | undefined): void {
    this.#entries = entries;
    this.#view = () => unobserved(() => viewOf(report, extrasOf(entries, settings), MAX_ENTRIES));
    this.#redraw();
    this.#toggle.textContent = labelOf(entries, report.earlier ?? []);
    this.#dock.classList.toggle("quiet", entries.length === 0);
    this.#fitToScreen();
    if (this.host.isConnected) return;
    this.#leavePage?.();
    this.#leavePage = keepOnTop(this.host);
  }

  remove(): void {
    this.#setOpen(false);
    this.#leavePage?.();
  }
}

let badge: Badge | undefined;
let isDismissed = false;

function dismiss(): void {
  isDismissed = true;
  badge?.remove();
}

/** Shows the badge while the report has an entry in full, or one from before an edit. */
export function showBadge(report: Report, settings?: PageSettings): void {
  if (isDismissed || typeof document === "undefined") return;
  const entries = report.entries.filter(isShownInFull);
  if (entries.length === 0 && !report.earlier?.length) {
    badge?.remove();
    return;
  }
  badge ??= new Badge(dismiss);
  badge.update(report, entries, settings);
}
