import { closeSync, fstatSync, openSync, readFileSync, statSync, writeSync } from "node:fs";
import { assertSameShape, type OpenLedger, openLedger, otherNaNsError } from "../../array/ledger/format.js";
import { parseOptions, UsageError } from "../usage.js";
import { asJson, asText, type Findings } from "./findings.js";
import { identify } from "./identify.js";
import { NaNMap } from "./map.js";
import { dataBytesOf, type ElementType, lengthOf, MAX_HEADER_BYTES } from "./npy.js";
import { readFully, streamNaNs } from "./stream.js";
import { Tally } from "./tally.js";

export const HELP = `Usage: snan scan FILE [options]

Finds the NaNs in a NumPy .npy file or a file of raw floats, and says what they mean.
Exits with 0 when there are none, 1 when there are some, and 2 on an error.

  --type f64|f32   the type of a raw, little-endian file
  --ledger FILE    show snan exceptions in full, from the JSON of exportLedger()
  --json           print JSON
`;

const OPTIONS = {
  type: { type: "string" },
  ledger: { type: "string" },
  json: { type: "boolean" },
} as const;

const MAX_LEDGER_BYTES = 256 * 2 ** 20;
const PROGRESS_MILLISECONDS = 100;

/** Whatever goes wrong with a user's file is said in one line, with the file's name. */
function concerning<Result>(file: string, read: () => Result): Result {
  try {
    // Before opening it, which for a pipe would wait.
    const stats = statSync(file, { throwIfNoEntry: false });
    if (!stats?.isFile())
      throw new UsageError(
        !stats
          ? "there is no such file"
          : stats.isDirectory()
            ? "it is a folder"
            : "it is not a regular file",
      );
    return read();
  } catch (error) {
    throw new UsageError(`${file}: ${(error as Error).message}`, { cause: error });
  }
}

function readLedger(file: string): OpenLedger {
  if (statSync(file).size > MAX_LEDGER_BYTES) throw new UsageError("a ledger may be at most 256 MiB");
  const bytes = readFileSync(file);
  // Windows tools add a byte-order mark, and PowerShell's `>` writes UTF-16.
  const encoding = { fffe: "utf-16le", feff: "utf-16be" }[bytes.toString("hex", 0, 2)] ?? "utf-8";
  let data: unknown;
  try {
    data = JSON.parse(new TextDecoder(encoding, { fatal: true }).decode(bytes));
  } catch (error) {
    throw new UsageError(
      `it is not a ledger, or is cut short: it is not JSON in UTF-8 or UTF-16 (${(error as Error).message})`,
    );
  }
  return openLedger(data);
}

function withProgress(work: (onProgress: (fraction: number) => void) => void): void {
  let last = performance.now();
  let isShown = false;
  try {
    work((fraction) => {
      if (performance.now() - last < PROGRESS_MILLISECONDS || !process.stderr.isTTY) return;
      [last, isShown] = [performance.now(), true];
      writeSync(2, `\rscanning: ${Math.floor(100 * fraction)}%`);
    });
  } finally {
    if (isShown) writeSync(2, `\r${" ".repeat("scanning: 100%".length)}\r`);
  }
}

function scan(
  file: string,
  descriptor: number,
  type: ElementType | undefined,
  ledger: OpenLedger | undefined,
): Findings {
  const { size } = fstatSync(descriptor);
  const head = Buffer.alloc(Math.min(size, MAX_HEADER_BYTES));
  readFully(descriptor, head, 0);
  const layout = identify(head, size, type, ledger?.array.type);
  if (ledger) assertSameShape(ledger, layout.type, lengthOf(layout));
  const surplus = size - layout.dataOffset - dataBytesOf(layout);
  if (surplus > 0)
    writeSync(
      2,
      `snan: ${surplus} bytes follow the array, as when several are saved to one file; they are not scanned\n`,
    );

  const tally = new Tally(layout.type, ledger);
  const map = layout.shape.length === 2 ? new NaNMap(layout) : undefined;
  const visit = (position: number, low: number, high: number): void => {
    tally.add(position, low, high);
    map?.add(position);
  };
  withProgress((onProgress) => streamNaNs(descriptor, layout, visit, onProgress));
  if (ledger && tally.digest.hex !== ledger.array.fingerprint) throw otherNaNsError();
  return { file, layout, tally, map };
}

export function run(args: string[]): number {
  const { values, positionals } = parseOptions(args, OPTIONS);
  if (positionals.length !== 1) throw new UsageError("scan needs one file; see snan scan --help");
  const { type, ledger: ledgerFile } = values;
  if (type !== undefined && type !== "f64" && type !== "f32")
    throw new UsageError(`--type must be f64 or f32, not ${type}`);

  const [file] = positionals;
  const ledger = ledgerFile === undefined ? undefined : concerning(ledgerFile, () => readLedger(ledgerFile));
  const findings = concerning(file, () => {
    const descriptor = openSync(file, "r");
    try {
      return scan(file, descriptor, type, ledger);
    } finally {
      closeSync(descriptor);
    }
  });
  process.stdout.write(values.json ? asJson(findings) : asText(findings));
  return findings.tally.total > 0 ? 1 : 0;
}
