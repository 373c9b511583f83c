import { explain } from "../bits/explain.js";
import { type Format, fieldWidths, isFormat } from "../bits/format.js";
import { getPayload } from "../bits/operations.js";
import { describe } from "../core/engine/describe.js";
import { parseOptions, UsageError } from "./usage.js";

export const HELP = `Usage: snan explain BITS [--type f64|f32|f16|bf16]

Draws the fields of a bit pattern, and says what it means. BITS is hex, with or without 0x,
spaces, underscores or a trailing n. Four digits are read as f16, eight as f32, others as f64.
`;

const OPTIONS = { type: { type: "string" } } as const;

function hexDigits(text: string): string {
  // How a console prints a BigInt. It is too long to be hex.
  if (/^\d{17,20}n$/.test(text)) return BigInt(text.slice(0, -1)).toString(16).padStart(16, "0");
  const digits = text.replace(/\b0x/gi, "").replace(/[\s_]/g, "").replace(/n$/, "");
  if (!/^[0-9a-f]+$/i.test(digits))
    throw new UsageError(`${describe(text)} is not hex; an example is 0x7ff80000000007a2`);
  return digits;
}

function drawFields(bits: bigint, format: Format): string[] {
  const { exponent, fraction, total } = fieldWidths(format);
  const widths =
    getPayload(bits, format) < 0n
      ? { sign: 1, exponent, fraction }
      : { sign: 1, exponent, quiet: 1, payload: fraction - 1 };
  let binary = bits.toString(2).padStart(total, "0");
  const columns = Object.entries(widths).map(([label, width]) => {
    const digits = binary.slice(0, width);
    binary = binary.slice(width);
    return [label, digits].map((cell) => cell.padEnd(Math.max(label.length, width)));
  });
  return [0, 1].map((row) =>
    columns
      .map((column) => column[row])
      .join(" | ")
      .trimEnd(),
  );
}

export function run(args: string[]): number {
  const { values, positionals } = parseOptions(args, OPTIONS);
  if (positionals.length === 0) throw new UsageError("explain needs a bit pattern; see snan explain --help");
  const digits = hexDigits(positionals.join(" ").trim());
  const format = values.type ?? { 4: "f16", 8: "f32" }[digits.length] ?? "f64";
  if (!isFormat(format)) throw new UsageError(`--type must be f64, f32, f16 or bf16, not ${format}`);
  const bits = BigInt(`0x${digits}`);
  const { total } = fieldWidths(format);
  if (bits >> BigInt(total))
    throw new UsageError(`${digits.length} hex digits are too many for ${format}, which has ${total / 4}`);
  process.stdout.write(`${[...drawFields(bits, format), "", explain(bits, format)].join("\n")}\n`);
  return 0;
}
