// Starts watching the ways in which a NaN reaches a page. Outside a browser there are none.

import { whenWatching } from "../../../trace/runtime/findings.js";
import { isNative, isNew } from "../../../trace/runtime/intercept.js";
import { noteProxies } from "../../../trace/runtime/interceptors/proxies.js";
import { observeCanvas, observeCanvasAfterBirth } from "./canvas.js";
import { observeDom, observeDomAfterBirth } from "./dom.js";
import { observeGetters } from "./getters.js";
import { observeStyles } from "./styles.js";
import { rememberTexts } from "./text-sources.js";

export function observePage(): void {
  const hasDom = isNative(globalThis.Element);
  if (!(hasDom || isNative(globalThis.OffscreenCanvas)) || !isNew(observePage)) return;
  rememberTexts();
  observeCanvas();
  whenWatching(observeCanvasAfterBirth);
  if (hasDom) {
    observeDom();
    observeGetters();
    whenWatching(observeStyles());
    whenWatching(observeDomAfterBirth);
  }
  noteProxies();
}
