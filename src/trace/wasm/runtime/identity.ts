// Keeps one identity for each export that the tracer wraps. The program must see the same wrapper wherever
// the function turns up, and the engine, which takes only its own functions as references, the original.
import { threadWide } from "../../../core/thread-wide.js";
import { intercept, interceptNew } from "../../runtime/intercept.js";
import type { Api } from "./host.js";

const { originals, wrappers } = threadWide("wasm functions", () => ({
  originals: new WeakMap<object, unknown>(),
  wrappers: new WeakMap<object, unknown>(),
}));

export function pair(original: object, wrapper: object): void {
  originals.set(wrapper, original);
  wrappers.set(original, wrapper);
}

export function unwrapped(value: unknown): unknown {
  return originals.get(value as object) ?? value;
}

export function wrapped(value: unknown): unknown {
  return wrappers.get(value as object) ?? value;
}

/** A place for any reference keeps the wrapper, as it would any object. One for functions refuses it. */
function store<Result>(args: unknown[], attempt: (args: unknown[]) => Result): Result {
  if (!args.some((value) => unwrapped(value) !== value)) return attempt(args);
  try {
    return attempt(args);
  } catch {
    return attempt(args.map(unwrapped));
  }
}

export function keepIdentities(api: Api): void {
  const storeIn = (holder: object, name: string): void =>
    intercept(holder, name, (method, self, args) =>
      store(args, (given) => Reflect.apply(method, self, given)),
    );
  const loadFrom = (holder: object, name: string): void =>
    intercept(holder, name, (method, self, args) => wrapped(Reflect.apply(method, self, args)));

  const [table, global] = [api.Table.prototype, api.Global.prototype];
  for (const name of ["Table", "Global"] as const)
    interceptNew(api, name, (construct, args) => store(args, (given) => construct(...given)));
  storeIn(table, "set");
  storeIn(table, "grow");
  loadFrom(table, "get");
  storeIn(api, "promising");
  loadFrom(global, "valueOf");
  const value = Object.getOwnPropertyDescriptor(global, "value") as PropertyDescriptor;
  storeIn(value, "set");
  loadFrom(value, "get");
  Object.defineProperty(global, "value", value);
}
