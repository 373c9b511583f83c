// Traces classic (non-module) scripts under Vite's dev server. Vite transforms neither the inline ones nor
// those in `public/`.
import { basename, join } from "node:path";
import { encode, type SourceMapSegment } from "@jridgewell/sourcemap-codec";
import { composeMaps, inlineMapComment } from "../../rewrite/compose.js";
import { LINE_BREAKS } from "../../rewrite/lines.js";
import type { Module } from "../../rewrite/locator.js";
import { CLASSIC_TYPE, IN_ATTRIBUTE, isComputingHandler, SEEN_MARK } from "../page/script-kinds.js";
import { cacheKey } from "../shared/cache.js";
import { moduleOnDisk, readTextFile } from "../shared/source-maps.js";
import { warn } from "../shared/stderr.js";
import { withSlashes } from "../shared/tools.js";
import { attributesOf, MARKUP, withoutAttributes } from "./html.js";
import { traceForPage } from "./tracer.js";

const OPENING = "<script";
const NO_ORIGIN = "http://page.invalid";
/** These mean nothing on an inline script, and would with a `src`. */
const ONLY_WITH_SRC = ["async", "defer", "integrity"];

/** For an inline script that needed no edit. Its frames must still lead to the page, and not to its address. */
function unmovedMap({ code, file }: Module): string {
  const segments = code
    .split(LINE_BREAKS)
    .map((text, line) =>
      [...text.matchAll(/[\w$]+|\S/g)].map(({ index }): SourceMapSegment => [index, 0, line, index]),
    );
  return JSON.stringify({ version: 3, sources: [file], names: [], mappings: encode(segments) });
}

/** The decoded path of an address on this server. */
export function pathOf(address: string, from = "/"): string | undefined {
  try {
    const { origin, pathname } = new URL(address, NO_ORIGIN + from);
    return origin === NO_ORIGIN ? decodeURIComponent(pathname) : undefined;
  } catch {
    return undefined;
  }
}

interface ServedSite {
  readonly root: string;
  readonly base: string;
  readonly publicDir: string;
  choose(file: string): string | boolean;
  onTraced(module: Module): void;
}

/** Paths here start from the site's base, with a slash. */
export class ClassicScripts {
  readonly #paths = new Set<string>();
  readonly #warned = new Set<string>();
  readonly #inline = new Map<string, { module: Module; html: string }>();

  constructor(private readonly site: ServedSite) {}

  withoutBase(path: string): string {
    return path.startsWith(this.site.base) ? path.slice(this.site.base.length - 1) : path;
  }

  note(path: string): void {
    if (/\.c?js$/.test(path) && !path.split(/[\\/]/).includes("..")) this.#paths.add(path);
  }

  has(file: string): boolean {
    const root = withSlashes(this.site.root);
    return file.startsWith(root) && this.#paths.has(file.slice(root.length));
  }

  /** Gives each inline script of the page's file a `src`. It runs at the same moment, and has an address for its map. */
  inPage(html: string, path: string, file: string): string {
    const source = readTextFile(file) ?? "";
    let searched = 0;
    return html.replace(MARKUP, (whole, tag?: string, attributeText = "", text = "") => {
      if (tag?.toLowerCase() !== "script") {
        if (!tag && !whole.startsWith("<!")) this.#warnOfHandlers(whole.slice(0, -1), file);
        return whole;
      }
      const rest = whole.slice(OPENING.length + attributeText.length);
      const attributes = attributesOf(attributeText);
      if (!CLASSIC_TYPE.test(attributes.get("type")?.trim() ?? "")) return whole;
      const src = attributes.get("src");
      if (src !== undefined) {
        const local = pathOf(src, path);
        if (local === undefined) return whole;
        this.note(this.withoutBase(local));
        // The traced text has another hash, so the browser would refuse it.
        return OPENING + withoutAttributes(attributeText, ["integrity"]) + rest;
      }
      const start = source.indexOf(`>${text}</`, searched) + 1;
      // With a `src`, its `onload` would run.
      if (start === 0 || !text.trim() || attributes.has("onload")) return whole;
      searched = start + text.length;
      const code = source.slice(0, start).replace(/[^\r\n]/g, " ") + text;
      const address = `${path.replace(/[^/]*$/, "")}${basename(file)}.${cacheKey(file, code).slice(0, 12)}.js`;
      this.#inline.set(address, { module: { code, file, inputMap: () => undefined }, html: source });
      const url = encodeURI(this.site.base + address.slice(1)).replace(/[#?&]/g, encodeURIComponent);
      return `${OPENING} src="${url}"${withoutAttributes(attributeText, ONLY_WITH_SRC)}${rest}`;
    });
  }

  #warnOfHandlers(tag: string, file: string): void {
    if (
      this.#warned.has(file) ||
      ![...attributesOf(tag)].some(([name, code]) => isComputingHandler(name, code))
    )
      return;
    this.#warned.add(file);
    warn(`an event handler of ${file} runs untraced: ${IN_ATTRIBUTE}`);
  }

  /** The traced text of an inline script, or of a classic one in `public/`. */
  textAt(path: string): string | undefined {
    const inline = this.#inline.get(path);
    if (inline) return this.#trace(inline.module, inline.html, unmovedMap);
    if (!this.#paths.has(path) || !this.site.publicDir) return undefined;
    const file = withSlashes(join(this.site.publicDir, path));
    const code = readTextFile(file);
    // One that is not in UTF-8 would lose characters.
    return code === undefined || code.includes("\ufffd")
      ? undefined
      : this.#trace(moduleOnDisk(code, file), code);
  }

  #trace(module: Module, source: string, fallback?: (module: Module) => string): string {
    const choice = this.site.choose(module.file);
    if (choice === true) this.site.onTraced(module);
    const { code, map = fallback?.(module) } = traceForPage({ ...module, isScript: true }, choice);
    return code + SEEN_MARK + (map ? inlineMapComment(composeMaps(map, module.inputMap(), source)) : "");
  }
}
