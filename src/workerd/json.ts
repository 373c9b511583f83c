// This is the entry point `snan/json` for workerd, the runtime of Cloudflare Workers.
import "./provide-core.js";

export * from "../json/index.js";
