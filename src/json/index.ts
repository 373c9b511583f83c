// This is the entry point `snan/json`, which carries exceptions through JSON text.

export { type ParseOptions, parse } from "./parse.js";
export { stringify } from "./stringify.js";
