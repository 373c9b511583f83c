// What compiled code imports from `snan`. That code gets published, so these may gain features but never change.
// Most take a site first, which `raise.ts` explains, and then the value that they check.
export { isException as $is } from "../exceptions/inspect.js";
export { $argument, $contents, $integers, $sorted, $spread } from "./arguments.js";
export { $answers, $each, $results, $spreadResults } from "./callbacks.js";
export { $noteCoverage } from "./coverage.js";
export { $copy, $store, $stored, $storing, $takesNaN } from "./elements.js";
export { $checked, $deferring } from "./formulas.js";
export { $json, $response } from "./json.js";
export { $passOn } from "./math.js";
export { $condition, $raise, isDeferred as $isDeferred } from "./raise.js";
export { $joined, $sum, $text } from "./text.js";
