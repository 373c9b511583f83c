// The entry of the published package. Its build puts snan and the module's bytes into this one file.
import { loadSolvers } from "./solvers.js";
import bytes from "./solvers.wasm";

export { inspectAt } from "snan";
export { NoBracket, NoConvergence, NotPositiveDefinite } from "./solvers.js";

export const { findRoot, internalRate, quadraticRoots, solve } = await loadSolvers(bytes);
