// Raises the exception that compiled code has met at a use.
//
// A site is the text that names the use: "snan:lt". Where a NaN that the program did not defer goes on, more follows:
// "snan:lt:pass" accepts it, and any other ending is the name of a place that warns once.
import { numbersKeepPayloads } from "../carriers/capabilities.js";
import { holdsNaN, type Payload, payloadOfNumber, payloadOfSlot } from "../carriers/slots.js";
import type { DeferredException } from "../exceptions/exception.js";
import { exceptionOf, isException } from "../exceptions/inspect.js";
import { observers, payloadException, type Use } from "../exceptions/resolve.js";
import type { Boundary } from "../exceptions/stack.js";
import { registryIfAny } from "../registry/reader.js";

/** The array and index that a value was read from, whose bits no engine has altered. */
export type Element = [array?: unknown, index?: unknown];

interface Site {
  readonly operation: string;
  readonly isLenient: boolean;
  readonly warns: boolean;
  /** A new listener hears of each place once too. */
  toldTo?: unknown;
}

const sites = /* @__PURE__ */ new Map<string, Site>();

export function siteOf(text: string): Site {
  let site = sites.get(text);
  if (!site) {
    const [, operation, leniency] = text.split(":");
    site = { operation, isLenient: leniency !== undefined, warns: leniency !== "pass" };
    sites.set(text, site);
  }
  return site;
}

const payloadOf = (value: unknown, array: unknown, index: unknown): Payload =>
  holdsNaN(array, index) ? payloadOfSlot(array, index as number) : payloadOfNumber(value as number);

export function exceptionIn(value: unknown, use: Use, ...[array, index]: Element): DeferredException {
  return value === value ? exceptionOf(value, use) : payloadException(payloadOf(value, array, index), use);
}

const cell = /* @__PURE__ */ new Float64Array(1);
const words = /* @__PURE__ */ new Int32Array(cell.buffer);
/** The sign, the exponent and the quiet bit. */
const BITS_ABOVE_PAYLOAD = 13;
let areExact: boolean | undefined;

export function numbersAreExact(): boolean {
  areExact ??= numbersKeepPayloads();
  return areExact;
}

/** False for a NaN that is no exception of the program's, whether or not the tracer has tagged it. */
export function isDeferred(value: unknown, array?: unknown, index?: unknown): boolean {
  if (value === value) return isException(value);
  cell[0] = value as number;
  // A loop may bring a plain NaN on each pass.
  const isPlain = !(words[0] | (words[1] << BITS_ABOVE_PAYLOAD));
  if (isPlain && (!array || numbersAreExact())) return false;
  const kind = registryIfAny()?.tags.leases.get(payloadOf(value, array, index).tag)?.kind;
  return !!kind && !kind.isTraced;
}

const listener = (): ((exception: DeferredException) => void) => observers.untagged ?? console.warn;

export function warn(exception: DeferredException): void {
  listener()(exception);
}

/** Takes a value that passed `isException`. It returns only where the site lets the value go on. */
export function raise(
  text: string,
  boundary: Boundary,
  value: unknown,
  array?: unknown,
  index?: unknown,
): false {
  const site = siteOf(text);
  const { operation } = site;
  if (!site.isLenient || isDeferred(value, array, index))
    throw exceptionIn(value, { boundary, operation }, array, index);
  if (!site.warns || site.toldTo === listener()) return false;
  site.toldTo = listener();
  // With no operation, the tracer does not hear of it, and judges the use as it would in unmarked code.
  warn(Object.assign(exceptionIn(value, { boundary }, array, index), { operation }));
  return false;
}

export function $raise(site: string, value: unknown, array?: unknown, index?: unknown): false {
  return !!raise(site, $raise, value, array, index);
}

/** Takes and returns any value that is about to be used, such as a condition. */
export function $used(site: string, value: unknown, array?: unknown, index?: unknown): unknown {
  if (isException(value)) raise(site, $used, value, array, index);
  return value;
}
