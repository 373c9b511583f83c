// Turns this thread's sites into plain records for a report.

import { describe } from "../../../core/engine/describe.js";
import { framesOf } from "../../../core/exceptions/stack.js";
import { parseStack, textOfStack } from "../../model/frames.js";
import { isUsersFrame } from "../../model/owners.js";
import { expressionText, operandTexts, type SiteRecord, type TraceRecord } from "../../model/records.js";
import type { Sample, Site } from "../findings.js";
import { collectBirths, findings } from "../findings.js";
import { host } from "../host.js";
import { foreignBitsOf } from "./foreign-bits.js";

/** A stack is kept to this many frames from each end. */
const MAX_FRAMES = 200;

const CAME_WITH_DATA = "the NaN came in with the data";

const isInstruction = ({ place }: Site): boolean => place.offset !== undefined;

function insideNote({ place, traits: { innerOperation } }: Site, operands: readonly unknown[]): string | [] {
  if (!innerOperation) return [];
  const inner = expressionText(innerOperation, operandTexts(operands));
  return `The call's arguments were not seen. Inside it, the NaN came from ${inner} at ${place.inside}`;
}

/** Never wrong: an operation that only passed a NaN on must not pass for its birth. */
export function notesOf(site: Site, { details: operands, context }: Sample): readonly string[] {
  const notes = [insideNote(site, operands), context?.notes ?? [], site.traits.note ?? []].flat();
  if (!operands.some(Number.isNaN)) return notes;
  const foreign = foreignBitsOf(operands.find(Number.isNaN) as number);
  if (foreign) return [`An operand was already NaN, with ${foreign}`, ...notes];
  const cause = isInstruction(site)
    ? "it came in with the data, as an input, a constant or a value whose tag was dropped"
    : "untraced code made it, or its tag was dropped";
  return [`An operand was already NaN, with no tag: ${cause}`, ...notes];
}

/** Those that are not finite numbers; failing that all, as in `0 / 0`. */
function culpritsOf({ traits: { quotes = [] } }: Site, operands: readonly unknown[]): string[] {
  if (quotes.length !== operands.length) return [];
  const isOdd = (operand: unknown): boolean => !Number.isFinite(operand);
  const hasOdd = operands.some(isOdd);
  return quotes.flatMap((quote, i) => {
    const value = describe(operands[i]);
    return quote && quote !== value && (!hasOdd || isOdd(operands[i])) ? [`${quote} is ${value}`] : [];
  });
}

function bounded(stack: string | undefined): string | undefined {
  const frames = parseStack(stack).filter(
    ({ text }, i, all) => i < 2 || text !== all[i - 1].text || text !== all[i - 2].text,
  );
  const firstOwn = frames.findIndex(isUsersFrame);
  const kept = frames.filter((_, i) => i < MAX_FRAMES || i === firstOwn || i >= frames.length - MAX_FRAMES);
  return stack && textOfStack(kept);
}

export function recordOf(site: Site): SiteRecord {
  const { place, kind, count, time, lastTime, status, uses, isSameValue, expected, testOutcome } = site;
  const { generatedFile, generatedAt, enclosing, source, form, isConstant, isOfConstants, exception } =
    site.traits;
  const { details, context } = site.shown as Sample;
  const own = framesOf(context);
  // Only the first birth's stack is whole.
  const reachesUser = parseStack(own).some(isUsersFrame);
  const stack = reachesUser || !site.first?.context ? own : framesOf(site.first.context);
  const passesOn = details.some(Number.isNaN);
  const isData = passesOn && isInstruction(site);
  // All that a module's data brought in is one finding.
  const cause = isData
    ? `data of ${generatedFile}`
    : (context?.suspect ?? site.first?.context?.suspect ?? "");
  return {
    type: "site",
    ...{ place, generatedFile, generatedAt, enclosing, source, form, isConstant, isOfConstants, exception },
    ...{ count, time, lastTime, status, uses: [...uses], isSameValue, expected, testOutcome },
    tag: exception ? 0 : (kind?.lease?.tag ?? 0),
    operands: place.inside ? [] : operandTexts(details),
    culprits: isData ? [CAME_WITH_DATA] : [...new Set(culpritsOf(site, details))],
    passesOn: passesOn ? cause : undefined,
    notes: notesOf(site, { details, context }),
    infinityNote: context?.infinityNote,
    stack: bounded(stack),
    isStackOfFirst: stack !== own,
    isUnderTest: host.runsTests || undefined,
    testedIn: site.testedIn && [...site.testedIn],
    tests: site.tests && [...site.tests],
  };
}

export function recordsBesideSites(): TraceRecord[] {
  return [
    ...findings.strays.values(),
    ...findings.gaps.values(),
    ...findings.infinities.values(),
    ...(findings.crash ? [findings.crash] : []),
  ];
}

export function localRecords(): TraceRecord[] {
  collectBirths();
  const born = [...findings.sites.values()].filter(({ shown }) => shown);
  return [...born.map(recordOf), ...recordsBesideSites()];
}
