import "./provide-core.js";

export * from "../wasm/index.js";
