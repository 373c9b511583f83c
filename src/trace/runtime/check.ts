// Where rewritten code goes when an expression's value is not finite: finds the step that is to blame.
import { numbersKeepPayloads } from "../../core/carriers/capabilities.js";
import type { Boundary } from "../../core/exceptions/stack.js";
import { failureKind } from "../../core/helpers/failure.js";
import { registry } from "../../core/registry/registry.js";
import { isObject } from "../../engine/values.js";
import type { Formula, Operand, Step } from "../js/table.js";
import { recordBirth, siteAt, tagOfNumber, wantsDetail } from "./birth.js";
import { escapeNumber } from "./escape.js";
import { AS_TEXT } from "./observers.js";
import { placeText } from "./records.js";
import { type Site, state } from "./state.js";

interface Operation {
  readonly site: Site;
  readonly result: number;
  readonly operands: readonly Operand[];
  readonly callee: number | undefined;
}

interface MadeInfinity {
  readonly site: Site;
  readonly operands: readonly unknown[];
}

/** The latest infinity of each sign made from finite operands. It has no payload to follow. */
const latestInfinity = new Map<unknown, MadeInfinity>();
/** The steps of the expression in hand that made an infinity themselves. */
const madeHere = new Set<Operation>();
let keepsPayloads: boolean | undefined;

function operationOf([operation, at, result, operands, callee]: Step, files: readonly string[]): Operation {
  const [file, line, column, ...generatedAt] = at as number[];
  const site = siteAt(
    { file: files[file], line, column, operation },
    { generatedFile: files[0], generatedAt },
  );
  return { site, result, operands, callee };
}

/** `callee` held `Math`, `Number` or the function, and not a namesake. */
function callsBuiltIn({ site }: Operation, callee: unknown): boolean {
  const name = state.builtIns.get(callee as object);
  const { operation } = site.place;
  return name === operation || name === (operation.startsWith("Math.") ? "Math" : "Number");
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

function settleNaN(operation: Operation, operands: unknown[], result: number, boundary: Boundary): number {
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
  recordBirth(operation.site, operands, boundary, note);
  return registry().core.float[0];
}

/** Takes every operand and result of one expression, and returns its value, tagged if it is NaN. */
function check(operations: readonly Operation[], values: unknown[], boundary: Boundary): unknown {
  if (madeHere.size > 0) madeHere.clear();
  let value: unknown;
  for (const operation of operations) {
    value = values[operation.result];
    if (value === value && typeof value !== "string" && !isInfinite(value)) continue;
    if (operation.callee !== undefined && !callsBuiltIn(operation, values[operation.callee])) continue;
    const operands = operandValues(operation, values);
    if (value !== value) {
      value = values[operation.result] = settleNaN(operation, operands, value as number, boundary);
    } else if (typeof value === "string") {
      for (const operand of operands) if (operand !== operand) escapeNumber(operand as number, AS_TEXT);
    } else if (operands.length > 0 && operands.every(Number.isFinite)) {
      latestInfinity.set(value, { site: operation.site, operands });
      madeHere.add(operation);
    }
  }
  return value;
}

export function formulaHandler(
  [, steps]: Formula,
  files: readonly string[],
): (values: unknown[], boundary: Boundary) => unknown {
  const operations = steps.map((step) => operationOf(step, files));
  return (values, boundary) => check(operations, values, boundary);
}
