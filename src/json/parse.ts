// Tells plain JSON from an envelope, and refuses an envelope that is newer or past a limit before reading it.
import { demand } from "../array/ledger/format.js";
import { assertCarrier, type Carrier } from "../core/carriers/choice.js";
import { describe, reasonOf } from "../core/engine/describe.js";
import {
  assertWithin,
  claimsFormat,
  type Envelope,
  MAX_DEPTH,
  MAX_EXCEPTIONS,
  MAX_LENGTH,
  VERSION,
} from "./format.js";
import { printable, Reader } from "./reader.js";

export interface ParseOptions {
  /** What carries each exception outside a float array. By default, what carried it when it was written. */
  carrier?: Carrier;
}

/** A level of data takes at most two of JSON, and the envelope and the innermost value a few more. */
const MAX_JSON_DEPTH = 2 * MAX_DEPTH + 8;

function carrierOf(options: ParseOptions): ParseOptions["carrier"] {
  if (typeof options !== "object" || options === null)
    throw new TypeError(`parse takes options such as { carrier: "object" }, not ${describe(options)}`);
  const { carrier, ...rest } = options;
  const [unknown] = Object.keys(rest);
  if (unknown !== undefined) throw new TypeError(`parse has no option ${describe(unknown)}`);
  assertCarrier(carrier, "parse: carrier");
  return carrier;
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    // The engine's message quotes the text.
    throw error instanceof SyntaxError ? new SyntaxError(printable(error.message)) : error;
  }
}

function isDeeperThan(json: unknown, levels: number): boolean {
  if (typeof json !== "object" || json === null) return false;
  return (
    levels === 0 ||
    (Array.isArray(json) ? json : Object.values(json)).some((item) => isDeeperThan(item, levels - 1))
  );
}

function assertReadable(envelope: Envelope): void {
  const { version, kinds, exceptions, collections } = envelope;
  if (typeof version === "number" && version > VERSION)
    throw new RangeError(
      `the text has version ${version}, which is newer than this snan's ${VERSION}; upgrade snan`,
    );
  for (const list of [kinds, exceptions, collections])
    if (Array.isArray(list)) assertWithin(list.length, MAX_EXCEPTIONS, "exceptions");
  if (isDeeperThan(envelope, MAX_JSON_DEPTH)) assertWithin(Infinity, MAX_DEPTH, "levels of nesting");
}

/** Reads what `stringify` wrote, or any plain JSON. The text need not be trusted. */
// biome-ignore lint/suspicious/noExplicitAny: it stands in for JSON.parse, which gives `any`
export function parse(text: string, options: ParseOptions = {}): any {
  if (typeof text !== "string") throw new TypeError(`parse needs a string, not ${describe(text)}`);
  const carrier = carrierOf(options);
  assertWithin(text.length, MAX_LENGTH, "characters");
  const data = parseJson(text);
  if (!claimsFormat(data)) return data;
  const envelope = data as Envelope;
  assertReadable(envelope);
  try {
    demand(envelope.version === VERSION, "its version");
    demand(envelope.value !== undefined, "its value");
    return new Reader(envelope, carrier).read(envelope);
  } catch (error) {
    throw new SyntaxError(`the text is damaged: ${printable(reasonOf(error))}`);
  }
}
