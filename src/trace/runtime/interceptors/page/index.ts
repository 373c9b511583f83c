// Starts watching the ways in which a NaN reaches a page. Outside a browser there are none.

import { whenWatching } from "../../findings.js";
import { isNative, isNew } from "../../intercept.js";
import { rememberTexts } from "../../sites/text-sources.js";
import { noteProxies } from "../proxies.js";
import { observeCanvas, observeCanvasAfterBirth } from "./canvas.js";
import { observeDom, observeDomAfterBirth } from "./dom.js";
import { observeGetters } from "./getters.js";
import { observeStyles } from "./styles.js";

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
