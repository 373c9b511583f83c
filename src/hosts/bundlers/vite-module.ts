// Decides what one of Vite's modules is, and then rewrites it as that.
import { isAbsolute } from "node:path";
import { composeMaps, inlineMapComment } from "../../rewrite/compose.js";
import { soundSourceMap } from "../../rewrite/source-map.js";
import { SEEN_MARK } from "../page/script-kinds.js";
import { readTextFile } from "../shared/source-maps.js";
import { warn } from "../shared/stderr.js";
import type { PageReports } from "./page-reports.js";
import { traceWithoutExcluded } from "./prebundled.js";
import type { RollupModule } from "./rollup-module.js";
import { type Output, traceForPage } from "./tracer.js";
import type { ClassicScripts } from "./vite-classic.js";
import { isSurelyModule, mapAfterPrefix, runtimeImport, withPrefix } from "./vite-runtime.js";
import type { LateMaps } from "./vite-server.js";

/** Tells Vite to send no map, and to make none. */
export const NO_MAP = { mappings: "" };

/** What a dev server that traces knows, once its configuration is resolved. */
export interface Tracing {
  readonly base: string;
  readonly cacheDir: string;
  readonly classic: ClassicScripts;
  readonly reports: PageReports;
  readonly maps: LateMaps;
  choose(file: string): string | boolean;
}

/** Where a module runs. A "plain file" of a page may be loaded as a module or not. */
export type Role = "Node" | "module" | "plain file" | "classic script" | "classic worker";

export function roleInPage({ code, file }: RollupModule, id: string, { classic }: Tracing): Role {
  const worker = id.match(/\bworker_file&type=(\w+)/)?.[1];
  if (worker) return worker === "module" ? "module" : "classic worker";
  if (classic.has(file)) return "classic script";
  // Vitest has its own page, which brings the runtime.
  return !process.env.VITEST && isSurelyModule(id, code) ? "module" : "plain file";
}

export interface Transformed {
  readonly code: string;
  readonly map: string | typeof NO_MAP | undefined;
  readonly standing: Output["standing"];
}

export function traceAs(role: Role, module: RollupModule, tracing: Tracing): Transformed {
  const { code, file } = module;
  const choice = isAbsolute(file) && tracing.choose(file);
  const isPrebundled = choice === true && file.startsWith(`${tracing.cacheDir}/`);
  const traced = isPrebundled
    ? traceWithoutExcluded(module, tracing.choose)
    : traceForPage({ ...module, isScript: role === "classic script" }, choice);
  const { standing, isProgram } = traced;
  if (isProgram && role === "classic worker") warn(`${file} runs untraced: it is a classic worker`);
  if (choice === true) {
    // Only the names of the sources are needed, and decoding the rest is slow.
    const inputMap = () => soundSourceMap({ ...module.rawInputMap(), ...NO_MAP }, file);
    tracing.reports.allow({ ...module, inputMap }, isPrebundled);
  }
  // A framework may serve its pages without Vite, so each module brings the runtime.
  const prefix = isProgram && role === "module" ? runtimeImport(tracing.base) : "";
  const output =
    (prefix ? withPrefix(prefix, traced.code) : traced.code) + (role === "classic script" ? SEEN_MARK : "");
  if (role !== "Node" && isPrebundled && !traced.code.startsWith(code)) {
    const make = (): string =>
      composeMaps(mapAfterPrefix(prefix, traced.map) as string, module.inputMap(), code);
    return { code: output + tracing.maps.add(file, make), map: NO_MAP, standing };
  }
  const map = mapAfterPrefix(prefix, traced.map);
  if (role !== "Node" && map && module.hasOwnMap())
    return { code: output + inlineMapComment(composeMaps(map, module.inputMap())), map: NO_MAP, standing };
  // For a file with no map, Vite would make one from the code with its imports rewritten.
  const isPlain = !map && choice === true && code === readTextFile(file);
  return {
    code: output,
    map: isPlain ? mapAfterPrefix(prefix, JSON.stringify(module.rawInputMap())) : map,
    standing,
  };
}
