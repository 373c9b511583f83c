// Each realm has built-ins of its own, which the tracer must know and watch as it does the thread's.
import { withoutEdits } from "../js/fences.js";
import { intercept, intercepted, isNew, type Realm } from "./intercept.js";
import { observeRealm } from "./interceptors/built-ins.js";
import { observeByteReads } from "./interceptors/byte-reads.js";
import { observeArrays } from "./keeping/arrays.js";
import { state } from "./state.js";

function learnBuiltIns({ Math: math, Number: number, Date: date }: Realm): void {
  const { builtIns } = state;
  for (const name of Object.getOwnPropertyNames(math)) {
    const member: unknown = Reflect.get(math, name);
    if (typeof member === "function") builtIns.set(member, `Math.${name}`);
  }
  builtIns.set(number, "Number").set(number.parseFloat, "parseFloat").set(number.parseInt, "parseInt");
  builtIns.set(date.parse, "Date.parse").set(date.UTC, "Date.UTC");
}

export function adoptRealm(realm: Realm): void {
  learnBuiltIns(realm);
  // Programs parse their own functions, and send them to workers and pages that have no runtime.
  if (isNew(realm.Function.prototype)) {
    intercept(realm.Function.prototype, "toString", (method, self, args) =>
      withoutEdits(Reflect.apply(method, intercepted.get(self as object) ?? self, args) as string),
    );
  }
  observeRealm(realm);
  observeArrays(realm);
  observeByteReads(realm);
}
