// Leads an offset in compiled code back to the code that the compiler was given, from a comment at its end.
import type { Layout } from "../../../rewrite/edits.js";

const OPENER = "\n//# snanLayout=";

export function layoutComment(original: string, layout: Layout): string {
  return OPENER + Buffer.from(JSON.stringify({ ...layout, original })).toString("base64");
}

/** The last row that starts at or before the offset. */
function rowAt<Row extends readonly [number, ...unknown[]]>(
  rows: readonly Row[],
  offset: number,
): Row | undefined {
  let [low, high] = [0, rows.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (rows[middle][0] <= offset) low = middle + 1;
    else high = middle;
  }
  return rows[low - 1];
}

const BRACKET_OR_STRING = /[({]|([)}])|("(?:[^"\\]|\\.)*")/g;

function depthOf(text: string): number {
  let depth = 0;
  for (const [, closer, string] of text.matchAll(BRACKET_OR_STRING)) if (!string) depth += closer ? -1 : 1;
  return depth;
}

/** A text with edits in it, by the markers' compiler or by the tracer. */
export class EditedText {
  readonly #insertions: [start: number, end: number, original: number, replaced: number, depth: number][] =
    [];
  readonly #marks: Layout["marks"];
  readonly #boundaries: ReadonlyMap<number, number>;

  constructor(
    readonly code: string,
    readonly original: string,
    { insertions, marks }: Layout,
  ) {
    let [added, depth] = [0, 0];
    for (const [start, end, replaced] of insertions) {
      this.#insertions.push([start, end, start - added, replaced, depth]);
      depth += depthOf(code.slice(start, end));
      added += end - start - replaced;
    }
    this.#marks = marks;
    this.#boundaries = new Map(
      marks.filter(([, , isBoundary]) => isBoundary).map(([at, original]) => [at, original]),
    );
  }

  /** Whether the character at the offset is an edit's, and stands for none of the user's. */
  isInserted(offset: number): boolean {
    return offset < (rowAt(this.#insertions, offset)?.[1] ?? 0) && !this.#boundaries.has(offset);
  }

  /** How many of the edits' brackets are open at the offset. */
  depthAt(offset: number): number {
    const [start, end, , , depth] = rowAt(this.#insertions, offset) ?? [0, 0, 0, 0, 0];
    return depth + depthOf(this.code.slice(start, Math.min(offset, end)));
  }

  /** Inside an edit, it is where that edit starts. */
  originalOf(offset: number): number {
    const [, end, original, replaced] = rowAt(this.#insertions, offset) ?? [0, 0, 0, 0];
    const moved = offset < end ? original : original + replaced + offset - end;
    return this.#boundaries.get(offset) ?? Math.min(moved, this.original.length);
  }

  /** The same for a frame of a stack, which an edit may send to the operator that it checks. */
  placeOf(offset: number): number {
    const [mark, insertion] = [rowAt(this.#marks, offset), rowAt(this.#insertions, offset)];
    return mark && insertion && offset < insertion[1] && mark[0] >= insertion[0]
      ? mark[1]
      : this.originalOf(offset);
  }
}

/** For compiled code that ends in the comment. */
export function markedTextOf(code: string): EditedText | undefined {
  const at = code.lastIndexOf(OPENER);
  if (at < 0) return undefined;
  const [encoded] = code.slice(at + OPENER.length).split("\n");
  const { original, ...layout } = JSON.parse(Buffer.from(encoded, "base64").toString());
  return new EditedText(code, original, layout);
}
