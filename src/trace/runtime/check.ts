// Where rewritten code goes when an expression's value is not finite: finds the step that is to blame.
import { numbersKeepPayloads } from "../../core/carriers/capabilities.js";
import { failureKind } from "../../core/helpers/failure.js";
import { registry } from "../../core/registry/registry.js";
import { isObject } from "../../engine/values.js";
import type { Operand, Step, Table } from "../js/table.js";
import { recordBirth, siteAt, tagOfNumber, wantsDetail } from "./birth.js";
import { escapeNumber } from "./escape.js";
import { AS_TEXT } from "./observers.js";
import { placeText } from "./records.js";
import type { Site } from "./state.js";

interface Operation {
  readonly site: Site;
  readonly result: number;
  readonly operands: readonly Operand[];
  readonly callee: number | undefined;
  /** What `callee` may hold, if the call is to the built-in and not to a namesake. */
  readonly builtIns: readonly unknown[];
}

interface MadeInfinity {
  readonly site: Site;
  readonly operands: readonly unknown[];
}

const files = new WeakMap<() => string, { table: Table; prepared: Operation[][] }>();
/** The latest infinity of each sign made from finite operands. It has no payload to follow. */
const latestInfinity = new Map<unknown, MadeInfinity>();
/** The steps of the expression in hand that made an infinity themselves. */
const madeHere = new Set<Operation>();
let keepsPayloads: boolean | undefined;

function builtInsNamed(name: string): unknown[] {
  if (name.startsWith("Math.")) return [Math, Reflect.get(Math, name.slice("Math.".length))];
  return [Number, Reflect.get(Number, name)];
}

function operationsOf(source: () => string, index: number): Operation[] {
  let file = files.get(source);
  if (!file) {
    file = { table: JSON.parse(source()), prepared: [] };
    files.set(source, file);
  }
  const names = file.table.files;
  file.prepared[index] ??= file.table.expressions[index].map(
    ([operation, name, line, column, result, operands, callee]: Step) => ({
      site: siteAt({ file: names[name], line, column, operation }, { generatedFile: names[0] }),
      result,
      operands,
      callee,
      builtIns: callee === undefined ? [] : builtInsNamed(operation),
    }),
  );
  return file.prepared[index];
}

function operandValues({ operands }: Operation, values: unknown[]): unknown[] {
  // Holding null at first keeps V8 from making this an array of doubles, which would drop payloads.
  const found: unknown[] = operands.length === 2 ? [null, null] : [null];
  let count = 0;
  for (const operand of operands) {
    if (typeof operand === "number") found[count++] = values[operand];
    else if (Array.isArray(operand)) found[count++] = operand[0];
    else for (const value of values[operand.spread] as unknown[]) found[count++] = value;
  }
  return count < found.length ? found.slice(0, count) : found;
}

function isInfinite(value: unknown): boolean {
  return value === Infinity || value === -Infinity;
}

function infinityNote(operation: Operation, operands: unknown[]): string | undefined {
  const position = operands.findIndex((operand) => latestInfinity.has(operand));
  if (position < 0) return undefined;
  const { site, operands: causes } = latestInfinity.get(operands[position]) as MadeInfinity;
  const name = site.place.operation.replace("Math.", "").replace("/", "div").replace("**", "pow");
  const cause =
    failureKind(name, causes as number[], Infinity).name === "Overflow"
      ? "an overflow"
      : "a division by zero";
  const isCertain = [...madeHere].some(
    (step) => step.site === site && step.result === operation.operands[position],
  );
  const verb = isCertain ? "came from" : "may have come (a guess) from";
  return `The ${operands[position]} ${verb} ${cause} at ${placeText(site.place)}`;
}

function settleNaN(operation: Operation, operands: unknown[], result: number): number {
  let inheritsNaN = false;
  for (const operand of operands) {
    if (operand === operand) continue;
    if (tagOfNumber(operand as number)) return operand as number;
    inheritsNaN = true;
  }
  // An object's `valueOf` can hand over a tag too.
  if (operands.some(isObject) && tagOfNumber(result)) return result;
  // Where numbers carry no tag, every later operation on a NaN would pass for a birth.
  keepsPayloads ??= numbersKeepPayloads();
  if (inheritsNaN && !keepsPayloads) return result;
  const note = wantsDetail(operation.site) ? infinityNote(operation, operands) : undefined;
  recordBirth(operation.site, operands, check, note);
  return registry().core.float[0];
}

/** Takes every operand and result of one expression, and returns its value, tagged if it is NaN. */
export function check(source: () => string, index: number, ...values: unknown[]): unknown {
  const operations = operationsOf(source, index);
  if (madeHere.size > 0) madeHere.clear();
  let value: unknown;
  for (const operation of operations) {
    value = values[operation.result];
    if (value === value && typeof value !== "string" && !isInfinite(value)) continue;
    if (operation.callee !== undefined && !operation.builtIns.includes(values[operation.callee])) continue;
    const operands = operandValues(operation, values);
    if (value !== value) {
      value = values[operation.result] = settleNaN(operation, operands, value as number);
    } else if (typeof value === "string") {
      for (const operand of operands) text(operand);
    } else if (operands.length > 0 && operands.every(Number.isFinite)) {
      latestInfinity.set(value, { site: operation.site, operands });
      madeHere.add(operation);
    }
  }
  return value;
}

/** Passes on a value that is about to become text. */
export function text(value: unknown): unknown {
  if (value !== value) escapeNumber(value as number, AS_TEXT);
  return value;
}

/** Holds a spread's values, so that it is iterated once. */
export function list(...values: unknown[]): unknown[] {
  return values;
}
