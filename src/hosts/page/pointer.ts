// Draws frames over the elements that show findings.

import { element } from "../../trace/report/html/markup.js";
import type { Owners } from "./interceptors/shown.js";
import { showingElements } from "./interceptors/shown.js";
import { toElement } from "./to-element.js";

export const BADGE_NAME = "snan-badge";

const MAX_MARKS = 200;
const MARGIN = 3;
const LEAST_SIZE = 12;
/** How often the page is asked which elements show what. */
const REFRESH_MILLISECONDS = 200;

export interface Numbered {
  readonly number: number;
  readonly keys: readonly string[];
}

interface Box {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

/** A NaN often leaves a shape with no size. Then its nearest ancestor shows where it would be. */
function boxOf(target: Element): DOMRect {
  const box = target.getBoundingClientRect();
  const isNowhere = box.width === 0 && box.height === 0 && target instanceof SVGElement;
  return isNowhere && target.parentElement ? boxOf(target.parentElement) : box;
}

function* around(target: Element): Generator<Element> {
  for (
    let one: Element | null = target;
    one;
    one = one.parentElement ?? (one.getRootNode() as ShadowRoot).host
  )
    yield one;
}

/** On a phone, that may be less than what `position: fixed` goes by. */
export function viewport(): Box {
  const {
    offsetLeft: left = 0,
    offsetTop: top = 0,
    width = innerWidth,
    height = innerHeight,
  } = visualViewport ?? {};
  return { left, top, right: left + width, bottom: top + height };
}

/** The scroll boxes that can hide the element. What is fixed escapes those outside it. */
function clippersOf(target: Element): Element[] {
  const clippers: Element[] = [];
  for (const one of around(target)) {
    if (one === document.body) break;
    const { overflow, position } = getComputedStyle(one);
    if (one !== target && overflow !== "visible") clippers.push(one);
    if (position === "fixed") break;
  }
  return clippers;
}

/** Whether a sticky or fixed part of the page lies over the middle of the box. */
function isCovered(target: Element, { left, top, right, bottom }: Box): boolean {
  const hit = document.elementFromPoint((left + right) / 2, (top + bottom) / 2);
  const isPinned = (one: Element): boolean =>
    !one.contains(target) && /^(sticky|fixed)$/.test(getComputedStyle(one).position);
  return (
    hit !== null && hit.localName !== BADGE_NAME && !target.contains(hit) && [...around(hit)].some(isPinned)
  );
}

/** The part of the element that can be seen. */
function visibleBox(target: Element, clippers: readonly Element[]): Box | undefined {
  const own = boxOf(target);
  const boxes = [own, viewport(), ...clippers.map((one) => one.getBoundingClientRect())];
  const [left, top] = [Math.max(...boxes.map((box) => box.left)), Math.max(...boxes.map((box) => box.top))];
  const [right, bottom] = [
    Math.min(...boxes.map((box) => box.right)),
    Math.min(...boxes.map((box) => box.bottom)),
  ];
  const isInView = right - left >= Math.min(own.width, 1) && bottom - top >= Math.min(own.height, 1);
  const box = { left, top, right, bottom };
  const isShown = target.checkVisibility({ visibilityProperty: true, opacityProperty: true });
  return isInView && isShown && !isCovered(target, box) ? box : undefined;
}

function labelFor(owners: Owners, findings: readonly Numbered[]): string {
  const here = findings.flatMap(({ number, keys }) => {
    const guesses = keys.flatMap((key) => owners.get(key) ?? []);
    return guesses.length > 0 ? `${number}${guesses.every(Boolean) ? "?" : ""}` : [];
  });
  return here.join(" ");
}

function place(mark: HTMLElement, box: Box | undefined): void {
  mark.hidden = !box;
  if (!box) return;
  Object.assign(mark.style, {
    left: `${box.left - MARGIN}px`,
    top: `${box.top - MARGIN}px`,
    width: `${Math.max(box.right - box.left + 2 * MARGIN, LEAST_SIZE)}px`,
    height: `${Math.max(box.bottom - box.top + 2 * MARGIN, LEAST_SIZE)}px`,
  });
  // The label stands inside the frame, at its right. On an element that is too small for it, it stays on the screen.
  const label = mark.firstElementChild as HTMLElement;
  const screen = viewport();
  const shiftRight = Math.max(0, screen.left - (box.right - label.offsetWidth));
  const shiftUp = Math.max(0, box.top + label.offsetHeight - screen.bottom);
  label.style.translate = `${shiftRight}px ${-shiftUp}px`;
}

/** Draws a frame over each element, without touching it, and follows the page until the returned function is called. */
export function pointOut(findings: readonly Numbered[], layer: HTMLElement): () => void {
  let marks = new Map<Element, { mark: HTMLElement; clippers: Element[] }>();
  let [frame, refreshed] = [0, -Infinity];
  function refresh(): void {
    const labelled = [...showingElements()].flatMap(([target, owners]) => {
      const label = labelFor(owners, findings);
      return label ? { target, label } : [];
    });
    const isOnScreen = ({ target }: { target: Element }): boolean => visibleBox(target, []) !== undefined;
    const chosen = labelled.length > MAX_MARKS ? labelled.filter(isOnScreen).slice(0, MAX_MARKS) : labelled;
    const old = marks;
    marks = new Map();
    for (const { target, label } of chosen) {
      const kept = old.get(target)?.mark;
      const kind = /\d( |$)/.test(label) ? "div.mark" : "div.mark.guess";
      const mark =
        kept?.textContent === label
          ? kept
          : layer.appendChild(toElement(element(kind, [element("span", [label])])));
      marks.set(target, { mark, clippers: clippersOf(target) });
    }
    for (const [target, { mark }] of old) if (marks.get(target)?.mark !== mark) mark.remove();
  }
  function follow(time: number): void {
    if (
      time - refreshed > REFRESH_MILLISECONDS ||
      [...marks.keys()].some(({ isConnected }) => !isConnected)
    ) {
      refresh();
      refreshed = time;
    }
    const boxes = [...marks].map(
      ([target, { mark, clippers }]) => [mark, visibleBox(target, clippers)] as const,
    );
    for (const [mark, box] of boxes) place(mark, box);
    frame = requestAnimationFrame(follow);
  }
  layer.replaceChildren();
  if (findings.length > 0) follow(0);
  return () => cancelAnimationFrame(frame);
}
