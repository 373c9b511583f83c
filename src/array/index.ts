// This is the entry point `snan/array`, for exceptions in arrays of floats.

export { type Arena, createArena } from "./arena.js";
export { checked, collecting, deferring } from "./helpers.js";
export { exportLedger } from "./ledger/export.js";
export type { Ledger } from "./ledger/format.js";
export { importLedger } from "./ledger/import.js";
export { replace } from "./replace.js";
export { exceptions, type FoundException, firstException } from "./scan.js";
export { type KindSummary, summarize } from "./summarize.js";
export { untag } from "./untag.js";
