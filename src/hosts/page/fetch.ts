// Reads the page's own scripts and maps. No other server is ever asked.
import { spotsOf } from "../../trace/runtime/sites/stacks.js";

// Taken now, before the program can mock them.
const { fetch: request, AbortSignal: Signal, XMLHttpRequest: BlockingRequest } = globalThis;
const texts = new Map<string, Promise<string | undefined>>();
/** A server that never answers must not hold a report back for good. */
const PATIENCE_MILLISECONDS = 30_000;
const FIRST_ERROR_STATUS = 400;

/** The script that this runtime is a part of. A dev server may serve it to a page from another port. */
export const OWN_SCRIPT: string | undefined = spotsOf(new Error())[0]?.file;

function originOf(url: string | undefined): string | undefined {
  return url?.match(/^https?:\/\/[^/]+/)?.[0];
}

export function isOwnOrigin(url: string): boolean {
  const origin = originOf(url);
  return origin !== undefined && [globalThis.location?.origin, originOf(OWN_SCRIPT)].includes(origin);
}

async function textAt(url: string, cache: RequestCache): Promise<string | undefined> {
  try {
    const response = await request(url, { cache, signal: Signal.timeout(PATIENCE_MILLISECONDS) });
    return response.ok ? await response.text() : undefined;
  } catch {
    // The server has gone, or a policy forbids the request.
    return undefined;
  }
}

/** The finished request, or `undefined` where the browser refuses it, as it does while a page is being left. */
export function requestNow(method: string, url: string, body?: string): XMLHttpRequest | undefined {
  try {
    const made = new BlockingRequest();
    made.open(method, url, false);
    made.send(body);
    return made.status < FIRST_ERROR_STATUS ? made : undefined;
  } catch (error) {
    if (error instanceof DOMException) return undefined;
    throw error;
  }
}

/** From now on, a read is over by the next microtask, so that no navigation can come between. */
export function blockForReads(): void {
  reading.read = async (url) => requestNow("GET", url)?.responseText;
}

const reading = { read: textAt };

/** By default from the browser's cache, which holds a script as it ran, though a rebuild has replaced it since. */
export function readSoon(url: string, cache: RequestCache = "force-cache"): Promise<string | undefined> {
  if (!isOwnOrigin(url)) return Promise.resolve(undefined);
  const text = texts.get(url) ?? reading.read(url, cache);
  texts.set(url, text);
  return text;
}

/** Resolves once all that has been asked for so far is read. */
export function allRead(): Promise<unknown> {
  return Promise.all(texts.values());
}

export function forgetText(url: string): void {
  texts.delete(url);
}
