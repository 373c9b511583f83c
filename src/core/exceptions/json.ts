// An exception as data for a log, which is read by people. A ledger has its own encoding, which is read back.
import { describe, isA, reasonOf, typedArrayName } from "../engine/describe.js";
import { isObject } from "../engine/values.js";
import { computedFields, DeferredException } from "./exception.js";

const MAX_DEPTH = 200;
const MAX_ITEMS = 100_000;

type Fields = Record<string, unknown>;

/** `carriedBy` gives the exception of a deferred value, and any other value as it is. */
export function exceptionToJson(exception: object, carriedBy: (value: unknown) => unknown): unknown {
  const ancestors: unknown[] = [];
  // Shared objects are written each time they are met, which without a bound could take for ever.
  let itemsLeft = MAX_ITEMS;

  function convert(read: () => unknown): unknown {
    const depth = ancestors.length;
    try {
      const value = carriedBy(read());
      if (typeof value === "function") return `[function ${value.name}]`;
      if (typeof value === "symbol" || value === undefined) return `[${String(value)}]`;
      if (!isObject(value)) {
        const isSpecial = typeof value === "number" && (!Number.isFinite(value) || Object.is(value, -0));
        return isSpecial || typeof value === "bigint" ? describe(value) : value;
      }
      if (ancestors.includes(value)) return "[circular]";
      return ancestors.push(value) > MAX_DEPTH ? "[nested too deeply]" : contentOf(value);
    } catch (error) {
      try {
        return `[unreadable: ${reasonOf(error)}]`;
      } catch {
        return "[unreadable]";
      }
    } finally {
      ancestors.length = depth;
    }
  }

  function contentOf(value: Fields): unknown {
    const isOurs = value instanceof DeferredException;
    const type = Object.prototype.toString.call(value).slice(8, -1);
    if (!isOurs && typeof value.toJSON === "function") {
      // A class may keep its secrets out of logs this way. An invalid Date gives null.
      const own = value.toJSON() ?? (type === "Date" ? `${value}` : null);
      if (own !== value) return convert(() => own);
    }
    const isList = Array.isArray(value) || typedArrayName(value) || type === "Map" || type === "Set";
    const isError = isA<object>(value, Error) as boolean;
    let keys = isList ? [] : Object.keys(value);
    const size = isList ? ((value.length ?? value.size) as number) : keys.length;
    // An error's own few fields are written even after long details.
    if (size > itemsLeft && !(isError && itemsLeft > -MAX_ITEMS)) return `[${type} of ${size} items]`;
    itemsLeft -= size;
    if (isList) {
      const items = Array.from(value as unknown as unknown[], (item) => convert(() => item));
      return Array.isArray(value) ? items : { [type]: items };
    }
    if (isError) {
      const hidden = ["name", "message", isOurs ? "origin" : "stack", "cause", "errors"];
      keys = [...hidden.filter((key) => key in value), ...keys];
      if (isOurs) {
        keys = keys.filter((key) => !/^(origin|details)$/.test(key) || value[key] !== undefined);
        keys.push(...computedFields(value as unknown as DeferredException));
      }
    } else if (type !== "Object" && (!size || type === "String")) {
      return `[${type}${/^(RegExp|Number|String|Boolean|BigInt)$/.test(type) ? ` ${value}` : ""}]`;
    }
    return Object.fromEntries([...new Set(keys)].map((key) => [key, convert(() => value[key])]));
  }

  return convert(() => exception);
}
