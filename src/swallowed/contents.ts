// Reads and writes arrays, typed arrays, Maps, Sets and objects in one way. No getter is run.
import { describe, typedArrayName } from "../core/engine/describe.js";
import { isException } from "../core/exceptions/inspect.js";

export interface Contents {
  /** The names of an object's values, or a Map's keys. A list has none. */
  readonly keys?: unknown[];
  readonly values: { readonly length: number; [index: number]: unknown };
}

/** Every object that can be reached from a root, with what it held at one moment. */
export type Inventory = Map<object, Contents & { readonly path: string }>;

/** A box or a deferred object is never looked into. */
export function isContainer(value: unknown): value is object {
  return typeof value === "object" && value !== null && !isException(value);
}

/** Unlike `instanceof`, this works on objects from another realm. */
export function isA(type: string, value: unknown): boolean {
  return isContainer(value) && Object.prototype.toString.call(value) === `[object ${type}]`;
}

/** The bytes of a buffer or of any view. */
export function bytesOf(value: object): Uint8Array | undefined {
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  const isBuffer = isA("ArrayBuffer", value) || isA("SharedArrayBuffer", value);
  return isBuffer ? new Uint8Array(value as ArrayBuffer) : undefined;
}

/** The built-in class of a view, whatever subclass it has. */
export function viewClassOf(view: ArrayBufferView): Float64ArrayConstructor {
  return Reflect.get(globalThis, typedArrayName(view) ?? "DataView");
}

export function contentsOf(container: object): Contents {
  if (Array.isArray(container)) return { values: [].concat(container as never[]) };
  if (typedArrayName(container)) {
    const array = container as Float64Array;
    return { values: new (viewClassOf(array))(array) };
  }
  const bytes = bytesOf(container);
  if (bytes) return { values: bytes.slice() };
  if (isA("Set", container)) return { values: [...Set.prototype.values.call(container)] };
  if (isA("Map", container)) {
    const { keys, values } = Map.prototype;
    return { keys: [...keys.call(container)], values: [...values.call(container)] };
  }
  const fields = Object.entries(Object.getOwnPropertyDescriptors(container)).filter(
    ([, field]) => field.enumerable && "value" in field,
  );
  return { keys: fields.map(([key]) => key), values: fields.map(([, field]) => field.value) };
}

/** Sets the contents of any container but a buffer or a view. */
export function fill(container: object, keys: unknown[] | undefined, values: unknown[]): void {
  if (Array.isArray(container)) {
    container.length = values.length;
    values.forEach((value, index) => {
      container[index] = value;
    });
  } else if (!keys) {
    Set.prototype.clear.call(container);
    for (const value of values) Set.prototype.add.call(container, value);
  } else if (isA("Map", container)) {
    Map.prototype.clear.call(container);
    for (const [index, key] of keys.entries()) Map.prototype.set.call(container, key, values[index]);
  } else {
    for (const [index, key] of keys.entries()) {
      Reflect.defineProperty(container, key as string, { value: values[index] });
    }
  }
}

/** A Map's key that has no text goes by its position. */
export function nameAt({ keys }: Contents, index: number): string {
  const key = keys ? keys[index] : index;
  if (typeof key === "string") return key;
  return isContainer(key) || typeof key === "function" || typeof key === "symbol"
    ? String(index)
    : describe(key);
}

export function joinPath(path: string, name: string): string {
  return path === "" ? name : `${path}.${name}`;
}

/** An object that is reached twice, as in a cycle, is listed once, under its shortest path. */
export function inventoryOf(root: unknown[]): Inventory {
  const inventory: Inventory = new Map([[root, { ...contentsOf(root), path: "" }]]);
  for (const contents of inventory.values()) {
    if (!Array.isArray(contents.values)) continue;
    contents.values.forEach((value, index) => {
      if (!isContainer(value) || inventory.has(value)) return;
      inventory.set(value, { ...contentsOf(value), path: joinPath(contents.path, nameAt(contents, index)) });
    });
  }
  return inventory;
}
