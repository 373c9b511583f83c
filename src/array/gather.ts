// Finds the failures behind a reduction that has failed.
import { type FloatArray, payloadOfSlot } from "../core/carriers/slots.js";
import { Gathering } from "../core/collections/collection.js";
import type { Boundary } from "../core/exceptions/stack.js";
import { freshOccurrence } from "../core/helpers/failure.js";
import { fails } from "../core/helpers/operations.js";
import type { Kind } from "../core/registry/occurrence.js";
import { retainedAt } from "../core/registry/reader.js";
import { registry } from "../core/registry/registry.js";
import type { Kinds } from "./folds.js";
import { isAmong, sift } from "./kinds.js";

export function gatheringWithout(skip: Kinds | undefined): Gathering {
  return new Gathering(skip && ((kind) => isAmong(skip, kind)));
}

type Adder = (index: number, kind: Kind | undefined, tag: number, serial: number) => void;

/** Reads no more of an element than can still change the result. */
function adderFor(gathering: Gathering, array: FloatArray): Adder {
  const inexact = new Set<Kind | undefined>();
  let [lastTag, lastSerial] = [-1, -1];
  let lastKind: Kind | undefined | null = null;
  return (index, kind, tag, serial) => {
    if (gathering.isFull ? kind === lastKind : tag === lastTag && serial === lastSerial) return;
    lastKind = kind;
    lastTag = tag;
    lastSerial = serial;
    const occurrence = gathering.isFull ? undefined : retainedAt(tag, serial);
    if (occurrence) gathering.add(occurrence);
    else if (!inexact.has(kind)) {
      inexact.add(kind);
      gathering.add(payloadOfSlot(array, index));
    }
  };
}

export function gatherElements(gathering: Gathering, array: FloatArray, skip: Kinds = []): void {
  sift(array, skip, { filler: 0, onOther: adderFor(gathering, array) });
}

/** For `dot`: the failed elements of both arrays, and each product that fails, but for the one at `except`. */
export function gatherPairs(
  gathering: Gathering,
  [a, b]: readonly FloatArray[],
  except: number | undefined,
  boundary: Boundary,
): void {
  const [addA, addB] = [a, b].map((array) => {
    const add = adderFor(gathering, array);
    return (index: number): void => {
      const { tag, serial } = payloadOfSlot(array, index);
      add(index, registry().kindOf(tag, serial), tag, serial);
    };
  });
  for (let i = 0; i < a.length; i++) {
    const x = a[i];
    const y = b[i];
    if (!fails(x * y, x, y)) continue;
    if (x !== x) addA(i);
    if (y !== y) addB(i);
    if (x === x && y === y && i !== except) gathering.add(freshOccurrence("mul", [x, y], x * y, boundary));
  }
}
