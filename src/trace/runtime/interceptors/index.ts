// Lists all that the runtime wraps. A host adds its platform's own: see `traceThread` for Node, and `observePage`.

import { observers } from "../../../core/exceptions/resolve.js";
import { withoutEdits } from "../../js/fences.js";
import { traceConstructors } from "../generated/constructors.js";
import type { Realm } from "../intercept.js";
import { intercept, intercepted, isNew } from "../intercept.js";
import { learnBuiltIns } from "../makers.js";
import { observeArrays } from "../preserve/arrays.js";
import { observeSetters } from "../preserve/dates.js";
import type { Event } from "../sites/events.js";
import { noteBits } from "../sites/fates.js";
import { observeConsole, observeRealm } from "./built-ins.js";
import { observeByteReads } from "./byte-reads.js";

const RAISED: Event = { kind: "raised", isFatal: true };

/** Programs parse their own functions, and send them to workers and pages that have no runtime. */
function hideEdits({ Function: { prototype } }: Realm): void {
  intercept(prototype, "toString", (method, self, args) =>
    withoutEdits(Reflect.apply(method, intercepted.get(self as object) ?? self, args) as string),
  );
}

/** A realm, such as a `vm` context, has built-ins of its own, but may have been given some of another's. */
export function adoptRealm(realm: Realm): void {
  learnBuiltIns(realm);
  if (isNew(realm.Date)) observeSetters(realm.Date.prototype);
  if (isNew(realm.Function.prototype)) {
    hideEdits(realm);
    traceConstructors(realm.Function);
  }
  // The rows of the table of uses that are wrapped, or seen apart.
  observeRealm(realm);
  // The methods of a plain array that would drop a tag.
  observeArrays(realm);
  // `buffer` and `getUint8`, by which tests compare bytes.
  observeByteReads(realm);
}

/** What a thread has one of, whatever its realms. */
export function observeThread(): void {
  observers.raised = function raised({ bits }, boundary) {
    noteBits(bits, RAISED, boundary ?? raised);
  };
  observeConsole(console);
}
