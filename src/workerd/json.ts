import "./provide-core.js";

export * from "../json/index.js";
