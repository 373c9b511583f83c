// Runs `snan run`, which traces a program and reports its NaNs.
// The program runs as a child, so that the report appears however it ends.
import { once } from "node:events";
import { constants } from "node:os";
import { parseArgs } from "node:util";
import { environment, launch, obstacles } from "../../hosts/node/processes/commonjs.js";
import {
  baselineAt,
  enclosingSettings,
  newSettings,
  type Settings,
} from "../../hosts/node/processes/settings.js";
import { failureOf } from "../../hosts/node/reporting/ending.js";
import { handOver, readJournals, tracedProcesses } from "../../hosts/node/reporting/journal.js";
import { openJournals, removeJournals } from "../../hosts/node/reporting/journal-folder.js";
import { watchFacts } from "../../hosts/node/reporting/live.js";
import { warn, writeToStderr } from "../../hosts/shared/stderr.js";
import type { TraceRecord } from "../../trace/model/records.js";
import { hasLoss } from "../../trace/report/gaps.js";
import { judge } from "../../trace/verdicts/judge.js";
import { parseOptions, UsageError } from "../usage.js";
import { BaselineFile } from "./baseline.js";
import { type Program, resolveCommand, spawnProgram } from "./command.js";
import { type Inheritance, inheritance } from "./descriptors.js";
import { FORMATS, type Output, openOutputs } from "./outputs.js";
import { emptyReport, hasFindings, loadReporting, NOTHING_TRACED, survivors } from "./report.js";
import { withSignals } from "./signals.js";

const FORMAT_HELP = Object.entries(FORMATS).map(
  ([name, { help }]) => `  ${`--${name} FILE`.padEnd(19)}${help}`,
);

export const HELP = `Usage: snan run [options] COMMAND [args...]

Runs a script or a command, such as app.js, npm test or jest, and traces every
Node process in it. Reports on stderr where each NaN was born.

${FORMAT_HELP.join("\n")}
  --fail             exit with 1, in place of 0, if a NaN is reported as a fact
  --update-baseline  accept this run's findings, by writing the baseline
  --extend-baseline  the same, but drop nothing, as for one shard of a suite
  --baseline FILE    the baseline, in place of the nearest snan-baseline.json
  --trap             throw at a NaN's first use or escape in your own files
  --throw            throw at the first birth
  --exclude GLOB     leave these files or folders untraced; may be repeated
  --no-wasm          leave WebAssembly untraced
  --no-cache         neither read nor write the cache of rewritten code

To accept one NaN, write "// snan-ignore: reason" where it is born or used.
`;

const OPTIONS = {
  ...Object.fromEntries(Object.keys(FORMATS).map((name) => [name, { type: "string" } as const])),
  baseline: { type: "string" },
  "update-baseline": { type: "boolean" },
  "extend-baseline": { type: "boolean" },
  fail: { type: "boolean" },
  trap: { type: "boolean" },
  throw: { type: "boolean" },
  exclude: { type: "string", multiple: true },
  "no-wasm": { type: "boolean" },
  "no-cache": { type: "boolean" },
} as const;

type Ending = [code: number | null, signal: NodeJS.Signals | null];

/** A command that ends sooner, with no NaN, never loads the report's code. */
const WATCH_AFTER_MS = 150;

interface Session {
  readonly settings: Settings;
  readonly outputs: readonly Output[];
  readonly baseline: BaselineFile;
  readonly failsOnFacts: boolean;
  readonly updatesBaseline: boolean;
  readonly onlyExtends: boolean;
}

/** Options end at the command; the rest is the command's own. */
function splitArguments(args: string[]): [own: string[], command: string[]] {
  const { tokens } = parseArgs({ args, options: OPTIONS, strict: false, tokens: true });
  const at = tokens.find(({ kind }) => kind === "positional")?.index ?? args.length;
  return [args.slice(0, at), args.slice(at)];
}

async function runProgram(program: Program, settings: Settings, inherited: Inheritance): Promise<Ending> {
  const { stdio, serialization, handTo } = inherited;
  const settingsText = JSON.stringify(settings);
  const given = { ...process.env, [environment.SETTINGS_VARIABLE]: undefined };
  const { args, env } = launch.tracedLaunch({ ...program, env: given }, settingsText);
  const child = withSignals(() => spawnProgram(program.file, args, { env, stdio, serialization }));
  if (child.pid !== undefined) handTo(child);
  return (await once(child, "exit")) as Ending;
}

/** Shows facts and keeps the files current. Returns the function that stops it. */
function watch({ settings, outputs, baseline }: Session): () => void {
  let isOver = false;
  let stop: (() => void) | undefined;
  async function start(): Promise<void> {
    const { nodePresentation, nodeReport } = await loadReporting();
    if (isOver) return;
    let texts: TraceRecord[] = [];
    stop = watchFacts(
      () => {
        const records = readJournals(settings.journal);
        // They say which files may be quoted.
        texts = records.filter(({ type }) => type === "text");
        const host = nodePresentation(settings, baseline.entries);
        for (const { file, textOf } of outputs) file.update(textOf(records, host));
        return judge(records, host);
      },
      (facts) =>
        writeToStderr(nodeReport([...facts, ...texts], nodePresentation(settings, baseline.entries))),
    );
  }
  setTimeout(
    () => isOver || start().catch((error) => warn(`could not watch: ${error}`)),
    WATCH_AFTER_MS,
  ).unref();
  return () => {
    isOver = true;
    stop?.();
  };
}

