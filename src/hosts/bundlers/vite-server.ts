// Serves traced classic scripts, and the source maps of pre-bundled packages, from Vite's dev server.
import type { IncomingMessage, ServerResponse } from "node:http";
import { basename } from "node:path";
import { type ClassicScripts, pathOf } from "./vite-classic.js";

type Middleware = (
  request: IncomingMessage,
  response: ServerResponse,
  next: (error?: unknown) => void,
) => void;

export interface DevServer {
  readonly config: { readonly server: { readonly headers?: object } };
  readonly ws: { on(event: string, listener: (message: unknown) => void): void };
  readonly middlewares: { use(middleware: Middleware): void };
  transformRequest(url: string): Promise<unknown>;
}

const MAP_SUFFIX = ".snan-map";

/** Vite would put a package's whole map in each response. These are made when a page or a debugger asks. */
export class LateMaps {
  readonly #makers = new Map<string, () => string>();

  /** Returns the comment that leads to the map. */
  add(file: string, make: () => string): string {
    this.#makers.set(basename(file), make);
    return `\n//# source${"MappingURL"}=${encodeURIComponent(basename(file))}${MAP_SUFFIX}`;
  }

  async textAt(path: string, server: DevServer): Promise<string | undefined> {
    const script = path.slice(0, -MAP_SUFFIX.length);
    // The browser may have kept the script from before a restart.
    if (!this.#makers.has(basename(script)) && /\/deps\/[^/]+\.js$/.test(script))
      await server.transformRequest(script).catch(() => undefined);
    return this.#makers.get(basename(script))?.();
  }
}

export function serve(server: DevServer, classic: ClassicScripts, maps: LateMaps): void {
  async function answer(
    { url = "", headers, method }: IncomingMessage,
    response: ServerResponse,
  ): Promise<boolean> {
    if (method !== "GET") return false;
    const path = classic.withoutBase(pathOf(url) ?? "");
    // This finds the scripts that other scripts add. A module is always asked for with CORS.
    if (headers["sec-fetch-dest"] === "script" && headers["sec-fetch-mode"] === "no-cors") classic.note(path);
    const isMap = path.endsWith(MAP_SUFFIX);
    const text = isMap ? await maps.textAt(path, server) : classic.textAt(path);
    if (text === undefined) return false;
    response.writeHead(200, {
      "content-type": isMap ? "application/json" : "text/javascript; charset=utf-8",
      "cache-control": "no-cache",
      ...server.config.server.headers,
    });
    response.end(text);
    return true;
  }
  server.middlewares.use((request, response, next) => {
    answer(request, response).then((isAnswered) => isAnswered || next(), next);
  });
}
