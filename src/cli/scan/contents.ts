// Walks through a file's arrays, whatever holds them.
import type { OpenLedger } from "../../array/ledger/format.js";
import { UsageError } from "../usage.js";
import { identify } from "./identify.js";
import { dataBytesOf, type ElementType, type Layout, type Passed } from "./layout.js";
import { isNpy, readNpy } from "./npy.js";
import { readTensors } from "./safetensors.js";
import { openShard, readIndex } from "./shards.js";
import { Source, truncated } from "./source.js";
import { type Scanned, scanArray, scanRaw } from "./stream.js";

const MAX_PADDING_BYTES = 2 ** 16;

export interface Request {
  readonly type?: ElementType;
  /** Take the bytes for floats, whatever they look like. */
  readonly isRaw?: boolean;
  readonly ledger?: OpenLedger;
  warn(message: string): void;
}

/** A raw file's array has no name, nor has the first of a .npy file. */
export type Part = { readonly name: string | undefined; readonly shard?: string } & (
  | Scanned
  | Omit<Passed, "bytes">
  | Unread
);

interface Unread {
  readonly dtype?: undefined;
  readonly reason: string;
  readonly mayHoldNaN: true;
}

async function readArray(
  source: Source,
  contents: Layout | Passed,
  { ledger }: Request,
): Promise<Scanned | Passed> {
  const needed = "type" in contents ? dataBytesOf(contents) : (contents.bytes ?? 0);
  if (needed > (source.remaining ?? needed)) throw truncated(needed, source.remaining ?? 0);
  const array = "type" in contents ? await scanArray(source, contents, ledger) : contents;
  const present = "layout" in array ? needed : await source.skip(needed);
  if (present < needed) throw truncated(needed, present);
  // A checksum is tested at the end, and that should come before the last array is called clean.
  await source.peek(1);
  return array;
}

/** Only a little is read, so that an archive which inflates far past its header is refused at once. */
async function assertEnded(source: Source, { warn }: Request): Promise<void> {
  const rest = await source.peek(MAX_PADDING_BYTES + 1);
  if (rest.length === 0) return;
  const isShort = rest.length <= MAX_PADDING_BYTES;
  const count = isShort ? rest.length : (source.remaining ?? `over ${MAX_PADDING_BYTES}`);
  if (isShort && rest.every((byte) => byte === 0)) warn(`${count} bytes follow the last array, all zero`);
  else
    throw new UsageError(
      `${count} bytes follow the last array, and no header describes them; they are not scanned`,
    );
}

async function* npyParts(source: Source, request: Request, expected?: ElementType): AsyncGenerator<Part> {
  let number = 1;
  do {
    const contents = await readNpy(source);
    if (expected && number === 1 && "type" in contents && contents.type !== expected)
      throw new UsageError(`it is a .npy file of ${contents.type}, not ${expected}; leave out --type`);
    const name = number === 1 ? undefined : `array ${number}`;
    yield { name, ...(await readArray(source, contents, request)) };
    if ("bytes" in contents && contents.bytes === undefined) return;
    number++;
  } while (isNpy(await source.peek(6)));
  await assertEnded(source, request);
}

async function* tensorParts(source: Source, request: Request): AsyncGenerator<Part> {
  for (const { name, contents } of await readTensors(source))
    yield { name, ...(await readArray(source, contents, request)) };
  await assertEnded(source, request);
}

async function* zipParts(archive: Source, request: Request): AsyncGenerator<Part> {
  const { membersOf } = await import("./zip.js");
  for await (const member of membersOf(archive)) {
    const name = member.name.replace(/\.npy$/, "");
    try {
      const source = member.open();
      const kind = isNpy(await source.peek(6)) ? "npy" : await identify(member.name, source, undefined);
      if (kind !== "npy" && kind !== "safetensors")
        throw new UsageError("it is not a .npy or .safetensors file; unzip it, and scan it alone");
      for await (const part of (kind === "npy" ? npyParts : tensorParts)(source, request))
        yield { ...part, name: part.name === undefined ? name : `${name}: ${part.name}` };
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      yield { name, reason: error.message, mayHoldNaN: true };
    }
  }
}

async function* shardParts(index: string, shard: string, request: Request): AsyncGenerator<Part> {
  const { source, clearProgress, close } = openShard(index, shard);
  try {
    if ((await identify(shard, source, undefined)) !== "safetensors")
      throw new UsageError("it is not a .safetensors file; save the tensors as .safetensors");
    for await (const part of tensorParts(source, {
      ...request,
      warn: (text) => request.warn(`${shard}: ${text}`),
    })) {
      clearProgress();
      yield { ...part, shard };
    }
  } finally {
    clearProgress();
    close();
  }
}

/** Every tensor that the index lists is reported, found or not, and so is any other in its shards. */
async function* indexParts(index: string, source: Source, request: Request): AsyncGenerator<Part> {
  for (const [shard, awaited] of await readIndex(source)) {
    let reason = "the index lists it, but the shard does not hold it";
    try {
      for await (const part of shardParts(index, shard, request)) {
        awaited.delete(part.name ?? "");
        yield part;
      }
    } catch (error) {
      reason = `its shard cannot be read: ${(error as Error).message}`;
      if (awaited.size === 0) yield { name: "the rest", shard, reason, mayHoldNaN: true };
    }
    for (const name of awaited) yield { name, shard, reason, mayHoldNaN: true };
  }
}

async function* gzipParts(file: string, source: Source, request: Request): AsyncGenerator<Part> {
  const { inflate } = await import("./inflate.js");
  const { pull, close } = inflate(source, "gzip");
  try {
    yield* partsOf(file, new Source(pull), request, true);
  } catch (error) {
    throw error instanceof UsageError ? new UsageError(`inside gzip, ${error.message}`) : error;
  } finally {
    await close();
  }
}

/** Yields each array as it is read. Throws a `UsageError` where the rest of the file cannot be. */
export async function* partsOf(
  file: string,
  source: Source,
  request: Request,
  isInGzip = false,
): AsyncGenerator<Part> {
  const type = request.type ?? request.ledger?.array.type;
  const kind = request.isRaw ? "raw" : await identify(file, source, type);
  if (kind === "npy") yield* npyParts(source, request, request.type);
  else if (kind === "safetensors") yield* tensorParts(source, request);
  else if (kind === "index") yield* indexParts(file, source, request);
  else if (kind === "zip") yield* zipParts(source, request);
  else if (kind === "gzip") {
    if (isInGzip) throw new UsageError("it is compressed with gzip again; unpack it once first");
    yield* gzipParts(file, source, request);
  } else if (type) yield { name: undefined, ...(await scanRaw(source, type, request.ledger)) };
  else
    throw new UsageError(
      "it is not a .npy, .npz or .safetensors file; if it holds raw little-endian floats, pass --type f64 or --type f32",
    );
}
