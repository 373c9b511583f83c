// Passes the webpack plugin's settings to its loader. As a query, they are part of webpack's cache key.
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

/** The query, in place of a job, for an untraced build that will be minified. */
export const MINIFIED = "minified";

export function queryOf(job: Job): string {
  return Buffer.from(JSON.stringify(job)).toString("base64url");
}

export function jobOf(query: unknown): Job | undefined {
  if (typeof query !== "string" || query === "" || query === `?${MINIFIED}`) return undefined;
  return JSON.parse(Buffer.from(query.slice(1), "base64url").toString());
}
