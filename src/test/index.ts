export { type SwallowedInput, swallowed } from "./swallowed.js";