/** Why a run may not have reached every finding that the baseline lists. */
function shortfallOf(
  { settings: { trap, throwAtBirth }, onlyExtends }: Session,
  ending: Ending,
  hasSurvivors: boolean,
): string | undefined {
  if (onlyExtends) return "it was only to be extended";
  const [failure] = failureOf(...ending);
  if (failure) return `the command ${failure.how}`;
  if (trap || throwAtBirth) return `--${trap ? "trap" : "throw"} may have cut the run short`;
  return hasSurvivors ? "a process outlived the command" : undefined;
}

/** Returns whether the run fails even if the command did not. */
async function report(session: Session, ending: Ending): Promise<boolean> {
  const { settings, outputs, baseline, failsOnFacts, updatesBaseline } = session;
  const caveats = await survivors(tracedProcesses(settings.journal));
  const processes = tracedProcesses(settings.journal);
  const wasTraced = processes.length > 0;
  const records: TraceRecord[] = [...readJournals(settings.journal), ...caveats, ...failureOf(...ending)];
  if (!hasFindings(records)) writeToStderr(emptyReport(records, settings, wasTraced));
  const isIncomplete = hasLoss(records);
  if (!wasTraced && !isIncomplete) records.push({ type: "gap", reason: NOTHING_TRACED });
  const enclosing = enclosingSettings();
  if (enclosing) handOver(records, processes, enclosing.journal);
  const mayBeEmpty = failsOnFacts && records.some(({ type }) => type === "gap");
  const isEmpty = !wasTraced || (mayBeEmpty && (await import("./traced-files.js")).ranAllUntraced(records));
  const isUnchecked = isIncomplete || isEmpty;
  if (failsOnFacts && isEmpty && !isIncomplete && !updatesBaseline)
    warn(`--fail cannot pass a run in which ${wasTraced ? "none of your code" : "nothing"} was checked.`);
  if (!hasFindings(records) && outputs.length === 0 && !updatesBaseline) return isUnchecked && failsOnFacts;

  const { nodeAnnotations, nodePresentation, nodeReport } = await loadReporting();
  const host = nodePresentation(settings, baseline.entries);
  if (hasFindings(records)) writeToStderr(nodeReport(records, host));
  for (const { file, textOf } of outputs) file.finish(textOf(records, host));
  if (updatesBaseline) {
    if (isIncomplete) return !baseline.leave("findings may have been lost");
    if (!wasTraced) return !baseline.leave("nothing was traced");
    const sites = judge(records, { ...host, baseline: undefined });
    return !baseline.update({ records, sites, shortfall: shortfallOf(session, ending, caveats.length > 0) });
  }
  // The outer run annotates these findings too.
  if (!enclosing) writeToStderr(nodeAnnotations(records, host));
  const hasFact = judge(records, host).some(({ verdict }) => verdict === "fact");
  if (hasFact && (failsOnFacts || (settings.trap && ending[0] !== 0))) baseline.advise();
  const wasThrown = records.some((record) => record.type === "gap" && record.isThrow);
  return (hasFact || wasThrown || isUnchecked) && failsOnFacts;
}

function withJournals(settings: Settings): Settings {
  try {
    return { ...settings, journal: openJournals(settings.journal, process.nextTick) };
  } catch (error) {
    throw new UsageError((error as Error).message);
  }
}

export async function run(args: string[]): Promise<number> {
  const [own, command] = splitArguments(args);
  const { values } = parseOptions(own, OPTIONS);
  const runtime = obstacles.otherRuntime();
  if (runtime) throw new UsageError(`cannot trace under ${runtime}; start snan with Node, as npx snan does`);
  const program = resolveCommand(command);
  if (values.baseline === "") throw new UsageError("--baseline needs a file, not an empty string");
  if (values.exclude?.includes("")) throw new UsageError("--exclude needs a glob, not an empty string");

  const chosen = newSettings({
    exclude: values.exclude ?? [],
    throwAtBirth: values.throw ?? false,
    trap: values.trap ?? false,
    wasm: !values["no-wasm"],
    cache: !values["no-cache"],
    baseline: baselineAt(values.baseline),
  });
  const onlyExtends = values["extend-baseline"] ?? false;
  if (onlyExtends && values["update-baseline"])
    throw new UsageError("give --update-baseline or --extend-baseline, not both");
  const updatesBaseline = values["update-baseline"] ?? onlyExtends;
  const outputs = openOutputs(values, command, chosen.baseline.file);
  const baseline = new BaselineFile(chosen, {
    isNamed: values.baseline !== undefined,
    isUpdated: updatesBaseline,
  });
  // First, so that the descriptors which snan opens for itself are not passed on.
  const inherited = inheritance();
  const settings = withJournals(chosen);
  const session: Session = {
    settings,
    outputs,
    baseline,
    failsOnFacts: values.fail ?? false,
    updatesBaseline,
    onlyExtends,
  };
  let code: Ending[0];
  let signal: Ending[1];
  try {
    [code, signal] = await runProgram(program, settings, inherited).finally(watch(session));
    const fails = await report(session, [code, signal]);
    if (fails && code === 0) code = 1;
  } finally {
    removeJournals(settings.journal);
  }
  if (signal === null) return code ?? 1;
  process.kill(process.pid, signal);
  return 128 + constants.signals[signal];
}
