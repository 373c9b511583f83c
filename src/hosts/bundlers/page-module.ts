// Compiles and traces one of a page's modules, through the cache.
import { encodedMap } from "@jridgewell/trace-mapping";
import type { Module } from "../../rewrite/locator.js";
import type { Cache } from "../shared/cache.js";
import { throughCache } from "../shared/cached-rewrite.js";
import { settingsText } from "../shared/manifests.js";
import type { Rewritten } from "../shared/rewrite-module.js";
import { rewriteModule } from "../shared/rewrite-module.js";

export interface PageModule extends Module {
  /** The input map as the bundler has it, which is far cheaper than decoding it. */
  rawInputMap?(): object;
}

function inputMapText(module: PageModule): string {
  if (module.rawInputMap) return JSON.stringify(module.rawInputMap());
  const map = module.inputMap();
  return map ? JSON.stringify([encodedMap(map), map.resolvedSources]) : "";
}

/** Its map is made, or read, only when it is asked for. */
export function traceThrough(cache: Cache | undefined, module: PageModule): Omit<Rewritten, "compiled"> {
  const { file, isMinified, isScript, isEsm, tracesSource } = module;
  const flags = [isMinified, isScript, isEsm, tracesSource].map(Boolean).join();
  const options = [flags, settingsText(file), cache ? inputMapText(module) : ""];
  let fresh: Rewritten | undefined;
  const { code, reason, warning, standing } = throughCache(cache, module, ["page", ...options], (watched) => {
    fresh = rewriteModule(watched, true);
    return {
      code: fresh.code === module.code ? undefined : fresh.code,
      reason: fresh.reason,
      warning: fresh.warning,
      standing: fresh.standing,
    };
  });
  const text = code?.toString();
  const makeMap = (): { code: string | undefined } => ({ code: (fresh ?? rewriteModule(module, true)).map });
  return {
    code: text ?? module.code,
    reason,
    warning,
    standing,
    get map(): string | undefined {
      return text && throughCache(cache, module, ["map", ...options, text], makeMap).code?.toString();
    },
  };
}
