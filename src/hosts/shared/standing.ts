// Keeps count of what a `uses` setting has marked, so that it is never off in silence. A build fails, and a run warns.
import { realpathSync } from "node:fs";
import { threadWide } from "../../core/thread-wide.js";
import { warn } from "./stderr.js";

/** A file that is not marked, in a package whose sources the globs name. */
export interface Miss {
  readonly reason: string;
  /** It has no usable map, and the name of one of those sources. */
  readonly hasNamesake: boolean;
  /** It has no usable map, and those sources need a compiler. */
  readonly mayBeBuilt: boolean;
}

/** What became of one file under the setting of one package.json. */
export interface Standing {
  readonly manifest: string;
  readonly isMarked: boolean;
  /** Why the setting does not hold in the file, though it should. */
  readonly fault?: string;
  readonly miss?: Miss;
}

/** `counts` says which misses are evidence that the setting is off, since a file with no map may be a source too. */
export function complaintsOf(
  standings: Iterable<Standing | undefined>,
  counts = (miss: Miss): boolean => miss.hasNamesake,
): string[] {
  const all = [...standings].filter((one) => one !== undefined);
  const said = new Set(all.filter(({ isMarked }) => isMarked).map(({ manifest }) => manifest));
  const complaints = new Set(all.flatMap(({ fault }) => fault ?? []));
  for (const { manifest, miss } of all) {
    if (!miss || !counts(miss) || said.has(manifest)) continue;
    said.add(manifest);
    complaints.add(`"uses" in ${manifest} has marked no file: ${miss.reason}`);
  }
  return [...complaints];
}

/** What a bundler's plugin has seen. It outlives a build, since the next may take a module from a cache. */
export class BuildStandings {
  readonly #byModule = new Map<string, Standing | undefined>();

  note(standing: Standing | undefined, id: string): void {
    this.#byModule.set(id, standing);
  }

  /** Why the build must fail, if it must. */
  get complaint(): string | undefined {
    return complaintsOf(this.#byModule.values())[0];
  }
}

/** A program may load its marked files a little after the others, and a server never exits. */
const PATIENCE_MS = 2000;

/** Each holds the paths of manifests. */
const run = threadWide("setting of the run", () => ({
  marked: new Set<string>(),
  warned: new Set<string>(),
  doubted: new Set<string>(),
}));

function isMainProgram(file: string): boolean {
  const entry = process.argv[1] ?? "";
  try {
    return [file, file.replace(/\.js$/, "")].includes(entry) || realpathSync(entry) === file;
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).code) throw error;
    return false;
  }
}

/** For a file that a running program has loaded. */
export function noteInRun(standing: Standing | undefined, file: string): void {
  if (!standing) return;
  const { manifest, isMarked, fault, miss } = standing;
  const warnOnce = (message: string): void => {
    if (!run.warned.has(manifest)) warn(message);
    run.warned.add(manifest);
  };
  if (fault) warnOnce(fault);
  if (isMarked) run.marked.add(manifest);
  if (!miss || run.doubted.has(manifest)) return;
  // A test's own process may well load nothing that is marked.
  if (!miss.hasNamesake && !(miss.mayBeBuilt && isMainProgram(file) && !process.env.NODE_TEST_CONTEXT))
    return;
  run.doubted.add(manifest);
  const finish = (): void => {
    if (!run.marked.has(manifest)) warnOnce(complaintsOf([standing], () => true)[0]);
  };
  setTimeout(finish, PATIENCE_MS).unref();
  process.once("exit", finish);
}
