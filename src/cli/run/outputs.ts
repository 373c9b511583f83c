// The files that a run writes besides its report.
import { resolve } from "node:path";
import type { Settings } from "../../hosts/node/processes/settings.js";
import type { TraceRecord } from "../../trace/records.js";
import { toOrigins } from "../../trace/report/json.js";
import { judge } from "../../trace/verdicts/judge.js";
import { UsageError } from "../usage.js";
import { findScript } from "./command.js";
import { OutputFile } from "./output-file.js";

export interface Output {
  readonly file: OutputFile;
  textOf(records: readonly TraceRecord[], settings: Settings): string;
}

function open(option: string, path: string, [name, script = name]: string[]): OutputFile {
  const scripts = [resolve(name), findScript(name), /\.[cm]?[jt]sx?$/.test(script) && resolve(script)];
  if (scripts.includes(resolve(path))) throw new UsageError(`--${option} would overwrite the script`);
  return new OutputFile(option, path);
}

export async function openOutputs(
  { json, html }: { json?: string; html?: string },
  command: string[],
): Promise<Output[]> {
  if (json !== undefined && html !== undefined && resolve(json) === resolve(html))
    throw new UsageError("--json and --html name the same file");
  const outputs: Output[] = [];
  if (json !== undefined)
    outputs.push({
      file: open("json", json, command),
      textOf: (records) => `${JSON.stringify(toOrigins(judge(records)), null, 2)}\n`,
    });
  if (html !== undefined) {
    const { nodeHtmlReport } = await import("../../hosts/node/reporting/report.js");
    outputs.push({ file: open("html", html, command), textOf: nodeHtmlReport });
  }
  return outputs;
}
