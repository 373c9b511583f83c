// What a thread needs besides the module hooks: `node:vm`, and for tracing, what keeps the edits out of sight.
import { syncBuiltinESMExports } from "node:module";
import type { Registry } from "../../../core/registry/registry.js";
import { peekThreadWide, threadWide } from "../../../core/thread-wide.js";
import { RUNTIME } from "../../../trace/js/table.js";
import { host } from "../../../trace/runtime/host.js";
import { mendAssertText } from "../unseen/assert-text.js";
import { showCrashLines } from "../unseen/crash-line.js";
import { correctColumns } from "../unseen/stacks.js";
import type { Transform } from "./transform.js";
import { evaluateIn, hookVm } from "./vm.js";

interface Thread {
  transform?: () => Transform;
  isTracing?: boolean;
  correctsColumns?: boolean;
  onRealm?: (global: object) => void;
  traceWasmApi?: (api: typeof WebAssembly) => void;
}

export const thread: Thread = threadWide("node thread", () => ({}));

// A lexical global, so that the context's own object gains no property.
const ENTER = `let ${RUNTIME}; (runtime) => { ${RUNTIME} = runtime; return globalThis; }`;
const BUILT_INS = "Array DataView Date Error Float64Array Function Intl JSON Math Number String".split(" ");

const REMEMBERED_REALMS = 8;
const realms = threadWide<WeakRef<object>[]>("realms", () => []);

function otherRegistries(): Registry[] {
  return realms.flatMap((realm) => peekThreadWide<Registry>("registry", realm.deref() ?? {}) ?? []);
}

/** Node copies a global that is set to the context's own object. Takes it off again, where the realm keeps it. */
function keepInside(context: object, global: object, name: string): void {
  const copy = Reflect.getOwnPropertyDescriptor(context, name);
  if (!copy || !Reflect.deleteProperty(context, name)) return;
  if (Reflect.get(global, name) !== copy.value)
    Reflect.defineProperty(context, name, { ...copy, enumerable: false });
}

function remember(global: object): void {
  if (realms.unshift(new WeakRef(global)) > REMEMBERED_REALMS) realms.pop();
  if (thread.correctsColumns) correctColumns(Reflect.get(global, "Error"));
}

/** From now on, in the realms of test runners too. */
export function correctAllColumns(): void {
  thread.correctsColumns = true;
  for (const global of [globalThis, ...realms.map((realm) => realm.deref())])
    correctColumns(global && Reflect.get(global, "Error"));
}

function enterContext(context: object): void {
  if (!thread.isTracing) {
    remember(evaluateIn(context, "this") as object);
    return;
  }
  try {
    const runtime = Reflect.get(globalThis, RUNTIME);
    const global = (evaluateIn(context, ENTER) as (runtime: unknown) => object)(runtime);
    // Where the context was given the thread's own built-ins, they are known already.
    const realm = Object.fromEntries(BUILT_INS.map((name) => [name, Reflect.get(global, name)]));
    const hadFunction = Object.hasOwn(context, "Function");
    runtime.adoptRealm(realm);
    if (!hadFunction) keepInside(context, global, "Function");
    remember(global);
    thread.onRealm?.(global);
    const api = Reflect.get(global, "WebAssembly");
    if (api) thread.traceWasmApi?.(api);
  } catch {
    // The context has hidden or replaced its built-ins. Its code still runs, and its operators are traced.
  }
}

/** The latest call decides how code is rewritten. */
export function hookThread(transform: () => Transform, isTracing: boolean): void {
  if (!thread.transform) hookVm(() => (thread.transform as () => Transform)(), enterContext);
  thread.transform = transform;
  syncBuiltinESMExports();
  if (!isTracing || thread.isTracing) return;
  thread.isTracing = true;
  host.otherRegistries = otherRegistries;
  correctAllColumns();
  showCrashLines();
  mendAssertText();
}
