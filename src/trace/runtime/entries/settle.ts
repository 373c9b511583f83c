// Decides whether a NaN result is a birth, or carries on an operand's tag.
import { numbersKeepPayloads } from "../../../core/carriers/capabilities.js";
import { isObject } from "../../../core/engine/values.js";
import type { Boundary } from "../../../core/exceptions/stack.js";
import { registry } from "../../../core/registry/registry.js";
import type { Site } from "../findings.js";
import { withSignOf } from "../preserve/signs.js";
import { recordBirth, tagOfNumber, wantsDetail } from "../sites/births.js";
import { takeLatestText } from "../sites/latest-text.js";

let numbersKeepTags: boolean | undefined;

const spellsNaN = (operand: unknown): boolean => typeof operand === "string" && operand.startsWith("NaN");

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
    if (tagOfNumber(operand as number)) return withSignOf(operand as number, result);
    inheritsNaN = true;
  }
  const handedOn = operands.some(spellsNaN) ? takeLatestText() : undefined;
  if (handedOn !== undefined) return withSignOf(handedOn, result);
  // An object's `valueOf` can hand over a tag too.
  if (operands.some(isObject) && tagOfNumber(result)) return result;
  // Where numbers carry no tag, every later operation on a NaN would pass for a birth.
  numbersKeepTags ??= numbersKeepPayloads();
  if (inheritsNaN && !numbersKeepTags) return result;
  recordBirth(site, operands, boundary, note && wantsDetail(site) ? { infinityNote: note() } : undefined);
  return withSignOf(registry().core.float[0], result);
}
