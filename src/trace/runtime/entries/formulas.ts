// Handles an expression whose value is not finite: it finds the operation to blame, and tags a new NaN.

import { isObject } from "../../../core/engine/values.js";
import { type Formula, type Step, SURROUNDING_LENGTH, type Surroundings } from "../../js/table.js";
import { settleDate } from "../preserve/dates.js";
import { AS_TEXT } from "../sites/events.js";
import { type Event, noteNumber } from "../sites/fates.js";
import { infinityNote, isInfinite, type Made, rememberInfinity } from "../sites/infinities.js";
import { noteInfinity } from "../sites/infinity-uses.js";
import type { Files, Handler } from "./handler.js";
import { infinityUseHandler } from "./infinities.js";
import { useHandler } from "./operands.js";
import { settleNaN } from "./settle.js";
import { Operation } from "./steps.js";
import { spotOf } from "./value-paths.js";

/** The last expression whose value was infinite. A call's argument is checked on its own, just before the call. */
let latest: { text: string; files: readonly string[]; maker: Made | undefined } | undefined;

/** These can make an infinity of moderate numbers. */
const GROWS = /^([*/]|\*\*|Math\.(pow|exp|expm1|cosh|sinh))$/;

/** The text around a NaN that one step joins to a string, once the later steps have added theirs. */
function surroundingsOf(
  steps: readonly Step[],
  first: number,
  side: number,
  values: readonly unknown[],
): Surroundings {
  let slot = steps[first][2];
  let text = values[slot] as string;
  let index = side === 0 ? 0 : text.length - "NaN".length;
  for (const [name, , result, operands] of steps.slice(first + 1)) {
    const longer = values[result];
    if (name !== "+" || typeof longer !== "string" || !operands.includes(slot)) continue;
    if (operands[1] === slot) index += longer.length - text.length;
    [slot, text] = [result, longer];
  }
  const end = index + "NaN".length;
  return [
    text.slice(Math.max(0, index - SURROUNDING_LENGTH), index),
    text.slice(end, end + SURROUNDING_LENGTH),
  ];
}

/** The source of a step's infinite operands, where the same expression made them all. */
function makerOf(
  { operands: slots }: Operation,
  operands: readonly unknown[],
  makers: readonly Made[],
): Made | undefined {
  const known = slots.flatMap((slot) => (typeof slot === "number" && makers[slot]) || []);
  return known.length === operands.filter(isInfinite).length ? known[0] : undefined;
}

/** The handler takes every operand and result of one expression, and returns its value, tagged if it is NaN. */
export function formulaHandler(formula: Formula, files: Files): Handler {
  const [, steps, text, spans, then] = formula;
  const operations = steps.map((step) => new Operation(step, formula, files));
  const joins = steps.map(([, at]: Step): Event => ({ ...AS_TEXT, at: spotOf(at, files) }));
  const nextUse = then && useHandler(then, files);
  const nextUseOfInfinity = then && infinityUseHandler(then, files);
  // Minifiers write `Infinity` as `1 / 0`.
  const areLiterals = steps.map(([name, , , operands]) => name === "/" && operands.every(Array.isArray));

  return (values, boundary) => {
    /** The sources of each infinity here, by the index of the result. */
    let makers: Made[] | undefined;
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
        const note = () =>
          isInfinite(operands[0]) ? infinityNote(operands[0] as number, site, undefined) : undefined;
        settleDate(site, operands, value, boundary, note);
      } else if (value !== value) {
        const position = operands.findIndex(isInfinite);
        const maker = makers?.[operation.operands[position] as number];
        const note =
          position < 0
            ? undefined
            : () => infinityNote(operands[position] as number, site, maker, site.traits.quotes?.[position]);
        value = values[operation.result] = settleNaN(site, operands, value as number, boundary, note);
      } else if (typeof value === "string") {
        for (let side = 0; side < operands.length; side++) {
          if (isInfinite(operands[side]))
            noteInfinity(
              operands[side] as number,
              joins[i],
              boundary,
              makers?.[operation.operands[side] as number],
            );
          if (operands[side] === operands[side]) continue;
          const surroundings = surroundingsOf(steps, i, side, values);
          noteNumber(operands[side] as number, joins[i], boundary, { surroundings });
        }
      } else if (!GROWS.test(site.place.operation) && operands.some(isObject)) {
        // An object's `valueOf` has most likely handed over an infinity that was made earlier.
      } else if (!operands.some(isInfinite)) {
        makers ??= [];
        makers[operation.result] = rememberInfinity(
          site,
          value as number,
          operands,
          text,
          areLiterals[i] ? undefined : boundary,
        );
      } else if (makers || latest?.maker) {
        makers ??= [];
        for (const slot of operation.name === "call" ? operation.operands : []) {
          if (
            typeof slot !== "number" ||
            !latest?.maker ||
            latest.files !== files.names ||
            !isInfinite(values[slot])
          )
            continue;
          if (text.slice(spans[2 * slot], spans[2 * slot + 1]).includes(latest.text))
            makers[slot] = latest.maker;
        }
        const maker = makerOf(operation, operands, makers);
        if (maker) makers[operation.result] = maker;
      }
    }
    if (isInfinite(value)) {
      latest = { text, files: files.names, maker: makers?.[operations[operations.length - 1].result] };
      nextUseOfInfinity?.(value as number, values, boundary, latest.maker);
    }
    return nextUse && value !== value ? nextUse(value as number, values, boundary) : value;
  };
}
