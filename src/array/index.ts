export { type Arena, createArena } from "./arena.js";
export { checked, deferring } from "./helpers.js";
export { exceptions, type FoundException, firstException, type KindSummary, summarize } from "./scan.js";
