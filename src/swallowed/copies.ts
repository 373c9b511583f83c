// Gives each call arguments of its own. What a copy cannot stand for is lent, and put back afterwards:
// a view of a module's memory, which is read by address, and a class instance, which may have private fields.
import { typedArrayName } from "../core/engine/describe.js";
import { bytesOf, fill, type Inventory, inventoryOf, isA, isContainer, viewClassOf } from "./contents.js";

const WASM_PAGE_BYTES = 65_536;

function bufferOf(value: object): ArrayBufferLike | undefined {
  return bytesOf(value)?.buffer;
}

/** Nothing tells a module's memory from another buffer, except that it is made of whole pages. */
function mayBeModuleMemory(buffer: ArrayBufferLike): boolean {
  return buffer.byteLength > 0 && buffer.byteLength % WASM_PAGE_BYTES === 0;
}

function isInstance(value: object): boolean {
  if (Array.isArray(value) || ["Map", "Set", "Date"].some((type) => isA(type, value))) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype !== null && Object.getPrototypeOf(prototype) !== null;
}

function mustBeLent(value: object): boolean {
  const buffer = bufferOf(value);
  if (buffer) return mayBeModuleMemory(buffer);
  // A frozen instance cannot take a probe, so it is copied if it holds anything.
  return isInstance(value) && !(Object.isFrozen(value) && Object.keys(value).length > 0);
}

function copyOfBytes(value: object, buffers: Map<object, ArrayBuffer>): object {
  const buffer = bufferOf(value) as ArrayBufferLike;
  // Views that overlap still do.
  const copy = buffers.get(buffer) ?? new Uint8Array(buffer).slice().buffer;
  buffers.set(buffer, copy);
  if (!ArrayBuffer.isView(value)) return copy;
  const length = typedArrayName(value) ? (value as Float64Array).length : value.byteLength;
  const view = new (viewClassOf(value))(copy, value.byteOffset, length);
  return Object.setPrototypeOf(view, Object.getPrototypeOf(value));
}

function blankOf(value: object): object {
  if (Array.isArray(value)) return [];
  if (isA("Map", value)) return new Map();
  if (isA("Set", value)) return new Set();
  return isA("Date", value) ? new Date(value as Date) : {};
}

/** An object of the same class and with the same fields, none of them read-only. */
function shellOf(value: object): object {
  const shell = Object.setPrototypeOf(blankOf(value), Object.getPrototypeOf(value));
  if (Array.isArray(value)) return shell;
  for (const key of Reflect.ownKeys(value)) {
    const field = Object.getOwnPropertyDescriptor(value, key) as PropertyDescriptor;
    if ("value" in field) field.writable = true;
    Object.defineProperty(shell, key, { ...field, configurable: true });
  }
  return shell;
}

/** Maps each object to the one that stands for it, which is itself where it is kept. */
export function copiesOf(inventory: Inventory, isKept: (value: object) => boolean): Map<unknown, object> {
  const copies = new Map<unknown, object>();
  const buffers = new Map<object, ArrayBuffer>();
  for (const value of inventory.keys()) {
    if (isKept(value)) copies.set(value, value);
    else copies.set(value, bufferOf(value) ? copyOfBytes(value, buffers) : shellOf(value));
  }
  const standIn = (value: unknown): unknown => (isContainer(value) ? (copies.get(value) ?? value) : value);
  for (const [value, { keys, values }] of inventory) {
    if (Array.isArray(values)) fill(copies.get(value) as object, keys?.map(standIn), values.map(standIn));
  }
  return copies;
}

/** A result as it is now, even if it holds something that is about to be put back or written again. */
export function keepResult(result: unknown, loans: Loans): unknown {
  const root = [result];
  const inventory = inventoryOf(root);
  const willChange = (value: object): boolean =>
    loans.has(value) || (bufferOf(value) !== undefined && mustBeLent(value));
  if (![...inventory.keys()].some(willChange)) return result;
  const copies = copiesOf(inventory, (value) => !willChange(value) && mustBeLent(value));
  return (copies.get(root) as unknown[])[0];
}

/** Each lent object, with the function that puts it back as it was. */
export type Loans = Map<object, () => void>;

function restorerOf(value: object): () => void {
  const bytes = bytesOf(value);
  if (bytes) {
    const saved = bytes.slice();
    return () => {
      if (bytes.length === saved.length) bytes.set(saved);
    };
  }
  const fields = Object.getOwnPropertyDescriptors(value);
  return () => {
    for (const key of Reflect.ownKeys(value)) {
      if (!Object.hasOwn(fields, key)) Reflect.deleteProperty(value, key);
    }
    for (const key of Reflect.ownKeys(fields)) Reflect.defineProperty(value, key, fields[key as string]);
  };
}

export function loansOf(inventory: Inventory): Loans {
  return new Map([...inventory.keys()].filter(mustBeLent).map((value) => [value, restorerOf(value)]));
}

/** What two searches must not use at once. */
export function resourcesOf(loans: Loans): object[] {
  return [...loans.keys()].map((value) => bufferOf(value) ?? value);
}
