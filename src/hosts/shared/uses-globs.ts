// Matches files against the globs of a `uses` setting, and finds those that they name on disk.
import { type Dirent, readdirSync } from "node:fs";
import { dirname, isAbsolute, join, relative } from "node:path";
import picomatch from "picomatch";
import { isInPackages } from "./manifests.js";
import { isToolFile, withSlashes } from "./tools.js";

const UNSEARCHED: readonly string[] = ["node_modules", ".git"];

function entriesOf(folder: string): Dirent[] | undefined {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    const { code, name } = error as NodeJS.ErrnoException;
    if (code === undefined && name !== "NotCapable") throw error;
    return code === "ENOENT" || code === "ENOTDIR" ? [] : undefined;
  }
}

/** Each file below the folder, and `undefined` for each folder that may not be read. */
function* filesIn(folder: string): Generator<string | undefined> {
  const entries = entriesOf(folder);
  if (!entries) yield undefined;
  for (const entry of entries ?? []) {
    if (!entry.isDirectory()) yield join(folder, entry.name);
    else if (!UNSEARCHED.includes(entry.name)) yield* filesIn(join(folder, entry.name));
  }
}

export class UsesGlobs {
  /** Whether a glob that starts with `!` leaves the file out. */
  readonly excludes: (file: string) => boolean;
  readonly #includes: (file: string) => boolean;
  readonly #including: readonly string[];
  #named: string[] | undefined;

  constructor(
    private readonly root: string,
    globs: readonly string[],
  ) {
    this.#including = globs.filter((glob) => !glob.startsWith("!"));
    this.#includes = this.#matcherOf(this.#including);
    this.excludes = this.#matcherOf(
      globs.filter((glob) => glob.startsWith("!")).map((glob) => glob.slice(1)),
    );
  }

  #matcherOf(globs: readonly string[]): (file: string) => boolean {
    const matches = picomatch([...globs], { dot: true });
    return (file) => {
      const path = withSlashes(relative(this.root, file));
      return isAbsolute(file) && !path.startsWith("../") && matches(path);
    };
  }

  readonly covers = (file: string): boolean =>
    !isInPackages(file) && !isToolFile(file) && this.#includes(file) && !this.excludes(file);

  *#filesOf(glob: string): Generator<string | undefined> {
    const matches = this.#matcherOf([glob]);
    const { base, isGlob } = picomatch.scan(glob, { unescape: true });
    if (base.startsWith("..")) return;
    for (const file of filesIn(join(this.root, isGlob ? base : dirname(base))))
      if (!file || matches(file)) yield file;
  }

  /** A glob that is sure to match no file. An exclusion that matches none loses no check. */
  idle(): string | undefined {
    return this.#including.find((glob) => this.#filesOf(glob).next().done);
  }

  named(): readonly string[] {
    this.#named ??= this.#including.flatMap((glob) =>
      [...this.#filesOf(glob)].filter((file): file is string => !!file && this.covers(file)),
    );
    return this.#named;
  }
}
