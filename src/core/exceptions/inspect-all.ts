// Finds every exception inside a value, so that one hook can check a whole response.

import { isSlot } from "../carriers/slots.js";
import { isA, typedArrayName } from "../engine/describe.js";
import { type Nesting, nestingOf } from "../engine/nesting.js";
import { isObject, itemsOf } from "../engine/values.js";
import type { DeferredException } from "./exception.js";
import { exceptionAt, exceptionOf, isException } from "./inspect.js";
import type { Use } from "./resolve.js";

export interface ExceptionAtPath {
  /** The keys that lead to it. A Map gives its key, and a Set the position. */
  readonly path: unknown[];
  readonly exception: DeferredException;
}

/** A value that may be an exception, or hold one. */
interface Place {
  readonly parent: Place | undefined;
  readonly key: unknown;
  value: unknown;
  /** The value after its `toJSON`. */
  content: unknown;
  /** It is in a Map or a Set, and no property. */
  readonly isEntry: boolean;
  nesting: Nesting | undefined;
  /** Set while the walk is inside it: the counts of finds and of cycles when it was entered. */
  entered: [finds: number, cycles: number] | undefined;
}

function pathOf(place: Place): unknown[] {
  const path: unknown[] = [];
  for (let at = place; at.parent; at = at.parent) path.push(at.key);
  return path.reverse();
}

function offer(
  pending: Place[],
  parent: Place | undefined,
  key: unknown,
  value: unknown,
  isEntry = false,
): void {
  if (typeof value === "number" ? value === value : !isObject(value)) return;
  // Newer V8 drops a NaN's payload in a field that has held only numbers.
  const place: Place = {
    parent,
    key,
    value: null,
    content: undefined,
    isEntry,
    nesting: undefined,
    entered: undefined,
  };
  place.value = value;
  pending.push(place);
}

/** Listing a typed array's keys takes long, and only a subclass is likely to have fields. */
function isBareTypedArray(value: object): boolean {
  if (!typedArrayName(value)) return false;
  return (
    "toJSON" in value ||
    Object.hasOwn(Object.getPrototypeOf(Object.getPrototypeOf(value)), Symbol.toStringTag)
  );
}

/** Adds the places inside `holder` to the list, last first. */
function offerContents(pending: Place[], place: Place, holder: object): void {
  let low = pending.length;
  if (Array.isArray(holder) || isBareTypedArray(holder)) {
    const list = holder as unknown[];
    for (let index = 0; index < list.length; index++) offer(pending, place, index, list[index]);
  } else {
    if (isA(holder, Map)) {
      for (const [key, value] of itemsOf(holder)) {
        offer(pending, place, key, key, true);
        offer(pending, place, key, value, true);
      }
    } else if (isA(holder, Set)) {
      let position = 0;
      for (const value of itemsOf(holder)) offer(pending, place, position++, value, true);
    }
    const length = typedArrayName(holder) ? (holder as unknown[]).length : 0;
    let position = 0;
    for (const key in holder) {
      // biome-ignore lint/suspicious/noPrototypeBuiltins: in this loop V8 answers it for nothing
      if (Object.prototype.hasOwnProperty.call(holder, key))
        offer(pending, place, position < length ? position++ : key, holder[key as never]);
    }
  }
  for (let high = pending.length - 1; low < high; low++, high--)
    [pending[low], pending[high]] = [pending[high], pending[low]];
}

/** What `JSON.stringify` would write for the place. Bytes hold no NaN, so a Buffer is spared its `toJSON`. */
function contentOf({ parent, key, value }: Place): unknown {
  if (isException(value)) return value;
  if (isBareTypedArray(value as object) && !typedArrayName(value)?.startsWith("Float")) return undefined;
  const { toJSON } = value as { toJSON?: unknown };
  const content =
    typeof toJSON === "function" ? toJSON.call(value, parent && !isObject(key) ? String(key) : "") : value;
  const isWrapped = isA(content, Number) && Object.prototype.toString.call(content) === "[object Number]";
  return isWrapped ? +content : content;
}

/** Keeps its own stack, since data may be nested deeper than calls can be. */
function findAll(root: unknown, use: Use, limit: number): ExceptionAtPath[] {
  const found: ExceptionAtPath[] = [];
  const pending: Place[] = [];
  /** What is being walked, and what need not be walked again. */
  const visited = new Map<unknown, Place>();
  let cycles = 0;
  offer(pending, undefined, "", root);
  for (let place = pending.pop(); place && found.length < limit; place = pending.pop()) {
    const { entered, value, parent } = place;
    if (entered) {
      // JSON writes a shared object each time. Around a cycle, that would give no end of paths.
      if (found.length > entered[0] && cycles === entered[1]) visited.delete(value);
      place.entered = undefined;
      continue;
    }
    const earlier = visited.get(value);
    if (earlier?.entered) cycles++;
    if (earlier) continue;
    const content = contentOf(place);
    if (isException(content)) {
      const array = parent?.content;
      // An element is read as bits, which is exact on every engine.
      const exception = isSlot(array, place.key)
        ? exceptionAt(array, place.key as number, use)
        : exceptionOf(content, use);
      found.push({ path: pathOf(place), exception });
    } else if (typeof content === "object" && content !== null) {
      const size = pending.push(place);
      offerContents(pending, place, content);
      // Most objects hold only healthy primitives, and need no record.
      if (pending.length === size) pending.pop();
      else {
        place.content = content;
        const isStored = place.isEntry && content === value;
        place.nesting = isStored
          ? parent?.nesting
          : nestingOf(parent?.nesting, parent?.content, place.isEntry ? "" : place.key, content);
        place.entered = [found.length, cycles];
        visited.set(value, place);
      }
    }
  }
  return found;
}

/** Every exception inside the value, in order. It sees what `JSON.stringify` would, and Maps, Sets and float arrays. */
export function inspectAll(value: unknown): ExceptionAtPath[] {
  return findAll(value, {}, Infinity);
}

/** Returns the value, or raises the first exception inside it, with its `path`. */
export function unwrapAll<T>(value: T): T {
  const [first] = findAll(value, { boundary: unwrapAll, operation: "unwrapAll" }, 1);
  if (first) throw Object.assign(first.exception, { path: first.path });
  return value;
}
