// Shows a page's report in the dev server's terminal.
import { withoutRoot } from "../../rewrite/file-names.js";
import type { Module } from "../../rewrite/locator.js";
import { sourceName } from "../../rewrite/source-map.js";
import { paintForStream } from "../../terminal/text.js";
import { parseStack } from "../../trace/model/frames.js";
import { isUsersFile } from "../../trace/model/owners.js";
import { withoutCommands } from "../../trace/report/annotations.js";
import { reportOf } from "../../trace/report/model.js";
import { formatReport } from "../../trace/report/terminal.js";
import { linesOnDisk } from "../node/unseen/disk.js";
import { recordsIn } from "../shared/page-message.js";
import { isScript } from "../shared/scripts.js";
import { warn, writeToStderr } from "../shared/stderr.js";

export class PageReports {
  /** The only files that a report can have read. */
  readonly #traced = new Set<string>();

  /** A map may name any file, so its word is taken only for the packages' scripts that Vite itself bundled. */
  allow(module: Module, isPrebundled: boolean): void {
    if (isScript(module.file) || module.file.endsWith(".html")) this.#traced.add(module.file);
    const map = isPrebundled ? module.inputMap() : undefined;
    for (const file of map?.sources.map((_, index) => sourceName(map, index)) ?? [])
      if (isScript(file) && !isUsersFile(file)) this.#traced.add(file);
  }

  show(message: unknown, root: string): void {
    const read = new Map<string, string[] | undefined>();
    try {
      const report = reportOf(recordsIn(message), {
        shorten: (text) => withoutRoot(text, root),
        sourceLines: ({ file }) => {
          if (this.#traced.has(file) && !read.has(file)) read.set(file, linesOnDisk(file));
          return read.get(file);
        },
        // The page has placed them.
        frames: ({ stack }) => parseStack(stack),
      });
      const paint = paintForStream(process.stderr, process.env);
      writeToStderr(withoutCommands(formatReport(report, paint, { isPage: true })));
    } catch (error) {
      warn(`a page's report was refused: ${(error as Error).message}`);
    }
  }
}
