// Starts watching the ways in which a NaN reaches a page. Outside a browser there are none.
import { isNative, isNew } from "../../intercept.js";
import { rememberTexts } from "../../sites/text-sources.js";
import { state } from "../../state.js";
import { noteProxies } from "../proxies.js";
import { observeCanvas, observeCanvasAfterBirth } from "./canvas.js";
import { observeDom, observeDomAfterBirth } from "./dom.js";
import { observeStyles } from "./styles.js";

/** At the first NaN or computed infinity, whichever comes first. */
function afterBirth(observe: () => void): void {
  const once = (): unknown => isNew(observe) && observe();
  if (state.hasBirths) once();
  state.atFirstBirth.push(once);
  state.atFirstInfinity.push(once);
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
