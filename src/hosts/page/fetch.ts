// Reads the page's own scripts and maps. No other server is ever asked.
import { spotsOf } from "../../trace/runtime/sites/stacks.js";

// Taken now, before the program can mock them.
const { XMLHttpRequest: Request, fetch: fetchLater } = globalThis;
const texts = new Map<string, string | undefined>();

/** The script that this runtime is a part of. A dev server may serve it to a page from another port. */
export const OWN_SCRIPT: string | undefined = spotsOf(new Error())[0]?.file;

function originOf(url: string | undefined): string | undefined {
  return url?.match(/^https?:\/\/[^/]+/)?.[0];
}

export function isOwnOrigin(url: string): boolean {
  const origin = originOf(url);
  return origin !== undefined && [globalThis.location?.origin, originOf(OWN_SCRIPT)].includes(origin);
}

/** Synchronous, since a use is placed while the program waits. */
export function readNow(url: string): string | undefined {
  if (texts.has(url) || !isOwnOrigin(url)) return texts.get(url);
  texts.set(url, undefined);
  try {
    const request = new Request();
    request.open("GET", url, false);
    request.send();
    if (request.status === 200) texts.set(url, request.responseText);
  } catch {
    // A service worker has no such requests, and a policy may forbid them.
  }
  return texts.get(url);
}

/** Keeps a script as it ran, before a rebuild can replace it on the server. */
export async function readSoon(url: string): Promise<string | undefined> {
  if (texts.has(url) || !isOwnOrigin(url)) return texts.get(url);
  try {
    const response = await fetchLater(url);
    const text = await response.text();
    if (response.ok && !texts.has(url)) texts.set(url, text);
  } catch {
    // As above.
  }
  return texts.get(url);
}

export function forgetText(url: string): void {
  texts.delete(url);
}
