// Leads a place in the code that is being rewritten back to the user's source.
import { sourceContentFor, type TraceMap } from "@jridgewell/trace-mapping";
import type { Program } from "acorn";
import { asPath } from "./file-names.js";
import { ignoredLines, WORD } from "./ignore-comments.js";
import { LINE_BREAKS, Lines } from "./lines.js";
import { type MappedPosition, originalPosition } from "./source-map.js";
import { skipTrivia } from "./syntax.js";

/** Counts from 1. The file is an index into `Locator.files`. Behind a map, the place in the code itself follows. */
export type Location = [file: number, line: number, column: number, ownLine?: number, ownColumn?: number];

/** Code, with what is known of where it came from. */
export interface Module {
  readonly code: string;
  readonly file: string;
  /** A classic script, whose top-level declarations would become globals. */
  readonly isScript?: boolean;
  /** Where the host knows: whether it runs as an ES module, whatever it holds. */
  readonly isEsm?: boolean;
  /** For code that no compiler has seen yet: reads TypeScript and JSX. A page's runtime cannot hold that parser. */
  parse?(code: string, file: string): Program;
  /** Statements, on one line, for a traced module to run first. `isEsm` says that it has imports or exports. */
  prelude?(isEsm: boolean): string;
  /** The build will be minified, so size counts for more than quotes. */
  readonly isMinified?: boolean;
  /** A tool reads the code as it runs, as a tracer or a coverage tool does, and must find each loop once. */
  readonly isWatched?: boolean;
  /** It is rewritten on disk, where no hook can hide that from a coverage tool. */
  readonly isInPlace?: boolean;
  /** No map will lead back from the output, so only its lines can tell a place. */
  readonly hasNoMap?: boolean;
  /** Whether the name "snan" leads to the package from this file. */
  resolvesSnan?(): boolean;
  /** For text given to `eval` or `Function`: the call that made it, where all of it is placed. */
  readonly madeAt?: { readonly file: string; readonly line: number; readonly column: number };
  /** The map from `code` to the user's source, where there is one. */
  inputMap(): TraceMap | undefined;
  /** For a source whose text the map does not hold. */
  readSource?(file: string): string | undefined;
  /** For code joined from many sources: whether to trace what came from this one. A cache's key must cover its answers. */
  tracesSource?(file: string): boolean;
}

const OPERATOR = /[-+*/%<>=&|^]+/y;
/** How far before an operand its operator is looked for. */
const REACH = 400;
/** So much of a generated line is quoted, on each side of a place. */
const QUOTE_REACH = 60;

/** What tells apart the places of generated code, which share a location: the line's text, and a column in it. */
export type Within = [quote: string, column: number];

/** In generated code, it follows the location's column. */
export function withinOf(at: Location): Within | undefined {
  return Array.isArray(at[3]) ? (at[3] as unknown as Within) : undefined;
}

/** Turns offsets into positions, in the original source where there is a map. */
export class Locator {
  readonly #indices = new Map<string, number>();
  readonly #files: string[];
  readonly #sources = new Map<string, { text: string; lines: Lines }>();
  readonly #lines: Lines;
  readonly #map: TraceMap | undefined;
  readonly #ignored = new Map<string, ReadonlySet<number>>();
  #mayIgnore: boolean | undefined;

  constructor(private readonly module: Module) {
    this.#indices.set(module.file, 0);
    this.#files = [module.file];
    this.#lines = new Lines(module.code);
    this.#map = module.inputMap();
  }

  /** The file itself, then those of the map that have been named so far. */
  get files(): string[] {
    return [...this.#files];
  }

  /** The name of a location's file. */
  fileAt(index: number): string {
    return this.#files[index];
  }

  #original(offset: number): MappedPosition | undefined {
    const { line, column } = this.#lines.positionOf(offset);
    return this.#map && originalPosition(this.#map, line, column);
  }

