// The `WebAssembly` API sees only bytes. Noting which files were read gives a module its name and source map.
import fs from "node:fs";

const REMEMBERED_PATHS = 16;
const { readFileSync, statSync } = fs;

/** `catchUp` takes in the files that another thread read. */
export const wasmPaths: { readonly latest: string[]; catchUp?: () => void } = { latest: [] };

export function hasBytes(path: string, bytes: Uint8Array): boolean {
  try {
    return statSync(path).size === bytes.length && readFileSync(path).equals(bytes);
  } catch {
    return false;
  }
}

export function rememberWasmPath(path: string): void {
  if (wasmPaths.latest.unshift(path) > REMEMBERED_PATHS) wasmPaths.latest.pop();
}

export function wasmFileOf(bytes: Uint8Array): string | undefined {
  wasmPaths.catchUp?.();
  return wasmPaths.latest.find((path) => hasBytes(path, bytes));
}
