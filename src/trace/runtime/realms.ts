// Sets up tracing in a realm, such as a `vm` context, which has a global object and built-ins of its own.
import { withoutEdits } from "../js/fences.js";
import { traceConstructors } from "./generated/constructors.js";
import { intercept, intercepted, isNew, type Realm } from "./intercept.js";
import { observeRealm } from "./interceptors/built-ins.js";
import { observeByteReads } from "./interceptors/byte-reads.js";
import { observeArrays } from "./keeping/arrays.js";
import { learnBuiltIns } from "./makers.js";

export function adoptRealm(realm: Realm): void {
  learnBuiltIns(realm);
  // Programs parse their own functions, and send them to workers and pages that have no runtime.
  if (isNew(realm.Function.prototype)) {
    intercept(realm.Function.prototype, "toString", (method, self, args) =>
      withoutEdits(Reflect.apply(method, intercepted.get(self as object) ?? self, args) as string),
    );
    traceConstructors(realm.Function);
  }
  observeRealm(realm);
  observeArrays(realm);
  observeByteReads(realm);
}
