// The program runs as a child, so that the report appears however it ends.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { constants } from "node:os";
import { parseArgs } from "node:util";
import { warn, writeToStderr } from "../../hosts/node/common/stderr.js";
import { environment, launch, obstacles } from "../../hosts/node/processes/commonjs.js";
import { enclosingSettings, newSettings, type Settings } from "../../hosts/node/processes/settings.js";
import { failureOf } from "../../hosts/node/reporting/ending.js";
import {
  handOver,
  readJournals,
  removeJournals,
  tracedProcesses,
} from "../../hosts/node/reporting/journal.js";
import { watchEscapes } from "../../hosts/node/reporting/live.js";
import type { TraceRecord } from "../../trace/records.js";
import { judge } from "../../trace/verdicts/judge.js";
import { parseOptions, UsageError } from "../usage.js";
import { type Program, resolveCommand } from "./command.js";
import { inheritance } from "./descriptors.js";
import { type Output, openOutputs } from "./outputs.js";
import { NOTHING_TRACED, reportText, survivors } from "./report.js";
import { withSignals } from "./signals.js";

export const HELP = `Usage: snan run [options] COMMAND [args...]

Runs a script or a command, such as app.js, npm test or jest, and traces every
Node process in it. Reports on stderr where each NaN was born.

  --json FILE      also write the births to FILE, and keep it current
  --html FILE      also write the report to FILE, as one page that works offline
  --fail           exit with 1, in place of 0, if a NaN is shown in full as a fact
  --trap           throw at a NaN's first use or escape in your own files
  --throw          throw at the first birth
  --exclude GLOB   leave these files or folders untraced; may be repeated
  --no-wasm        leave WebAssembly untraced
  --no-cache       neither read nor write the cache of rewritten code
`;

const OPTIONS = {
  json: { type: "string" },
  html: { type: "string" },
  fail: { type: "boolean" },
  trap: { type: "boolean" },
  throw: { type: "boolean" },
  exclude: { type: "string", multiple: true },
  "no-wasm": { type: "boolean" },
  "no-cache": { type: "boolean" },
} as const;

type Ending = [code: number | null, signal: NodeJS.Signals | null];

/** Options end at the command; the rest is the command's own. */
function splitArguments(args: string[]): [own: string[], command: string[]] {
  const { tokens } = parseArgs({ args, options: OPTIONS, strict: false, tokens: true });
  const at = tokens.find(({ kind }) => kind === "positional")?.index ?? args.length;
  return [args.slice(0, at), args.slice(at)];
}

async function runProgram(program: Program, settings: Settings): Promise<Ending> {
  const { stdio, serialization, handTo } = inheritance();
  const settingsText = JSON.stringify(settings);
  const given = { ...process.env, [environment.SETTINGS_VARIABLE]: undefined };
  const { args, env } = launch.tracedLaunch({ ...program, env: given }, settingsText);
  const child = withSignals(() =>
    spawn(program.file, args, { env, stdio, serialization, shell: program.shell }),
  );
  if (child.pid !== undefined) handTo(child);
  return (await once(child, "exit")) as Ending;
}

function watch(settings: Settings, outputs: readonly Output[]): () => void {
  function read(): TraceRecord[] {
    const records = readJournals(settings.journal);
    for (const { file, textOf } of outputs) file.update(textOf(records, settings));
    return records;
  }
  return watchEscapes(read, (escapes) => {
    reportText(escapes, settings).then(writeToStderr, (error) => warn(`could not show a NaN: ${error}`));
  });
}

/** Returns whether a NaN was shown in full as a fact. */
async function report(settings: Settings, ending: Ending, outputs: readonly Output[]): Promise<boolean> {
  const caveats = await survivors(tracedProcesses(settings.journal));
  const processes = tracedProcesses(settings.journal);
  const records = [...readJournals(settings.journal), ...caveats, ...failureOf(...ending)];
  writeToStderr(await reportText(records, settings, processes.length > 0));
  if (processes.length === 0) records.push({ type: "gap", reason: NOTHING_TRACED });
  for (const { file, textOf } of outputs) file.finish(textOf(records, settings));
  const enclosing = enclosingSettings();
  if (enclosing) handOver(records, processes, enclosing.journal);
  return judge(records).some(({ verdict }) => verdict === "fact");
}

export async function run(args: string[]): Promise<number> {
  const [own, command] = splitArguments(args);
  const { values } = parseOptions(own, OPTIONS);
  const runtime = obstacles.otherRuntime();
  if (runtime) throw new UsageError(`cannot trace under ${runtime}; start snan with Node, as npx snan does`);
  const program = resolveCommand(command);
  const outputs = await openOutputs(values, command);
  if (values.exclude?.includes("")) throw new UsageError("--exclude needs a glob, not an empty string");

  const settings = newSettings({
    exclude: values.exclude ?? [],
    throwAtBirth: values.throw ?? false,
    trap: values.trap ?? false,
    wasm: !values["no-wasm"],
    cache: !values["no-cache"],
  });
  let code: Ending[0];
  let signal: Ending[1];
  try {
    [code, signal] = await runProgram(program, settings).finally(watch(settings, outputs));
    const hasFact = await report(settings, [code, signal], outputs);
    if (values.fail && hasFact && code === 0) code = 1;
  } finally {
    removeJournals(settings.journal);
  }
  if (signal === null) return code ?? 1;
  process.kill(process.pid, signal);
  return 128 + constants.signals[signal];
}
