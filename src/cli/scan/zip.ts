// The members of a zip archive. yauzl reads the directory; sizes and checksums are checked here.
import { closeSync, mkdtempSync, openSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { crc32 } from "node:zlib";
import yauzl, { type Entry } from "yauzl";
import { UsageError } from "../usage.js";
import { inflate } from "./inflate.js";
import { type Pull, pullRange, Source } from "./source.js";

const MAX_COPY_BYTES = 2 ** 32;
const MAX_MEMBERS = 200_000;
const MAX_DEFLATE_RATIO = 1032;
const MAX_DESCRIPTOR_BYTES = 24;
/** The end record, with those that Zip64 adds. */
const MAX_END_BYTES = 22 + 56 + 20;
const METHODS: Record<number, string> = { 9: "Deflate64", 12: "bzip2", 14: "LZMA", 93: "zstd", 95: "xz" };
const OTHER_ARCHIVES: readonly [member: RegExp, refusal: string][] = [
  [/(^|\/)data\.pkl$/, "it is a PyTorch checkpoint; save the tensors as .safetensors"],
  [/^model\.weights\.h5$/, "it is a Keras model, with weights in HDF5; save them as .npz"],
  [/^\[Content_Types\]\.xml$/, "it is an Excel or other Office file, which keeps no NaN payloads"],
];

interface Listed {
  readonly name: string;
  readonly start: number;
  readonly stored: number;
  readonly size: number;
  readonly checksum: number;
  readonly method: number;
  readonly isEncrypted: boolean;
}

export interface Member {
  readonly name: string;
  open(): Source;
}

function nameOf({ generalPurposeBitFlag, fileNameRaw, extraFields }: Entry): string {
  return yauzl.getFileNameLowLevel(generalPurposeBitFlag, fileNameRaw, extraFields, true);
}

async function list(descriptor: number): Promise<Listed[]> {
  const options = { autoClose: false, decodeStrings: false, validateEntrySizes: false };
  const zip = await yauzl.fromFdPromise(descriptor, options);
  if (zip.entryCount > MAX_MEMBERS)
    throw new Error(`it claims ${zip.entryCount} members, and the limit is ${MAX_MEMBERS}`);
  const directory = Number(zip.readEntryCursor);
  const members: Listed[] = [];
  let [least, slack] = [0, 0];
  for await (const entry of zip.eachEntry()) {
    const { fileDataStart: start } = await zip.readLocalFileHeaderPromise(entry, { minimal: true });
    const {
      compressedSize: stored,
      uncompressedSize: size,
      crc32: checksum,
      compressionMethod: method,
    } = entry;
    members.push({
      name: nameOf(entry),
      start,
      stored,
      size,
      checksum,
      method,
      isEncrypted: entry.isEncrypted(),
    });
    least += start - entry.relativeOffsetOfLocalHeader + stored;
    if (entry.generalPurposeBitFlag & 8) slack += MAX_DESCRIPTOR_BYTES;
    if (least > directory) throw new Error("its members overlap");
  }
  // Two archives in one file, or a damaged count, would otherwise hide arrays.
  const end = Number(zip.readEntryCursor) + MAX_END_BYTES + zip.comment.length;
  if (least + slack < directory || end < zip.fileSize)
    throw new Error("it has data that its directory does not list");
  return members;
}

function assertReadable({ isEncrypted, method, size, stored }: Listed): void {
  if (isEncrypted) throw new UsageError("it is encrypted");
  if (method !== 0 && method !== 8)
    throw new UsageError(`it is compressed with ${METHODS[method] ?? `method ${method}`}; unzip it first`);
  if (method === 0 ? size !== stored : size > stored * MAX_DEFLATE_RATIO)
    throw new UsageError(`it is damaged: it claims that ${stored} bytes hold ${size}`);
}

function verified(pull: Pull, { size, checksum }: Listed): Pull {
  let [done, sum] = [0, 0];
  return async (into) => {
    const count = await pull(into);
    done += count;
    if (done > size) throw new UsageError(`it is damaged: it inflates past the ${size} bytes that it claims`);
    if (count > 0) sum = crc32(into.subarray(0, count), sum);
    else if (done < size) throw new UsageError(`it is truncated: it claims ${size} bytes, and has ${done}`);
    else if (sum !== checksum) throw new UsageError("it is damaged: its checksum is wrong");
    return count;
  };
}

async function* membersOfFile(descriptor: number): AsyncGenerator<Member> {
  const members = await list(descriptor).catch(({ message }) => {
    throw new UsageError(`it is a zip archive that is damaged or truncated: ${message}`);
  });
  for (const [pattern, refusal] of OTHER_ARCHIVES)
    if (members.some(({ name }) => pattern.test(name))) throw new UsageError(refusal);
  for (const member of members) {
    const { name, start, stored, size, method } = member;
    const isFolder = name.endsWith("/") && size === 0;
    if (isFolder || /^__MACOSX\/(.*\/)?\._[^/]*$|(^|\/)\.DS_Store$/.test(name)) continue;
    const range = pullRange(descriptor, start, stored);
    const inflated = method === 8 ? inflate(new Source(range, stored), "deflate") : undefined;
    const open = (): Source => {
      assertReadable(member);
      return new Source(verified(inflated?.pull ?? range, member), size);
    };
    try {
      yield { name, open };
    } finally {
      await inflated?.close();
    }
  }
}

/** A zip's directory is at its end, so one that comes as a stream is first copied to a temporary file. */
export async function* membersOf(source: Source): AsyncGenerator<Member> {
  if (source.descriptor !== undefined) return yield* membersOfFile(source.descriptor);
  const folder = mkdtempSync(join(tmpdir(), "snan-scan-"));
  const remove = (): void => rmSync(folder, { recursive: true, force: true });
  const copy = openSync(join(folder, "copy.zip"), "w+");
  try {
    // Where an open file can be removed, even an interrupted scan leaves nothing behind.
    if (process.platform !== "win32") remove();
    const chunk = Buffer.allocUnsafe(2 ** 19);
    for (let count = await source.read(chunk); count > 0; count = await source.read(chunk)) {
      if (source.position > MAX_COPY_BYTES)
        throw new UsageError("a zip archive in a pipe or in gzip may be at most 4 GiB; scan it as a file");
      writeFileSync(copy, chunk.subarray(0, count));
    }
    yield* membersOfFile(copy);
  } finally {
    closeSync(copy);
    remove();
  }
}
