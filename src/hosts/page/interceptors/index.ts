// Starts watching the ways in which a NaN reaches a page. Outside a browser there are none.

import { whenWatching } from "../../../trace/runtime/findings.js";
import { host } from "../../../trace/runtime/host.js";
import { isNative, isNew } from "../../../trace/runtime/intercept.js";
import { noteProxies } from "../../../trace/runtime/interceptors/proxies.js";
import { quietGet } from "../../../trace/runtime/quiet-get.js";
import { noteDescription } from "./descriptions.js";
import { observeDom, observeDomAfterBirth } from "./dom.js";
import { observeGetters } from "./getters.js";
import { localNameOf } from "./names.js";
import { observeCanvasAfterBirth, observeRowsInPage } from "./rows.js";
import { observeStyles } from "./styles.js";
import { noteMade, rememberConversion } from "./text-sources.js";

export function observePage(): void {
  const hasDom = isNative(globalThis.Element);
  if (!(hasDom || isNative(globalThis.OffscreenCanvas)) || !isNew(observePage)) return;
  Object.assign(host, { onText: rememberConversion, onMade: noteMade, onDescribed: noteDescription });
  host.storesText = (holder, owner, key) =>
    quietGet(holder, Symbol.toStringTag) === "DOMStringMap" ||
    (key === "dataset" && localNameOf(owner) !== undefined);
  if (hasDom) {
    observeDom();
    observeGetters();
    whenWatching(observeStyles());
    whenWatching(observeDomAfterBirth);
  }
  // After the styles, which keep the platform's own `setProperty`.
  observeRowsInPage();
  whenWatching(observeCanvasAfterBirth);
  noteProxies();
}
