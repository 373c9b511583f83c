import "./provide-core.js";

export * from "../bits/index.js";
