// This is the entry point `snan/test`, which finds the inputs whose exception a function loses.

export { type SwallowedInput, swallowed } from "./swallowed.js";
