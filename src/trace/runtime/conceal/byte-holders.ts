// Finds the typed arrays, DataViews and buffers within a value, without running any of the program's code.

import { typedArrayName } from "../../../core/engine/describe.js";
import { isProxy } from "../host.js";
import { quietGet } from "../quiet-get.js";

/** The platform's own getter, which a subclass cannot replace. It throws for an object of another class. */
function getterOf<Value>(prototype: object, key: string): (holder: unknown) => Value {
  const get = Object.getOwnPropertyDescriptor(prototype, key)?.get as () => Value;
  return (holder) => get.call(holder);
}

const [TYPED, DATA_VIEW] = [Object.getPrototypeOf(Int8Array.prototype), DataView.prototype].map(
  (prototype) => ({
    buffer: getterOf<ArrayBuffer>(prototype, "buffer"),
    start: getterOf<number>(prototype, "byteOffset"),
    length: getterOf<number>(prototype, "byteLength"),
  }),
);
const lengthOfBuffer = getterOf<number>(ArrayBuffer.prototype, "byteLength");

export interface ByteHolder {
  readonly buffer: ArrayBuffer;
  readonly start: number;
  readonly length: number;
  /** Such as "Float32Array", for a typed array. */
  readonly type?: string;
}

export function holderOf(view: ArrayBufferView): ByteHolder {
  const type = typedArrayName(view);
  const { buffer, start, length } = type ? TYPED : DATA_VIEW;
  return { buffer: buffer(view), start: start(view), length: length(view), type };
}

function open(value: object, add: (part: unknown) => void): ByteHolder | undefined {
  if (ArrayBuffer.isView(value)) return holderOf(value);
  // By its tag, since it may be of another realm.
  const name = quietGet(value, Symbol.toStringTag);
  if (name === "ArrayBuffer")
    return { buffer: value as ArrayBuffer, start: 0, length: lengthOfBuffer(value) };
  // Reading a stack would format it.
  for (const key of Reflect.ownKeys(value))
    if (key !== "stack" || Object.prototype.propertyIsEnumerable.call(value, key))
      add(Object.getOwnPropertyDescriptor(value, key)?.value);
  if (name === "Set") Set.prototype.forEach.call(value, add);
  if (name === "Map") for (const entry of Map.prototype.entries.call(value)) entry.forEach(add);
  return undefined;
}

export function byteHoldersIn(values: readonly unknown[]): ByteHolder[] {
  const reached = new Set<object>();
  const add = (part: unknown): void => {
    if (typeof part === "object" && part !== null && !isProxy(part)) reached.add(part);
  };
  values.forEach(add);
  const holders: ByteHolder[] = [];
  for (const value of reached) {
    try {
      const holder = open(value, add);
      if (holder?.length) holders.push(holder);
    } catch {
      // A detached view or a look-alike of a Map; the program's own call deals with it.
    }
  }
  return holders;
}
