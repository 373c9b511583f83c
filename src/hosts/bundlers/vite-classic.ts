// Traces classic (non-module) scripts under Vite's dev server. Vite transforms neither the inline ones nor
// those in `public/`.
import { basename, join } from "node:path";
import { composeMaps, inlineMapComment } from "../../rewrite/compose.js";
import type { Module } from "../../rewrite/locator.js";
import { moduleOnDisk, readTextFile } from "../node/common/source-maps.js";
import { withSlashes } from "../node/common/tools.js";
import { cacheKey } from "../node/loading/cache.js";
import { CLASSIC_TYPE, SEEN_MARK } from "../page/script-kinds.js";
import { traceForPage } from "./tracer.js";

const ATTRIBUTES = `(?:"[^"]*"|'[^']*'|[^"'>])*`;
/** Comments, other tags and elements whose content does not run are matched too, so that they are stepped over. */
const MARKUP = new RegExp(
  `<!--.*?-->|<(script|textarea|template|noscript|style|title|xmp|svg)(?=[\\s>])(${ATTRIBUTES})(?<!/)>(.*?)</\\1\\s*>|<[a-z]${ATTRIBUTES}>`,
  "gis",
);
const ATTRIBUTE = /([^\s=/]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S*)))?/g;
const OPENING = "<script";
const NO_ORIGIN = "http://page.invalid";

function attributesOf(text: string): Map<string, string> {
  return new Map(
    [...text.matchAll(ATTRIBUTE)].map(([, name, ...values]) => [name.toLowerCase(), values.join("")]),
  );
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

export interface Site {
  readonly root: string;
  readonly base: string;
  readonly publicDir: string;
  choose(file: string): string | boolean;
  onTraced(module: Module): void;
}

/** Paths here start from the site's base, with a slash. */
export class ClassicScripts {
  readonly #paths = new Set<string>();
  readonly #inline = new Map<string, { module: Module; html: string }>();

  constructor(private readonly site: Site) {}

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
      if (tag?.toLowerCase() !== "script") return whole;
      const attributes = attributesOf(attributeText);
      if (!CLASSIC_TYPE.test(attributes.get("type")?.trim() ?? "")) return whole;
      const src = attributes.get("src");
      if (src !== undefined) {
        this.note(this.withoutBase(pathOf(src, path) ?? ""));
        return whole;
      }
      const start = source.indexOf(`>${text}</`, searched) + 1;
      // These mean nothing on an inline script, and would with a `src`.
      const wouldChange = ["async", "defer", "integrity", "onload"].some((name) => attributes.has(name));
      if (start === 0 || !text.trim() || wouldChange) return whole;
      searched = start + text.length;
      const code = source.slice(0, start).replace(/[^\r\n]/g, " ") + text;
      const address = `${path.replace(/[^/]*$/, "")}${basename(file)}.${cacheKey(file, code).slice(0, 12)}.js`;
      this.#inline.set(address, { module: { code, file, inputMap: () => undefined }, html: source });
      const url = encodeURI(this.site.base + address.slice(1)).replace(/[#?&]/g, encodeURIComponent);
      return `${OPENING} src="${url}"${whole.slice(OPENING.length)}`;
    });
  }

  /** The traced text of an inline script, or of a classic one in `public/`. */
  textAt(path: string): string | undefined {
    const inline = this.#inline.get(path);
    if (inline) return this.#trace(inline.module, inline.html);
    if (!this.#paths.has(path) || !this.site.publicDir) return undefined;
    const file = withSlashes(join(this.site.publicDir, path));
    const code = readTextFile(file);
    return code === undefined ? undefined : this.#trace(moduleOnDisk(code, file), code);
  }

  #trace(module: Module, source: string): string {
    const choice = this.site.choose(module.file);
    if (choice === true) this.site.onTraced(module);
    const { code, map } = traceForPage({ ...module, isScript: true }, choice);
    return code + SEEN_MARK + (map ? inlineMapComment(composeMaps(map, module.inputMap(), source)) : "");
  }
}
