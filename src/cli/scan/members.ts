// Reads a large JSON object one member at a time, so that it is never in memory as a whole.
import { UsageError } from "../usage.js";
import type { Source } from "./source.js";

const CHUNK_BYTES = 2 ** 16;
const MAX_MEMBER_BYTES = 2 ** 20;
const [QUOTE, BACKSLASH, COMMA, COLON, OPEN_OBJECT, CLOSE_OBJECT, OPEN_LIST, CLOSE_LIST] =
  Buffer.from('"\\,:{}[]');
const SPACES = Buffer.from(" \t\r\n");

export function damaged(reason: string): UsageError {
  return new UsageError(`its safetensors header is damaged: ${reason}`);
}

export function cutShort(): UsageError {
  return new UsageError("it is truncated, inside its safetensors header");
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw damaged("it is not JSON");
  }
}

/** Finds the braces, colons and commas of the outermost object. */
class Punctuation {
  depth = 0;
  #isInString = false;
  #isEscaped = false;

  /** The position of the next, or the chunk's length. */
  next(chunk: Buffer, start: number): number {
    for (let i = start; i < chunk.length; i++) {
      const byte = chunk[i];
      if (this.#isEscaped) this.#isEscaped = false;
      else if (this.#isInString) {
        this.#isEscaped = byte === BACKSLASH;
        this.#isInString = byte !== QUOTE;
      } else if (byte === OPEN_OBJECT || byte === OPEN_LIST) {
        if (this.depth++ === 0) return i;
      } else if (this.depth === 0) {
        if (byte !== SPACES[0] && !SPACES.includes(byte)) return i;
      } else if (byte === QUOTE) this.#isInString = true;
      else if (byte === CLOSE_OBJECT || byte === CLOSE_LIST) {
        if (--this.depth === 0) return i;
      } else if (this.depth === 1 && (byte === COMMA || byte === COLON)) return i;
    }
    return chunk.length;
  }
}

/** Visits the members of the object in the next `length` bytes. The value of `ignored` is passed over unparsed. */
export async function readMembers(
  source: Source,
  length: number,
  ignored: string,
  visit: (name: string, value: unknown) => void,
): Promise<void> {
  const punctuation = new Punctuation();
  let last: number | undefined;
  let name: string | undefined;
  let held: Buffer[] = [];

  const meet = (mark: number, text: string): void => {
    if (last === undefined) {
      if (mark !== OPEN_OBJECT) throw damaged("it is not a JSON object");
    } else if (mark === COLON && (last === OPEN_OBJECT || last === COMMA)) {
      const key = parse(text);
      if (typeof key !== "string") throw damaged("it is not JSON");
      name = key;
    } else if (name !== undefined && (mark === COMMA || mark === CLOSE_OBJECT)) {
      if (name !== ignored) visit(name, parse(text));
      name = undefined;
    } else if (last !== OPEN_OBJECT || mark !== CLOSE_OBJECT || text.trim()) throw damaged("it is not JSON");
    last = mark;
  };

  for (let done = 0; done < length; done += CHUNK_BYTES) {
    const chunk = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, length - done));
    if ((await source.read(chunk)) < chunk.length) throw cutShort();
    for (let start = 0; start < chunk.length; ) {
      const end = punctuation.next(chunk, start);
      const isWanted = name !== ignored && last !== undefined && last !== CLOSE_OBJECT;
      if (isWanted) held.push(chunk.subarray(start, end));
      if (held.length > MAX_MEMBER_BYTES / CHUNK_BYTES + 1)
        throw damaged("a tensor's name or description is over 1 MiB");
      if (end === chunk.length) break;
      meet(chunk[end], Buffer.concat(held).toString());
      held = [];
      start = end + 1;
    }
  }
  if (last !== CLOSE_OBJECT) throw damaged("it is not JSON");
}
