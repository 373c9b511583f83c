// Handles a comparison that turned one of its sides into a NaN. Most such are meant, as for an option that was left out,
// so it counts only where a property is misspelt, or where text starts as a number and is none.

import { isObject } from "../../../core/engine/values.js";
import { registry } from "../../../core/registry/registry.js";
import type { Side, TableEntry } from "../../js/table.js";
import { becomesNaN } from "../conversions.js";
import { isProxy } from "../host.js";
import { quietGet } from "../quiet-get.js";
import { recordBirth } from "../sites/births.js";
import type { Event } from "../sites/events.js";
import { noteNumber } from "../sites/fates.js";
import type { Files, Handler } from "./handler.js";
import { setDone } from "./handler.js";
import { siteOf, tidy } from "./steps.js";
import { follow, spotOf } from "./value-paths.js";

/** A place that has been sound so often is left alone. */
const MAX_SOUND_TIMES = 1000;
const MAX_KEYS = 256;
const SHORTEST_NAME = 4;

/** One letter is missing, added, swapped with its neighbour or in the wrong case. `minX` is no slip for `minY`. */
function isNearly(written: string, key: string): boolean {
  if (written.toLowerCase() === key.toLowerCase()) return true;
  let at = 0;
  while (at < written.length && written[at] === key[at]) at++;
  const [a, b] = [written.slice(at), key.slice(at)];
  const isAdded = (longer: string, shorter: string): boolean =>
    /^[a-z]/.test(longer) && longer.slice(1) === shorter;
  const isSwapped = a === `${b[1]}${b[0]}${b.slice(2)}`;
  const isMistyped = at > 0 && key.length > SHORTEST_NAME && /^[a-z]/.test(a) && isAdded(b, a.slice(1));
  return key.length >= SHORTEST_NAME && (isAdded(a, b) || isAdded(b, a) || isSwapped || isMistyped);
}

/** The property that was most likely meant, where the object lacks this one. */
function meantKey(holder: unknown, written: string): string | undefined {
  const keys: string[] = typeof holder === "string" ? ["length"] : [];
  for (let one = holder; isObject(one); one = Object.getPrototypeOf(one)) {
    if (isProxy(one) || Object.hasOwn(one, written)) return undefined;
    const isList = Array.isArray(one) || ArrayBuffer.isView(one);
    keys.push(...(isList ? ["length"] : Object.getOwnPropertyNames(one).slice(0, MAX_KEYS)));
  }
  // A getter's value is not known.
  return keys.find(
    (key) => isNearly(written, key) && /^(number|undefined)$/.test(typeof quietGet(holder, key)),
  );
}

function noteOn(
  [, quote, path]: Side,
  value: unknown,
  other: unknown,
  values: readonly unknown[],
): string | undefined {
  if (typeof value === "string") {
    const isSlip = typeof other === "number" && becomesNaN(value) && !Number.isNaN(Number.parseFloat(value));
    return isSlip ? "That text is no number, so the comparison is always false" : undefined;
  }
  const written = path?.at(-1);
  const key =
    value === undefined && path && typeof written === "string" && meantKey(follow(path, values, 1), written);
  return key ? `There is no such property, but there is ${quote.replace(/[\w$]+$/, () => key)}` : undefined;
}

export function slipHandler(
  [, at, operator, ...sides]: Extract<TableEntry, { 0: "slip" }>,
  index: number,
  files: Files,
): Handler {
  const quotes = sides.map(([, quote]) => tidy(quote));
  const event: Event = { kind: "compared", at: spotOf(at, files) };
  let soundTimes = 0;
  return (values, boundary) => {
    const operands = sides.map(([operand]) =>
      Array.isArray(operand) ? operand[0] : values[operand as number],
    );
    const note = sides.map((side, i) => noteOn(side, operands[i], operands[1 - i], values)).find(Boolean);
    if (!note) return ++soundTimes === MAX_SOUND_TIMES && setDone(boundary, index);
    const site = siteOf(operator, at, files, { source: quotes.join(` ${operator} `), quotes });
    recordBirth(site, operands, boundary, { note });
    return noteNumber(registry().core.float[0], event, boundary);
  };
}
