import "./provide-core.js";

export * from "../test/index.js";
