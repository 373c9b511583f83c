// This is the entry point `snan/array`, for exceptions in arrays of floats.

export { type Arena, createArena } from "./arena.js";
export { checked, deferring } from "./helpers.js";
export { exportLedger } from "./ledger/export.js";
export type { Ledger } from "./ledger/format.js";
export { importLedger } from "./ledger/import.js";
export { replace } from "./replace.js";
export { exceptions, type FoundException, firstException, type KindSummary, summarize } from "./scan.js";
export { untag } from "./untag.js";
