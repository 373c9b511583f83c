// What compiled code imports from `snan`. That code gets published, so these may gain features but never change.
// Most take a site first, which `raise.ts` explains, and then the value that they check.
import * as args from "./arguments.js";
import * as boxes from "./boxes.js";
import * as callbacks from "./callbacks.js";
import * as elements from "./elements.js";
import * as raising from "./raise.js";
import * as shown from "./shown.js";
import * as text from "./text.js";

export { isException as $is } from "../exceptions/inspect.js";
export { $element, $isBox, $unboxed } from "./boxes.js";
export { $answers, $each, $spreadResults } from "./callbacks.js";
export { $noteCoverage } from "./coverage.js";
export { $copy, $storing, $takesNaN } from "./elements.js";
export { $checked, $collecting, $deferring } from "./formulas.js";
export { $json, $response } from "./json.js";
export { $passOn } from "./math.js";
export { isDeferred as $isDeferred } from "./raise.js";

/** A minifier moves a function that is called once to its call, and a stack would then place that call in snan. */
const unmoved: <Callee>(callee: Callee) => Callee = Object;

export const $argument = /* @__PURE__ */ unmoved(args.$argument);
export const $contents = /* @__PURE__ */ unmoved(args.$contents);
export const $integers = /* @__PURE__ */ unmoved(args.$integers);
export const $keys = /* @__PURE__ */ unmoved(args.$keys);
export const $listed = /* @__PURE__ */ unmoved(args.$listed);
export const $sorted = /* @__PURE__ */ unmoved(args.$sorted);
export const $spread = /* @__PURE__ */ unmoved(args.$spread);
export const $notBox = /* @__PURE__ */ unmoved(boxes.$notBox);
export const $formatted = /* @__PURE__ */ unmoved(callbacks.$formatted);
export const $results = /* @__PURE__ */ unmoved(callbacks.$results);
export const $store = /* @__PURE__ */ unmoved(elements.$store);
export const $stored = /* @__PURE__ */ unmoved(elements.$stored);
export const $raise = /* @__PURE__ */ unmoved(raising.$raise);
export const $used = /* @__PURE__ */ unmoved(raising.$used);
export const $assigned = /* @__PURE__ */ unmoved(shown.$assigned);
export const $record = /* @__PURE__ */ unmoved(shown.$record);
export const $shown = /* @__PURE__ */ unmoved(shown.$shown);
export const $joined = /* @__PURE__ */ unmoved(text.$joined);
export const $sum = /* @__PURE__ */ unmoved(text.$sum);
export const $text = /* @__PURE__ */ unmoved(text.$text);
