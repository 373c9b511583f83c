// Leads positions in a page's scripts back to the user's files, and keeps those files' text.
// Nothing here waits: a map that is missing is noted as wanted, and the caller asks again after `readWanted`.
import type { TraceMap } from "@jridgewell/trace-mapping";
import { asPath } from "../../rewrite/file-names.js";
import { LINE_BREAKS } from "../../rewrite/lines.js";
import { mapReferenceOf } from "../../rewrite/map-reference.js";
import { originalPosition, soundSourceMap } from "../../rewrite/source-map.js";
import { isUsersFile } from "../../trace/model/owners.js";
import type { Spot } from "../../trace/model/records.js";
import { noteCaveat } from "../../trace/runtime/gaps.js";
import { forgetText, isOwnOrigin, OWN_SCRIPT, readSoon } from "./fetch.js";
import { evaluatedMapUrl, evaluatedSource } from "./next.js";
import type { PageSettings } from "./settings.js";

interface ScriptMap {
  readonly map: TraceMap;
  /** The path of each source, by the map's own name for it. */
  readonly files: ReadonlyMap<string, string>;
}

/** The `generatedFile` of code that a bundler added. The prefix marks it as not the user's own. */
export const GLUE = "node:bundler";

const WEBPACK_PREFIX = /^webpack:\/\/.*?\/(?=\.\.?\/)/;
const WORKER_QUERY = /\?worker_file\b.*/;
const IS_URL = /^(https?|webpack-internal):/;
const IS_ABSOLUTE = /^(?:\/|[A-Za-z][\w+.-]*:)/;

function joined(folder: string, path: string): string {
  if (IS_ABSOLUTE.test(path)) return asPath(path);
  const parts = folder.split("/");
  for (const part of path.split("/")) {
    if (part === "..") parts.pop();
    else if (part !== ".") parts.push(part);
  }
  return parts.join("/");
}

async function mapTextOf(url: string, cache?: RequestCache): Promise<string | undefined> {
  try {
    const reference = mapReferenceOf((await readSoon(url, cache)) ?? "");
    if (reference === undefined) return undefined;
    if (!/^data:/i.test(reference)) return await readSoon(new URL(reference, url).href, "no-cache");
    const comma = reference.indexOf(",");
    const data = decodeURIComponent(reference.slice(comma + 1));
    if (!/;base64$/i.test(reference.slice(0, comma))) return data;
    return new TextDecoder().decode(Uint8Array.from(atob(data), (character) => character.charCodeAt(0)));
  } catch {
    return undefined;
  }
}

export class PageMaps {
  readonly #maps = new Map<string, ScriptMap | undefined>();
  readonly #sources = new Map<string, string>();
  readonly #lines = new Map<string, string[]>();
  /** Asked for by a file's name, and so of whatever version was newest. */
  readonly #guessedUrls = new Set<string>();
  readonly #wanted = new Set<string>();
  #updates = 0;

  constructor(private readonly settings: PageSettings) {}

