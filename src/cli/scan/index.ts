// Runs `snan scan`, which finds the NaNs in data files and says what they mean.
import { readFileSync } from "node:fs";
import { assertSameShape, type OpenLedger, openLedger, otherNaNsError } from "../../array/ledger/format.js";
import { isFormat } from "../../bits/format.js";
import { counted, printable } from "../../terminal/text.js";
import { parseOptions, UsageError } from "../usage.js";
import { type Part, partsOf, type Request } from "./contents.js";
import { assertFileOrPipe, openInput } from "./input.js";
import { parseJson } from "./json.js";
import { dataBytesOf, WIDTH } from "./layout.js";
import { FileReport, print } from "./report.js";

export const HELP = `Usage: snan scan FILE... [options]

Finds the NaNs in .npy, .npz, .safetensors and raw files, gzipped or not, and says what they mean.
A FILE of - is standard input. A sharded model's index.json stands for all its shards.
Exits with 0 when there are none, 1 when there are some, and 2 when anything could not be read.

  --type TYPE      the type of a raw, little-endian file: f64, f32, f16 or bf16
  --raw            read raw floats even if they look like text or another format
  --ledger FILE    show snan exceptions in full, from the JSON of exportLedger()
  --json           print JSON
`;

const OPTIONS = {
  type: { type: "string" },
  raw: { type: "boolean" },
  ledger: { type: "string" },
  json: { type: "boolean" },
} as const;

const MAX_LEDGER_BYTES = 256 * 2 ** 20;

function complain(message: string): void {
  process.stderr.write(`snan: ${printable(message)}\n`);
}

function readLedger(file: string): OpenLedger {
  const stats = assertFileOrPipe(file);
  if (!stats.isFile()) throw new UsageError("it is not a regular file");
  if (stats.size > MAX_LEDGER_BYTES) throw new UsageError("a ledger may be at most 256 MiB");
  const bytes = readFileSync(file);
  let data: unknown;
  try {
    data = parseJson(bytes);
  } catch (error) {
    throw new UsageError(`it is not a ledger, or is cut short: ${(error as Error).message}`);
  }
  return openLedger(data);
}

/** When one array is all that the user gave, it is a mistake if it is not floats, or not the ledger's. */
function assertSuitable(part: Part, ledger: OpenLedger | undefined): void {
  if (!("tally" in part))
    throw new UsageError(
      part.mayHoldNaN ? part.reason : `its dtype is "${part.dtype}" (${part.reason}), which holds no NaN`,
    );
  if (!ledger || part.fitsLedger) return;
  const { layout } = part;
  assertSameShape(ledger, layout.type, dataBytesOf(layout) / WIDTH[layout.type]);
  throw otherNaNsError();
}

interface Outcome {
  nans: number;
  hasFailed: boolean;
  fitsLedger: boolean;
}

async function scanFile(
  file: string,
  options: Omit<Request, "warn">,
  isJson: boolean,
  isOnlyFile: boolean,
): Promise<Outcome> {
  const report = new FileReport(file, isJson);
  const warnings: string[] = [];
  let fitsLedger = false;
  let error: string | undefined;
  try {
    const { source, clearProgress, close } = openInput(file);
    try {
      for await (const part of partsOf(file, source, { ...options, warn: (text) => warnings.push(text) })) {
        clearProgress();
        fitsLedger ||= "tally" in part && part.fitsLedger;
        await report.add(part);
      }
    } finally {
      clearProgress();
      close();
    }
  } catch (cause) {
    error = (cause as Error).message;
  }
  if (isOnlyFile) {
    if (report.arrays === 0 && error !== undefined) throw new UsageError(`${file}: ${error}`);
    const { lone } = report;
    if (lone) concerning(file, () => assertSuitable(lone, options.ledger));
  }
  await report.end(error);
  if (report.unread > 0) warnings.push(`${counted(report.unread, "array")} could not be scanned`);
  for (const text of error === undefined ? warnings : [...warnings, error]) complain(`${file}: ${text}`);
  return { nans: report.nans, hasFailed: error !== undefined || report.unread > 0, fitsLedger };
}

/** Whatever goes wrong with a user's file is said in one line, with the file's name. */
function concerning<Result>(file: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw new UsageError(`${file}: ${(error as Error).message}`, { cause: error });
  }
}

export async function run(args: string[]): Promise<number> {
  const { values, positionals: files } = parseOptions(args, OPTIONS);
  if (files.length === 0) throw new UsageError("scan needs a file, or - for a pipe; see snan scan --help");
  if (files.indexOf("-") !== files.lastIndexOf("-")) throw new UsageError("- can be read only once");
  const { type, raw: isRaw, ledger: ledgerFile, json: isJson = false } = values;
  if (type !== undefined && !isFormat(type))
    throw new UsageError(`--type must be f64, f32, f16 or bf16, not ${type}`);
  const ledger = ledgerFile === undefined ? undefined : concerning(ledgerFile, () => readLedger(ledgerFile));
  if (isRaw && !type && !ledger) throw new UsageError("--raw needs --type");

  const isList = isJson && files.length > 1;
  const outcomes: Outcome[] = [];
  for (const file of files) {
    if (isList) await print(outcomes.length === 0 ? '{"version":1,"files":[' : ",");
    else if (outcomes.at(-1)?.nans) await print("\n");
    outcomes.push(await scanFile(file, { type, isRaw, ledger }, isJson, files.length === 1));
  }
  const nans = outcomes.reduce((sum, outcome) => sum + outcome.nans, 0);
  if (isJson) await print(isList ? `],"count":${nans}}\n` : "\n");
  if (ledger && !outcomes.some(({ fitsLedger }) => fitsLedger))
    throw new UsageError(`${ledgerFile}: the ledger is for other data: it fits none of these arrays`);
  return outcomes.some(({ hasFailed }) => hasFailed) ? 2 : nans > 0 ? 1 : 0;
}
