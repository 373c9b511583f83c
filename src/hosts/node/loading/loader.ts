// Holds what one thread's module hooks share: how files are rewritten, and which packages belong to tools.

import { noteUntraced } from "../../../trace/runtime/gaps.js";
import { noteInRun } from "../../shared/standing.js";
import { ToolDependencies } from "../../shared/tools.js";
import type { Settings } from "../processes/settings.js";
import { TestWatch } from "../test-runs/watch.js";
import { rememberRewritten, rewrittenTexts } from "../unseen/rewritten-texts.js";
import { watchPageTools } from "./page-tools.js";
import { correctAllColumns } from "./realms.js";
import { createTransform, type News, type Transform } from "./transform.js";

export function hearOfFile({ file, hasMarker, standing, isWatched }: News): void {
  noteInRun(standing, file);
  // Compiling moves columns, and a map puts them back in stacks.
  if (hasMarker && !process.sourceMapsEnabled) process.setSourceMapsEnabled(true);
  if (hasMarker && isWatched) correctAllColumns();
}

export class Loader {
  settings: Settings | undefined;
  tests: TestWatch | undefined;
  /** For any code, wherever it is compiled. */
  transform: Transform = createTransform(undefined, hearOfFile);
  readonly dependencies: ToolDependencies = new ToolDependencies((folder) =>
    noteUntraced(folder, "a test runner or compiler had already loaded it for itself"),
  );
  /** Puts snan's hooks outside all others, where they see JavaScript. */
  moveOutermost = (): void => undefined;
  /** Takes in what the loader's thread has said, where there is one. */
  catchUp = (): void => undefined;

  startTracing(settings: Settings): void {
    this.settings = settings;
    const tests = new TestWatch(settings.root);
    const transform = createTransform(settings, hearOfFile);
    const notePageTool = watchPageTools(settings);
    this.tests = tests;
    this.transform = (code, file, ...rest) => {
      tests.loading(file, code);
      notePageTool(file);
      return transform(code, file, ...rest);
    };
  }

  /** For a module that Node loads. One may come by twice: through a `load` hook, and then to be compiled. */
  readonly transformModule: Transform = (code, file, format) => {
    if (this.dependencies.skips(file) || rewrittenTexts.byFile.get(file)?.code === code) return code;
    const rewritten = this.transform(code, file, format);
    if (rewritten !== code) rememberRewritten(file, { code: rewritten });
    return rewritten;
  };
}
