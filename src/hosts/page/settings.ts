// Defines the settings that a bundler's plugin hands to the tracer in a page.
import type { GapRecord } from "../../trace/model/records.js";

/** The global function through which a module owns up to a gap as it runs. */
export const NOTE_GAP = "__snanGap";

/** A dev server that a run has started takes the reports of its pages at any path that ends in this. */
export const REPORT_PATH = "/__snan/report";

export interface PageSettings {
  readonly throwAtBirth: boolean;
  readonly wasm: boolean;
  /** By default there is one, unless a test drives the browser. */
  readonly badge?: boolean;
  /** Present where a run has started the dev server. */
  readonly secret?: string;
  /** The project's folder, with forward slashes like every path here. */
  readonly root: string;
  /** The `dist` folder of snan. */
  readonly snanFolder: string;
  /** Under Vite: the URL path at which `root` is served. */
  readonly base?: string;
  /** The folder that a source map's relative sources start from, and whether scripts may lie below it. */
  readonly output?: { readonly folder: string; readonly isNested: boolean };
  readonly gaps?: readonly Omit<GapRecord, "type">[];
}
