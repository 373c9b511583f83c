// Works out what a file holds, or says why it cannot be scanned.
import { isUtf8 } from "node:buffer";
import { UsageError } from "../usage.js";
import type { Sample } from "./foreign.js";
import { type ElementType, WIDTH } from "./layout.js";
import { isNpy } from "./npy.js";
import { isSafetensors } from "./safetensors.js";
import { isIndex } from "./shards.js";
import { readAt, type Source } from "./source.js";

const HEAD_BYTES = 2 ** 16 + 8;
const TEXT_SAMPLE_BYTES = 4096;
/** The top bytes, less the sign, of everyday magnitudes. They are `:` to `O`, unlike digits, spaces and commas. */
const EVERYDAY = { f64: [0x3c, 0x43], f32: [0x3a, 0x4f] } as const;

export type Kind = "npy" | "safetensors" | "zip" | "gzip" | "index" | "raw";

function looksLikeText(head: Buffer): boolean {
  const sample = Buffer.from(head.subarray(0, Math.min(TEXT_SAMPLE_BYTES, head.length & ~1)));
  const lines = sample.subarray(0, sample.lastIndexOf("\n") + 1);
  const isUnicode = lines.length >= 32 && lines.length >= sample.length / 2 && isUtf8(lines);
  const readings = [
    sample.toString("latin1"),
    sample.toString("utf16le"),
    sample.swap16().toString("utf16le"),
  ];
  return readings.some((reading, i) => {
    const text = reading.replace(/^(\ufeff|\xef\xbb\xbf)/, "");
    const plain = text.replace(/[^ -~\t\r\n]/g, "");
    const hasControls = [...text].some((character) => character < " " && !"\t\r\n\x1a".includes(character));
    const isDeclared = (text !== reading && text.includes("\n")) || (i === 0 && isUnicode);
    return /[\r\n,; ]/.test(plain) && !hasControls && (isDeclared || plain.length >= 0.85 * text.length);
  });
}

/** 3.3 is spelt "ffffff\n@". What gives it away is that every value ends in a likely exponent. */
function looksLikeFloats(head: Buffer, type: ElementType): boolean {
  if (type !== "f64" && type !== "f32") return false;
  const [width, [least, most]] = [WIDTH[type], EVERYDAY[type]];
  if (head.length % width !== 0) return false;
  for (let i = width - 1; i < Math.min(head.length, TEXT_SAMPLE_BYTES); i += width) {
    const top = head[i] & 0x7f;
    if (top !== 0x7f && (top < least || top > most)) return false;
  }
  return true;
}

function isGzip(head: Buffer): boolean {
  if (head.toString("hex", 0, 3) !== "1f8b08") return false;
  if (head.length < 10) return head[3] === 0 || head[3] === 8;
  const [flags, level, system] = [head[3], head[8], head[9]];
  return flags === 0 || flags === 8 || (flags < 32 && level <= 4 && (system < 20 || system === 255));
}

function sampleOf(name: string, head: Buffer, source: Source): Sample {
  const { descriptor } = source;
  const at = (position: number, length: number): string | undefined => {
    if (position < 0) return "";
    if (position + length <= head.length) return head.toString("latin1", position, position + length);
    return descriptor === undefined ? undefined : readAt(descriptor, position, length).toString("latin1");
  };
  return { name, head, at, size: head.length < HEAD_BYTES ? head.length : source.size };
}

/** `type` is that of raw floats, if the user has given one. */
export async function identify(name: string, source: Source, type: ElementType | undefined): Promise<Kind> {
  const head = await source.peek(HEAD_BYTES);
  if (head.length === 0) throw new UsageError("it is empty");
  if (isNpy(head)) return "npy";
  if (isGzip(head)) return "gzip";
  if (["504b0304", "504b0506"].includes(head.toString("hex", 0, 4))) return "zip";
  if (isSafetensors(head)) return "safetensors";
  if (isIndex(name, head)) return "index";
  if (head.toString("latin1", 0, 23) === "version https://git-lfs")
    throw new UsageError("it is a Git LFS pointer, a text file; fetch the data with git lfs pull");
  const { foreignFormat } = await import("./foreign.js");
  const refusal = foreignFormat(sampleOf(name, head, source), type !== undefined);
  const wayRound = type ? " (if it does hold raw floats, add --raw)" : "";
  if (refusal) throw new UsageError(refusal + wayRound);
  const candidates = type ? [type] : (["f64", "f32"] as const);
  if (looksLikeText(head) && !candidates.some((candidate) => looksLikeFloats(head, candidate)))
    throw new UsageError(
      `it is a text file, and text keeps no NaN payloads; save the values as .npy or raw binary${wayRound}`,
    );
  return /\.safetensors(\.gz)?$/i.test(name) ? "safetensors" : "raw";
}
