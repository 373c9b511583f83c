// Where rewritten code goes when an expression's value is not finite: finds the step that is to blame.
import { numbersKeepPayloads } from "../../core/carriers/capabilities.js";
import type { Boundary } from "../../core/exceptions/stack.js";
import { registry } from "../../core/registry/registry.js";
import { isObject } from "../../engine/values.js";
import type { Formula, Step } from "../js/table.js";
import { recordBirth, tagOfNumber, wantsDetail } from "./birth.js";
import { settleDate } from "./dates.js";
import { AS_TEXT } from "./events.js";
import { type Event, noteNumber } from "./fate.js";
import { infinityNote, rememberInfinity } from "./infinities.js";
import { Operation } from "./operation.js";
import { spotOf } from "./paths.js";
import { type Handler, sightingHandler } from "./sightings.js";
import type { Site } from "./state.js";

let keepsPayloads: boolean | undefined;

function isInfinite(value: unknown): boolean {
  return value === Infinity || value === -Infinity;
}

/** The tagged NaN that an operation should give for these operands, which may be a new birth. */
export function settleNaN(
  site: Site,
  operands: unknown[],
  result: number,
  boundary: Boundary,
  note?: () => string | undefined,
): number {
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
  recordBirth(site, operands, boundary, wantsDetail(site) ? note?.() : undefined);
  return registry().core.float[0];
}

/** The handler takes every operand and result of one expression, and returns its value, tagged if it is NaN. */
export function formulaHandler(formula: Formula, files: readonly string[]): Handler {
  const [, steps, text, , then] = formula;
  const operations = steps.map((step) => new Operation(step, formula, files));
  const joins = steps.map(([, at]: Step): Event => ({ ...AS_TEXT, at: spotOf(at, files) }));
  const sequel = then && sightingHandler(then, files);

  return (values, boundary) => {
    /** The sites that made an infinity here, by the index of the result. */
    let makers: Site[] | undefined;
    let value: unknown;
    for (let i = 0; i < operations.length; i++) {
      const operation = operations[i];
      value = values[operation.result];
      const isDate = operation.name === "new Date";
      if (value === value && typeof value !== "string" && !isInfinite(value) && !isDate) continue;
      const site = operation.siteFor(values);
      if (!site) continue;
      const operands = operation.operandsIn(values);
      if (isDate) {
        settleDate(site, operands, value, boundary);
      } else if (value !== value) {
        const position = operands.findIndex(isInfinite);
        const maker = makers?.[operation.operands[position] as number];
        const note =
          position < 0
            ? undefined
            : () => infinityNote(operands[position] as number, site, maker, site.traits.quotes?.[position]);
        value = values[operation.result] = settleNaN(site, operands, value as number, boundary, note);
      } else if (typeof value === "string") {
        for (const operand of operands)
          if (operand !== operand) noteNumber(operand as number, joins[i], boundary);
      } else if (operands.length > 0 && operands.every(Number.isFinite)) {
        rememberInfinity(site, value as number, operands, text);
        makers ??= [];
        makers[operation.result] = site;
      }
    }
    return sequel && value !== value ? sequel(value as number, values, boundary) : value;
  };
}
