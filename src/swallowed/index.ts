// This is the entry point `snan/test`, for asserting on exceptions and for finding those that a function loses.

export { extendExpect } from "../expect/extend-expect.js";
export { type SwallowedInput, swallowed } from "./swallowed.js";
