import "./provide-core.js";

export * from "../core/index.js";
