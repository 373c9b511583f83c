// The ways in which a NaN reaches a page. Outside a browser there are none.
import { isNative, isNew } from "../../intercept.js";
import { rememberTexts } from "../../sites/text-sources.js";
import { state } from "../../state.js";
import { noteProxies } from "../proxies.js";
import { observeCanvas, observeCanvasAfterBirth } from "./canvas.js";
import { observeDom, observeDomAfterBirth } from "./dom.js";
import { observeStyles } from "./styles.js";

function afterBirth(observe: () => void): void {
  if (state.hasBirths) observe();
  else state.atFirstBirth.push(observe);
}

export function observePage(): void {
  const hasDom = isNative(globalThis.Element);
  if (!(hasDom || isNative(globalThis.OffscreenCanvas)) || !isNew(observePage)) return;
  rememberTexts();
  observeCanvas();
  afterBirth(observeCanvasAfterBirth);
  if (hasDom) {
    observeDom();
    afterBirth(observeStyles());
    afterBirth(observeDomAfterBirth);
  }
  noteProxies();
}