  #location(offset: number, original: MappedPosition | undefined): Location {
    const { line, column } = this.#lines.positionOf(offset);
    const { madeAt } = this.module;
    if (madeAt) {
      const within = this.#within(offset, column);
      return [this.#indexOf(madeAt.file), madeAt.line, madeAt.column, within] as unknown as Location;
    }
    if (!original) return [0, line, column];
    return [this.#indexOf(original.file), original.line, original.column, line, column];
  }

  #indexOf(file: string): number {
    if (!this.#indices.has(file)) this.#indices.set(file, this.#files.push(file) - 1);
    return this.#indices.get(file) as number;
  }

  #within(offset: number, column: number): Within {
    const { code } = this.module;
    const before = code.slice(offset - Math.min(column - 1, QUOTE_REACH), offset);
    const [after] = code.slice(offset, offset + QUOTE_REACH + 1).split(/[\n\r\u2028\u2029]/);
    const rest = after.length > QUOTE_REACH ? `${after.slice(0, QUOTE_REACH)}…` : after;
    return [`${column - 1 > QUOTE_REACH ? "…" : ""}${before}${rest}`.trim(), column];
  }

  #source({ file, source }: Pick<MappedPosition, "file" | "source">): { text: string; lines: Lines } {
    if (!this.#sources.has(file)) {
      const text = sourceContentFor(this.#map as TraceMap, source) ?? this.module.readSource?.(file) ?? "";
      this.#sources.set(file, { text, lines: new Lines(text) });
    }
    return this.#sources.get(file) as { text: string; lines: Lines };
  }

  /** Compilers map operands but not the operators between them, so this looks back from the right operand. */
  #infix(offset: number): { operand: number; exact?: MappedPosition } {
    const { code } = this.module;
    OPERATOR.lastIndex = offset;
    const symbol = OPERATOR.exec(code)?.[0].replace(/(?<=.)[-+]+$/, "") ?? "";
    let operand = skipTrivia(code, offset + symbol.length);
    while (code[operand] === "(") operand = skipTrivia(code, operand + 1);
    const right = this.#original(operand);
    if (!right) return { operand };
    const { text, lines } = this.#source(right);
    const end = lines.offsetOf(right.line, right.column);
    let at = end;
    while (at > end - REACH && /[\s(]/.test(text[at - 1] ?? "")) at--;
    if (!text.endsWith(symbol, at) || at > text.length) return { operand };
    return { operand, exact: { ...right, ...lines.positionOf(at - symbol.length) } };
  }

  /** Where the file was compiled under its own name, as a component is, its own lines are not the user's. */
  #ahead(offset: number): MappedPosition | undefined {
    const { line, column } = this.#lines.positionOf(offset);
    const next = this.#map && originalPosition(this.#map, line, column, true);
    return next?.file === this.module.file ? next : undefined;
  }

  locate(offset: number): Location {
    return this.#location(offset, this.#original(offset) ?? this.#ahead(offset));
  }

  #ignores(text: string, line: number): boolean {
    if (!this.#ignored.has(text)) this.#ignored.set(text, ignoredLines(text.split(LINE_BREAKS)));
    return (this.#ignored.get(text) as ReadonlySet<number>).has(line);
  }

  /** Whether a `// snan-ignore` comment holds at the offset: in the source, or where that is not to be had, in the code. */
  isIgnored(offset: number): boolean {
    const { code } = this.module;
    const mentions = (source: string): boolean =>
      this.#source({ file: asPath(source), source }).text.includes(WORD);
    this.#mayIgnore ??= code.includes(WORD) || this.#map?.resolvedSources.some(mentions) === true;
    if (!this.#mayIgnore) return false;
    const original = this.#original(offset);
    const text = original && this.#source(original).text;
    return text
      ? this.#ignores(text, original.line)
      : this.#ignores(code, this.#lines.positionOf(offset).line);
  }

  /** For an operator between two operands. */
  locateInfix(offset: number): Location {
    if (!this.#map) return this.locate(offset);
    const { operand, exact } = this.#infix(offset);
    return this.#location(offset, exact ?? this.#original(offset) ?? this.#original(operand));
  }

  /** An offset that the map leads to the line of an operator between two operands: its own, or the right operand's. */
  anchorOfInfix(offset: number): number {
    if (!this.#map) return offset;
    const { operand, exact } = this.#infix(offset);
    const mapped = this.#original(offset);
    return mapped && (!exact || exact.line === mapped.line) ? offset : operand;
  }
}