  /** Vite serves each file at its own path. */
  #fileAt(url: string): string | undefined {
    const { base, root } = this.settings;
    if (base === undefined) return undefined;
    const path = asPath(`file://${new URL(url).pathname.slice(base.length - 1)}`);
    return path.startsWith("/@fs/") ? path.replace(/^\/@fs(\/(?=[A-Za-z]:))?/, "") : root + path;
  }

  #folderOf(url: string, sources: readonly string[]): string {
    const { root, output } = this.settings;
    if (!output) return this.#fileAt(url)?.replace(/\/[^/]*$/, "") ?? root;
    if (!output.isNested || !output.folder.startsWith(`${root}/`)) return output.folder;
    // A script's depth in the output folder shows in how far its nearest source climbs.
    const climbs = sources.map((source) => (source.match(/^(\.\.\/)+/)?.[0].length ?? Infinity) / 3);
    const depth = Math.min(...climbs) - output.folder.slice(root.length + 1).split("/").length;
    return output.folder + "/_".repeat(Number.isFinite(depth) ? Math.max(0, depth) : 0);
  }

  /** Whether the script's map has been read, or is known to be out of reach. If not, it is wanted. */
  #isSettled(url: string): boolean {
    if (this.#maps.has(url) || !isOwnOrigin(evaluatedMapUrl(url, this.settings.root) ?? url)) return true;
    this.#wanted.add(url);
    return false;
  }

  get isWanting(): boolean {
    return this.#wanted.size > 0;
  }

  forgetWanted(): void {
    this.#wanted.clear();
  }

  async readWanted(): Promise<void> {
    await Promise.all([...this.#wanted].map((url) => this.#load(url)));
  }

  async #load(url: string): Promise<void> {
    const updates = this.#updates;
    const mapUrl = evaluatedMapUrl(url, this.settings.root);
    const text = await (mapUrl
      ? readSoon(mapUrl, "no-cache")
      : mapTextOf(url, this.#guessedUrls.has(url) ? "no-cache" : undefined));
    if (updates !== this.#updates) return;
    if (updates > 0 && this.settings.base === undefined && !url.includes(".hot-update."))
      noteCaveat(
        `${url} was read after a rebuild, so places in stacks may be off until the page is reloaded.`,
      );
    const map = text === undefined ? undefined : soundSourceMap(text, "");
    const files = new Map<string, string>();
    this.#maps.set(url, map && { map, files });
    if (!map) return;
    const names = map.sources.map((source) => (mapUrl ? evaluatedSource(source ?? "") : (source ?? "")));
    const folder = this.#folderOf(url, names);
    names.forEach((name, index) => {
      const file = joined(
        folder,
        this.settings.output ? name : name.replace(WEBPACK_PREFIX, "").replace(WORKER_QUERY, ""),
      );
      files.set(map.resolvedSources[index], file);
      const content = map.sourcesContent?.[index];
      if (typeof content !== "string") return;
      this.#sources.set(file, content);
      this.#lines.delete(file);
    });
  }

  /** A spot that no map covers stays as it is. */
  place(spot: Spot): Spot {
    const { file: url, line, column } = spot;
    if (line === null || column === null || !IS_URL.test(url)) return spot;
    if (url.includes("/@vite/")) return { ...spot, generatedFile: GLUE };
    if (!this.#isSettled(url)) return spot;
    const script = this.#maps.get(url);
    if (!script)
      noteCaveat(`no source map could be read for ${url}, so places in it are those of the code that ran.`);
    const found = script && originalPosition(script.map, line, column);
    if (!found) return script ? { ...spot, generatedFile: GLUE } : spot;
    const file = script.files.get(found.source) ?? found.file;
    const generatedFile = /^\w\w+:/.test(file) ? GLUE : this.#fileAt(url);
    return { file, line: found.line, column: found.column, generatedFile };
  }

  /** The script that is likely to hold a file which no stack has led to. */
  #scriptOf(file: string): string | undefined {
    const { base, root } = this.settings;
    if (base === undefined || !OWN_SCRIPT) return OWN_SCRIPT;
    if (IS_URL.test(file) || !isUsersFile(file) || !/\.([cm]?[jt]sx?|vue|svelte)$/.test(file))
      return undefined;
    const path = file.startsWith(`${root}/`) ? file.slice(root.length + 1) : `@fs/${file.replace(/^\//, "")}`;
    const { href } = new URL(base + encodeURI(path), OWN_SCRIPT);
    this.#guessedUrls.add(href);
    return href;
  }

  lines({ file }: Spot): string[] | undefined {
    const url = this.#sources.has(file) ? undefined : this.#scriptOf(file);
    if (url && !this.#isSettled(url)) return undefined;
    const lines = this.#lines.get(file) ?? this.#sources.get(file)?.split(LINE_BREAKS);
    if (lines) this.#lines.set(file, lines);
    return lines;
  }

  /** After a hot update, under Vite, a file's text is asked for again. */
  refresh(): void {
    this.#updates++;
    // A module that Next evaluates keeps its name from one version to the next.
    for (const url of [...this.#maps.keys(), ...this.#wanted]) {
      const mapUrl = evaluatedMapUrl(url, this.settings.root);
      if (!mapUrl) continue;
      forgetText(mapUrl);
      this.#maps.delete(url);
    }
    if (this.settings.base === undefined) return;
    for (const url of this.#guessedUrls) forgetText(url);
    this.#maps.clear();
    this.#sources.clear();
    this.#lines.clear();
  }
}
