// Inflates gzip, or a zip's member, no further than it is read.
import { createGunzip, createInflateRaw } from "node:zlib";
import { UsageError } from "../usage.js";
import type { Pull, Source } from "./source.js";

const CHUNK_BYTES = 2 ** 17;

async function* inflatedChunks(source: Source, format: "gzip" | "deflate"): AsyncGenerator<Buffer> {
  const chunkSize = Math.min(CHUNK_BYTES, 1024 + 4 * (source.size ?? CHUNK_BYTES));
  const engine = (format === "gzip" ? createGunzip : createInflateRaw)({ chunkSize });
  const input = Buffer.allocUnsafe(chunkSize);
  let endOfData = 0;
  const next = async (): Promise<Buffer> => {
    const chunk = input.subarray(0, await source.read(input));
    const last = chunk.findLastIndex((byte) => byte !== 0);
    if (last >= 0) endOfData = source.position - chunk.length + last + 1;
    return chunk;
  };
  let resume = (): void => {};
  engine.on("close", () => resume());
  const feed = async (): Promise<void> => {
    for (let chunk = await next(); chunk.length > 0 && !engine.destroyed; chunk = await next()) {
      await new Promise<void>((resolve) => {
        resume = resolve;
        engine.write(chunk, () => resolve());
      });
      if (engine.destroyed) return;
    }
    engine.end();
  };
  const feeding = feed().catch((error) => engine.destroy(error));
  try {
    yield* engine;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (!code?.startsWith("Z_")) throw error;
    throw new UsageError(
      `its ${format} data is ${code === "Z_BUF_ERROR" ? "truncated" : "damaged"}: ${message}`,
    );
  } finally {
    await feeding;
  }
  // zlib stops at a zero byte after a member, and ignores whatever follows.
  while (endOfData <= engine.bytesWritten) if ((await next()).length === 0) return;
  throw new UsageError(`other data follows its ${format} data`);
}

/** Call `close` when done, whether or not all was read. */
export function inflate(
  source: Source,
  format: "gzip" | "deflate",
): { pull: Pull; close(): Promise<unknown> } {
  const chunks = inflatedChunks(source, format);
  let chunk: Buffer = Buffer.alloc(0);
  return {
    async pull(into) {
      if (chunk.length === 0) chunk = (await chunks.next()).value ?? chunk;
      const count = chunk.copy(into);
      chunk = chunk.subarray(count);
      return count;
    },
    close: () => chunks.return(undefined),
  };
}
