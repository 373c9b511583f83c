// Loads snan into Vitest's workers, and prints the report after the tests. Vitest leaves dependencies to
// Node, so its workers are preloaded. A set-up file would run inside a vm pool's sandbox.

import { environment } from "../node/processes/commonjs.js";
import { enclosingSettings, type Settings } from "../node/processes/settings.js";
import { readBaseline } from "../node/reporting/baseline-file.js";
import { failureOf } from "../node/reporting/ending.js";
import { readJournals } from "../node/reporting/journal.js";
import { emptyJournals, openJournals, removeJournals } from "../node/reporting/journal-folder.js";
import { nodeAnnotations, nodePresentation, nodeReport } from "../node/reporting/report.js";
import { settingsText } from "../shared/manifests.js";
import { writeToStderr } from "../shared/stderr.js";

interface WorkerConfig {
  execArgv?: string[];
  /** Before Vitest 4, each pool has flags of its own. */
  poolOptions?: Record<string, { execArgv?: string[] } | undefined>;
}

/** Only the parts that are used, so that Vitest is not a dependency. */
export interface VitestContext {
  readonly vitest: {
    version?: string;
    config: WorkerConfig & { reporters: unknown[]; coverage?: { enabled?: boolean } };
  };
  readonly project: { config: WorkerConfig & { env: object; browser: { enabled: boolean } } };
  experimental_defineCacheKeyGenerator?(keyOf: (module: { id: string }) => string): void;
}

export interface TestRun {
  readonly isInNode: boolean;
  readonly isCovered: boolean;
  /** Coverage would count snan's branches, so the workers rewrite the code after Vite has transformed it. */
  readonly rewritesLater: boolean;
}

const isBefore4 = ({ vitest }: VitestContext): boolean => Number.parseInt(vitest.version ?? "", 10) < 4;

export function testRunOf(context: VitestContext): TestRun {
  const isInNode = !context.project.config.browser.enabled;
  const isCovered = context.vitest.config.coverage?.enabled === true;
  // Before Vitest 4, the workers' modules cannot be told from those of its own process.
  return { isInNode, isCovered, rewritesLater: isInNode && isCovered && !isBefore4(context) };
}

const POOLS = ["forks", "threads", "vmForks", "vmThreads"];

function addFlag(context: VitestContext, flag: string): void {
  const { vitest, project } = context;
  const holders: WorkerConfig[] = [project.config];
  if (isBefore4(context)) {
    const pools = { ...vitest.config.poolOptions };
    for (const pool of POOLS) pools[pool] = { ...pools[pool] };
    vitest.config.poolOptions = pools;
    holders.push(...(Object.values(pools) as WorkerConfig[]));
  }
  for (const holder of holders) holder.execArgv = [flag, ...(holder.execArgv ?? [])];
}

/** Under `snan run`, the findings go to its report, and the options of both apply. */
function within(run: Settings, own: Settings): Settings {
  return {
    ...own,
    journal: run.journal,
    secret: run.secret,
    exclude: [...run.exclude, ...own.exclude],
    throwAtBirth: run.throwAtBirth || own.throwAtBirth,
    trap: run.trap,
    baseline: run.baseline,
    wasm: run.wasm && own.wasm,
    cache: run.cache && own.cache,
  };
}

/** Without settings, the workers only compile the markers. */
export function preloadVitest(context: VitestContext, settings: Settings | undefined): void {
  const { vitest, project } = context;
  context.experimental_defineCacheKeyGenerator?.(
    ({ id }) => settingsText(id) + testRunOf(context).rewritesLater,
  );
  if (project.config.browser.enabled) return;
  if (!settings) {
    addFlag(context, `--import=${new URL("../node/operators.js", import.meta.url)}`);
    return;
  }
  const run = enclosingSettings();
  const journal = run?.journal ?? openJournals(settings.journal);
  const text = JSON.stringify(run ? within(run, settings) : { ...settings, journal });
  project.config.env = { ...project.config.env, [environment.SETTINGS_VARIABLE]: text };
  if (run) return;
  const baseline = readBaseline(settings)?.accepted;
  process.once("exit", () => removeJournals(journal));
  addFlag(context, environment.PRELOAD_FLAG);
  vitest.config.reporters.push({
    onTestRunEnd(_modules: unknown, _errors: unknown, reason?: string): void {
      const ending = reason === "failed" ? failureOf(1, null) : [];
      const records = [...readJournals(journal), ...ending];
      const host = nodePresentation(settings, baseline);
      writeToStderr(nodeReport(records, host) + nodeAnnotations(records, host));
      emptyJournals(journal);
    },
  });
}
