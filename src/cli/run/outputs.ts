// The files that a run writes besides its report. A row of `FORMATS` makes an option, with its line of help.
import { resolve } from "node:path";
import type { NodePresentation } from "../../hosts/node/reporting/report.js";
import { printableJson } from "../../terminal/text.js";
import type { TraceRecord } from "../../trace/model/records.js";
import { htmlFileOf } from "../../trace/report/html/file.js";
import { originsOf } from "../../trace/report/json.js";
import { reportOf } from "../../trace/report/model.js";
import { toSarif } from "../../trace/report/sarif.js";
import { UsageError } from "../usage.js";
import { findScript } from "./command.js";
import { OutputFile } from "./output-file.js";

interface Format {
  readonly help: string;
  textOf(records: readonly TraceRecord[], host: NodePresentation): string;
}

export const FORMATS: Readonly<Record<string, Format>> = {
  json: {
    help: "also write the births to FILE, and keep it current",
    textOf: (records, host) => printableJson(originsOf(records, host)),
  },
  html: {
    help: "also write the report to FILE, as one page that works offline",
    textOf: (records, host) => htmlFileOf(reportOf(records, host)),
  },
  sarif: {
    help: "also write the findings to FILE as SARIF, for code scanning",
    textOf: (records, host) => printableJson(toSarif(records, host, host.nameInRepository)),
  },
};

export interface Output extends Format {
  readonly file: OutputFile;
}

function open(option: string, path: string, [name, script = name]: string[]): OutputFile {
  const scripts = [resolve(name), findScript(name), /\.[cm]?[jt]sx?$/.test(script) && resolve(script)];
  if (scripts.includes(resolve(path))) throw new UsageError(`--${option} would overwrite the script`);
  return new OutputFile(option, path);
}

export function openOutputs(values: Record<string, unknown>, command: string[], baseline: string): Output[] {
  const owners = new Map([[baseline, "the baseline"]]);
  return Object.entries(FORMATS).flatMap(([option, format]) => {
    const path = values[option];
    if (typeof path !== "string") return [];
    const owner = owners.get(resolve(path));
    if (owner) throw new UsageError(`${owner} and --${option} name the same file`);
    owners.set(resolve(path), `--${option}`);
    return { ...format, file: open(option, path, command) };
  });
}
