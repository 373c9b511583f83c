// This is the entry point `snan/test` for workerd, the runtime of Cloudflare Workers.
import "./provide-core.js";

export * from "../swallowed/index.js";
