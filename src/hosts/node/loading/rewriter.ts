// All that needs the parser. The build bundles it as rewriter.cjs, which is loaded at the first miss of the cache.
import * as nodeModule from "node:module";
import { pathToFileURL } from "node:url";
import { getHeapStatistics } from "node:v8";
import { composeMaps, inlineMapComment } from "../../../rewrite/compose.js";
import type { Module } from "../../../rewrite/locator.js";
import { rewriteModule } from "../../shared/rewrite-module.js";
import { moduleOnDisk } from "../../shared/source-maps.js";
import type { Provenance } from "./provenance.js";

export { traceModule } from "../../../trace/js/trace-source.js";

export interface Job extends Omit<Provenance, "text">, Pick<Module, "readSource" | "tracesSource"> {
  readonly code: string;
  readonly file: string;
  readonly isTraced: boolean;
  readonly isScript: boolean;
  readonly isEsm?: boolean;
  /** What Node would do with this file's types, if it is TypeScript. */
  readonly types: "strip" | "transform" | undefined;
}

export interface Outcome {
  /** JavaScript, or `undefined` where the file is to run as it is. */
  readonly code: string | undefined;
  readonly hasMarker: boolean;
  /** For altered code: whether a map leads back from it. */
  readonly isMapped?: boolean;
  /** Why it was left untraced. */
  readonly reason?: string;
}

const { stripTypeScriptTypes } = nodeModule as {
  stripTypeScriptTypes?: (code: string, options?: object) => string;
};

/** Stripping keeps positions, and transforming adds a map. What Node cannot read is left for it to report. */
function withoutTypes({ code, file, types: mode }: Job): string | undefined {
  // Node warns that the function is experimental, which an untraced run would not print.
  const { emitWarning } = process;
  process.emitWarning = (): void => undefined;
  try {
    const options = { mode, sourceMap: true, sourceUrl: pathToFileURL(file).href };
    return stripTypeScriptTypes?.(code, mode === "transform" ? options : undefined);
  } catch {
    return undefined;
  } finally {
    process.emitWarning = emitWarning;
  }
}

/** Measured upper bounds on the heap that rewriting takes. Small files are not worth asking about. */
const BYTES_PER_CHARACTER = 40;
const BYTES_PER_OPERATOR = 1200;
const LEAST_RISKY_LENGTH = 2 ** 21;

/** Running out of heap cannot be caught, and would end a program that runs well untraced. */
function fitsInHeap(code: string): boolean {
  if (code.length < LEAST_RISKY_LENGTH) return true;
  const operators = code.length - code.replace(/[-+*/<>|&](?= ?[\w($])/g, "").length;
  return (
    code.length * BYTES_PER_CHARACTER + operators * BYTES_PER_OPERATOR <
    getHeapStatistics().total_available_size
  );
}

export function rewrite(job: Job): Outcome {
  const javaScript = job.types ? withoutTypes(job) : job.code;
  if (javaScript === undefined)
    return { code: undefined, hasMarker: false, reason: "its types could not be removed" };
  const module = {
    ...moduleOnDisk(javaScript, job.file),
    isScript: job.isScript,
    isEsm: job.isEsm,
    readSource: job.readSource,
    tracesSource: job.tracesSource,
  };
  if (job.hasStaleMap) module.inputMap = () => undefined;
  const fits = !job.isTraced || fitsInHeap(javaScript);
  const { code, compiled, reason } = rewriteModule(module, job.isTraced && fits);
  // Tracing needs no map: it keeps lines, and its columns are moved back in each stack.
  const map = compiled ? inlineMapComment(composeMaps(compiled.map, module.inputMap())) : "";
  return {
    code: code === javaScript ? undefined : code + map,
    hasMarker: Boolean(compiled),
    isMapped: job.isAltered && module.inputMap() !== undefined,
    reason: fits ? reason : "rewriting it could exhaust the heap; raise --max-old-space-size",
  };
}
