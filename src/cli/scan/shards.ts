// The index.json of a model that is split over several files: it says which shard holds each tensor.
import { dirname, resolve, win32 } from "node:path";
import { describe } from "../../core/engine/describe.js";
import { UsageError } from "../usage.js";
import { assertFileOrPipe, type Input, openInput } from "./input.js";
import { encodingOf, parseJson } from "./json.js";
import type { Source } from "./source.js";

const MAX_INDEX_BYTES = 64 * 2 ** 20;

export function isIndex(name: string, head: Buffer): boolean {
  const text = new TextDecoder(encodingOf(head)).decode(head);
  return /^\s*\{\s*"/.test(text) && (/"weight_map"\s*:/.test(text) || /index\.json$/i.test(name));
}

/** Each shard's name, in order, with the tensors that it should hold. */
export async function readIndex(source: Source): Promise<[shard: string, tensors: Set<string>][]> {
  if (source.descriptor === undefined || source.size === undefined)
    throw new UsageError(
      "it is a model's index, whose shards lie beside it; give the path of the plain file",
    );
  if (source.size > MAX_INDEX_BYTES) throw new UsageError("a model's index may be at most 64 MiB");
  const bytes = await source.peek(source.size);
  let map: unknown;
  try {
    map = Object(parseJson(bytes)).weight_map;
  } catch (error) {
    throw new UsageError(`it is a damaged index: ${(error as Error).message}`);
  }
  const shards = new Map<string, Set<string>>();
  for (const [tensor, shard] of typeof map === "object" && map ? Object.entries(map) : []) {
    if (typeof shard !== "string" || shard === "")
      throw new UsageError(`it is a damaged index: ${describe(tensor)} needs the name of a shard`);
    shards.set(shard, (shards.get(shard) ?? new Set<string>()).add(tensor));
  }
  if (shards.size === 0)
    throw new UsageError('it is not a model\'s index: it lists no tensors in a "weight_map"');
  return [...shards].sort(([a], [b]) => (a < b ? -1 : 1));
}

/** Links are followed, since a download cache keeps its shards behind them. */
export function openShard(index: string, shard: string): Input {
  if (win32.parse(shard).root !== "" || shard.split(/[/\\]/).includes(".."))
    throw new UsageError("its name leads outside the index's folder");
  const path = resolve(dirname(index), shard);
  if (!assertFileOrPipe(path).isFile()) throw new UsageError("it is not a regular file");
  return openInput(path);
}
