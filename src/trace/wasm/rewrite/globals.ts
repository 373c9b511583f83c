// Renumbers a module's globals to make room for the tracer's imports. Those are globals, not functions, so
// that every function keeps its index, which stacks and `Function.name` show.
import { type Reader, Writer } from "../binary/bytes.js";
import { END, GLOBAL_GET, readInstruction } from "../binary/instructions.js";
import { ExternalKind, Section, skipLimits } from "../binary/module.js";

export type Renumber = (index: number) => number;

const GLOBAL_NAMES = 7;

/** Copies what a walk reads, with new indices where it says. */
class Renumberer {
  readonly #out = new Writer();
  #copied: number;

  constructor(
    readonly reader: Reader,
    private readonly renumber: Renumber,
  ) {
    this.#copied = reader.position;
  }

  globalIndex(): void {
    const { reader } = this;
    this.#out
      .bytes(reader.bytes.subarray(this.#copied, reader.position))
      .integer(this.renumber(reader.integer()));
    this.#copied = reader.position;
  }

  expression(): void {
    const { reader } = this;
    while (reader.peek() !== END) {
      if (reader.peek() !== GLOBAL_GET) {
        readInstruction(reader);
        continue;
      }
      reader.byte();
      this.globalIndex();
    }
    reader.byte();
  }

  eachItem(walk: (renumberer: Renumberer) => void): Uint8Array {
    const { reader } = this;
    reader.vector(() => walk(this));
    return this.#out.bytes(reader.bytes.subarray(this.#copied, reader.end)).written();
  }
}

function walkTable(walker: Renumberer): void {
  const { reader } = walker;
  const hasInitialiser = reader.peek() === 0x40;
  if (hasInitialiser) reader.position += 2;
  reader.valueType();
  skipLimits(reader);
  if (hasInitialiser) walker.expression();
}

function walkGlobal(walker: Renumberer): void {
  walker.reader.valueType();
  walker.reader.byte();
  walker.expression();
}

function walkExport(walker: Renumberer): void {
  walker.reader.sized();
  if (walker.reader.byte() === ExternalKind.global) walker.globalIndex();
  else walker.reader.integer();
}

/** The low two flags of an element or data segment: not active; then an explicit index. Returns all flags. */
function walkPlacement(walker: Renumberer): number {
  const flags = walker.reader.integer();
  if ((flags & 3) === 2) walker.reader.integer();
  if ((flags & 1) === 0) walker.expression();
  return flags;
}

function walkElements(walker: Renumberer): void {
  const flags = walkPlacement(walker);
  if (flags & 3) walker.reader.valueType();
  walker.reader.vector(() => (flags & 4 ? walker.expression() : walker.reader.integer()));
}

function walkData(walker: Renumberer): void {
  walkPlacement(walker);
  walker.reader.sized();
}

function walkGlobalName(walker: Renumberer): void {
  walker.globalIndex();
  walker.reader.sized();
}

const WALKS: Record<number, ((walker: Renumberer) => void) | undefined> = {
  [Section.table]: walkTable,
  [Section.global]: walkGlobal,
  [Section.export]: walkExport,
  [Section.element]: walkElements,
  [Section.data]: walkData,
};

/** For any section but the code, whose bodies are renumbered as they are instrumented. */
export function renumberSection(id: number, reader: Reader, renumber: Renumber): Uint8Array {
  const walk = WALKS[id];
  return walk ? new Renumberer(reader, renumber).eachItem(walk) : reader.rest();
}

export function renumberNames(reader: Reader, renumber: Renumber): Uint8Array {
  const out = new Writer().name("name");
  while (!reader.isDone) {
    const [id, part] = [reader.byte(), reader.sized()];
    out
      .byte(id)
      .sized(id === GLOBAL_NAMES ? new Renumberer(part, renumber).eachItem(walkGlobalName) : part.rest());
  }
  return out.written();
}
