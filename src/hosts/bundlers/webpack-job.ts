// Passes the webpack plugin's settings to its loader. As the loader's options, they are part of webpack's cache key.
import type { Standing } from "../shared/standing.js";
import type { Options } from "./options.js";
import { PAGE_RUNTIME } from "./tracer.js";

export interface Job {
  readonly options: Options;
  readonly root: string;
  readonly isNext?: boolean;
  /** The module is a worker's entry. */
  readonly isWorker: boolean;
}

export const NEXT_UNTRACED = `Next's own code runs untraced, and so does code on the server unless "snan run" starts it.`;

/** The loader puts the code that starts the runtime in this module's place. */
export const STARTER = `${PAGE_RUNTIME}?start`;

export interface LoaderOptions {
  /** Absent for a build that is not traced. */
  readonly job?: Job;
  readonly isMinified?: boolean;
}

/** The loader leaves it with the module, where webpack's cache keeps it. */
export interface BuildInfo {
  snanStanding?: Standing;
}
