// Draws frames over the elements that findings reached.
import { element, toElement } from "../../trace/report/html/markup.js";
import type { Reached } from "./elements.js";

const MAX_MARKS = 40;
const MARGIN = 3;
const LEAST_SIZE = 12;

/** A NaN often leaves an element with no size, or no box at all. Then its nearest ancestor shows where it would be. */
function boxOf(target: Element): DOMRect {
  const box = target.getBoundingClientRect();
  const isNowhere =
    box.width === 0 &&
    box.height === 0 &&
    (target instanceof SVGElement || target.getClientRects().length === 0);
  return isNowhere && target.parentElement ? boxOf(target.parentElement) : box;
}

export interface Numbered extends Reached {
  readonly number: number;
}

/** Each finding gets its first frame before any gets a second. */
function marksFor(findings: readonly Numbered[]): { target: Element; mark: HTMLElement }[] {
  const targets = new Set([
    ...findings.flatMap(({ elements }) => elements.slice(0, 1)),
    ...findings.flatMap(({ elements }) => elements),
  ]);
  return [...targets].slice(0, MAX_MARKS).map((target) => {
    const here = findings.filter(({ elements }) => elements.includes(target));
    const label = here.map(({ number, isGuess }) => `${number}${isGuess ? "?" : ""}`).join(" ");
    const kind = here.every(({ isGuess }) => isGuess) ? "div.mark.guess" : "div.mark";
    return { target, mark: toElement(element(kind, [element("span", [label])])) };
  });
}

/** Draws a frame over each element, without touching it, and follows it until the returned function is called. */
export function pointOut(findings: readonly Numbered[], layer: HTMLElement): () => void {
  const marks = marksFor(findings);
  layer.replaceChildren(...marks.map(({ mark }) => mark));
  let frame = 0;
  function follow(): void {
    for (const { target, mark } of marks) {
      const { left, top, width, height } = boxOf(target);
      mark.hidden = !target.isConnected;
      Object.assign(mark.style, {
        left: `${left - MARGIN}px`,
        top: `${top - MARGIN}px`,
        width: `${Math.max(width + 2 * MARGIN, LEAST_SIZE)}px`,
        height: `${Math.max(height + 2 * MARGIN, LEAST_SIZE)}px`,
      });
    }
    frame = requestAnimationFrame(follow);
  }
  if (marks.length > 0) follow();
  return () => cancelAnimationFrame(frame);
}
