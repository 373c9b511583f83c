// Describes one operation of an arithmetic expression at run time, and finds its site and its operands.
import { type Location, withinOf } from "../../../rewrite/locator.js";
import { MATH_ARITY } from "../../../rewrite/math.js";
import { CHARACTER_READ } from "../../js/syntax.js";
import type { Formula, Operand, Path, Step } from "../../js/table.js";
import { isUsersSpot } from "../../model/owners.js";
import type { Site, SiteTraits } from "../findings.js";
import { host } from "../host.js";
import { makers } from "../makers.js";
import { quietGet } from "../quiet-get.js";
import { isUsersSite, siteAt, tagOfNumber } from "../sites/births.js";
import type { Files } from "./handler.js";
import { follow, spotOf } from "./value-paths.js";

const MAX_QUOTE = 100;
const MAX_LISTED = 65_536;
/** What compilers put before an imported name, and around a call to one. */
const IMPORT_PREFIX = /\b(__vi(te_ssr)?_import_\d+__|\w+__WEBPACK_IMPORTED_MODULE_\d+__)\./g;

export function tidy(text: string): string {
  const line = text
    .replace(/\s+/g, " ")
    .replace(IMPORT_PREFIX, "")
    .replace(/\(0, ?([\w$.]+)\)\(/g, "$1(");
  return line.length > MAX_QUOTE ? `${line.slice(0, MAX_QUOTE)}…` : line;
}

/** How many arguments a built-in reads. */
function arityOf(operation: string): number {
  if (operation === "parseInt") return 2;
  return /^(Number|parseFloat|Date\.parse)$/.test(operation)
    ? 1
    : (MATH_ARITY.get(operation.replace("Math.", "")) ?? Infinity);
}

export function siteOf(operation: string, at: Location, files: Files, traits: SiteTraits): Site {
  const [file, line, column, ...generatedAt] = at as number[];
  const within = withinOf(at);
  if (within) {
    const [quote, innerColumn] = within;
    return siteAt(
      { file: files.names[file], line, column, operation, within: `column ${innerColumn} of ${quote}` },
      {
        enclosing: files.enclosing,
        generatedFile: files.names[0],
        note: `In the code that was generated there: ${quote}`,
        ...traits,
      },
    );
  }
  return siteAt(
    { file: files.names[file], line, column, operation },
    { enclosing: files.enclosing, generatedFile: files.names[0], generatedAt, ...traits },
  );
}

/** One step of a formula, ready to be asked about the values of one evaluation. */
export class Operation {
  readonly name: string;
  readonly result: number;
  readonly operands: readonly Operand[];
  readonly #callee: Path | undefined;
  /** How a call passes its arguments, where it is by `call` or `apply`. */
  readonly #indirection: "call" | "apply" | undefined;
  readonly #open: (name: string) => Site;
  #site: Site | undefined;
  #arity = Infinity;

  constructor([name, at, result, operands, callee]: Step, [, , text, spans]: Formula, files: Files) {
    [this.name, this.result, this.operands, this.#callee] = [name, result, operands, callee];
    const last = callee?.at(-1);
    this.#indirection = last === "call" || last === "apply" ? last : undefined;
    const quoteOf = (slot: number): string | undefined =>
      tidy(text.slice(spans[2 * slot], spans[2 * slot + 1])) || undefined;
    const quotes = operands.map((operand) => (typeof operand === "number" ? quoteOf(operand) : undefined));
    // A package reads past the end on purpose, so that NaN is no better a suspect than its literals are.
    const isPackageRead = name === CHARACTER_READ && !isUsersSpot(spotOf(at, files));
    const isConstant =
      isPackageRead ||
      (name === "/" && operands.every((operand) => Array.isArray(operand) && operand[0] === 0));
    const shown = this.#indirection === "apply" ? [] : quotes.slice(this.#indirection ? 1 : 0);
    this.#open = (operation) =>
      siteOf(operation, at, files, {
        source: quoteOf(result),
        quotes: shown.slice(0, arityOf(operation)),
        isConstant,
        isOfConstants: (name === "new Date" && operands.every(Array.isArray)) || undefined,
      });
  }

  /** `undefined` for a call to a function that is no built-in. */
  siteFor(values: readonly unknown[]): Site | undefined {
    const name = this.#callee
      ? makers.get(follow(this.#callee, values, this.#indirection ? 1 : 0) as object)
      : this.name;
    if (name === undefined) return undefined;
    if (this.#site?.place.operation !== name) [this.#site, this.#arity] = [this.#open(name), arityOf(name)];
    if (name !== CHARACTER_READ) return this.#site;
    // A namesake may return a NaN that was born elsewhere, and a package's parser must not be stopped.
    const isSpared = host.throwsAtBirth && !isUsersSite(this.#site);
    return isSpared || tagOfNumber(values[this.result] as number) ? undefined : this.#site;
  }

  /** Without the arguments that the function ignores. */
  operandsIn(values: readonly unknown[]): unknown[] {
    const given = this.#givenIn(values);
    return given.length > this.#arity ? given.slice(0, this.#arity) : given;
  }

  #givenIn(values: readonly unknown[]): unknown[] {
    // Holding null at first keeps V8 from making this an array of doubles, which would drop payloads.
    const found: unknown[] = this.operands.length === 2 ? [null, null] : [null];
    let count = 0;
    for (const operand of this.operands) {
      if (typeof operand === "number") found[count++] = values[operand];
      else if (Array.isArray(operand)) found[count++] = operand[0];
      else for (const value of values[operand.spread] as unknown[]) found[count++] = value;
    }
    if (this.#indirection !== "apply")
      return count < found.length || this.#indirection
        ? found.slice(this.#indirection ? 1 : 0, count)
        : found;
    const list = found[1];
    const length = ArrayBuffer.isView(list)
      ? (list as Float64Array).length
      : Number(quietGet(list, "length")) || 0;
    for (count = 0; count < Math.min(length, MAX_LISTED); count++) found[count] = quietGet(list, count);
    return found.slice(0, count);
  }
}
