// Writes the findings as SARIF 2.1.0, which code scanning services and editors read.
import type { Spot, TraceRecord } from "../model/records.js";
import { judge } from "../verdicts/judge.js";
import { type Acceptance, type JudgedSite, REPORTED_USES } from "../verdicts/rule.js";
import { gapLines, hasLoss } from "./gaps.js";
import { birthText, sentenceOf, useText } from "./sentence.js";
import { printable } from "./text.js";

type Namer = (file: string) => string;

const SCHEMA = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";
const FACT = { id: "nan", level: "error", text: "A NaN escaped or was used." };
const SUSPECT = {
  id: "suspected-nan",
  level: "warning",
  text: "A guess: a NaN may have escaped or been used.",
};

/** In a message, braces make a placeholder and `[text](target)` a link. */
function messageOf(text: string): { text: string } {
  const plain = printable(text).replace(/[{}]/g, "$&$&");
  return { text: plain.includes("](") ? plain.replace(/[\\[\]]/g, "\\$&") : plain };
}

function locationOf({ file, line, column }: Spot, nameOf: Namer): object {
  // A lone surrogate has no encoding.
  const parts = nameOf(file)
    .replace(/\p{Cs}/gu, "\ufffd")
    .split("/");
  const uri = parts.filter(Boolean).map(encodeURIComponent).join("/");
  return {
    physicalLocation: {
      artifactLocation: { uri, uriBaseId: "%SRCROOT%" },
      region: line ? { startLine: line, startColumn: column || undefined } : undefined,
    },
  };
}

function resultOf(site: JudgedSite, acceptance: Acceptance, nameOf: Namer): object {
  const uses = site.uses.filter(({ verdict }) => verdict !== "harmless");
  const isGuess = site.verdict === "suspect" || uses.every((use) => use.isGuess);
  const { id, level } = isGuess ? SUSPECT : FACT;
  const step = (spot: Spot, text: string): object => ({
    location: { ...locationOf(spot, nameOf), message: messageOf(text) },
  });
  const steps = uses
    .slice(0, REPORTED_USES)
    .sort((a, b) => a.time - b.time)
    .map((use) => step(use, useText(use)));
  const kind = uses.some((use) => acceptance.isInBaseline?.(site, use)) ? "external" : "inSource";
  return {
    ruleId: id,
    level,
    message: messageOf(sentenceOf(site, nameOf)),
    locations: [locationOf(site.place, nameOf)],
    codeFlows: [{ threadFlows: [{ locations: [step(site.place, birthText(site)), ...steps] }] }],
    occurrenceCount: Math.max(1, site.count),
    suppressions: site.verdict === "accepted" ? [{ kind }] : [],
  };
}

export function toSarif(
  records: readonly TraceRecord[],
  host: Acceptance & { shorten(text: string): string },
  nameOf: Namer,
): object {
  const rules = [FACT, SUSPECT].map(({ id, level, text }) => ({
    id,
    shortDescription: { text },
    defaultConfiguration: { level },
  }));
  // What ran untraced must not pass for clean.
  const toolExecutionNotifications = gapLines(records, host.shorten).map((line) => ({
    level: "warning",
    message: messageOf(line),
  }));
  const run = {
    tool: { driver: { name: "snan", rules } },
    invocations: [{ executionSuccessful: !hasLoss(records), toolExecutionNotifications }],
    columnKind: "utf16CodeUnits",
    results: judge(records, host)
      .filter(({ verdict }) => verdict !== "harmless")
      .map((site) => resultOf(site, host, nameOf)),
  };
  return { $schema: SCHEMA, version: "2.1.0", runs: [run] };
}
