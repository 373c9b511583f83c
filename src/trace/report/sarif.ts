// Writes the findings as SARIF 2.1.0, which code scanning services and editors read.

import { counted, printable } from "../../terminal/text.js";
import type { Spot, TraceRecord } from "../model/records.js";
import type { Namer } from "../verdicts/baseline.js";
import { judge } from "../verdicts/judge.js";
import { isShownInFull, type JudgedSite, REPORTED_USES } from "../verdicts/rule.js";
import { spotInRepository } from "./annotations.js";
import type { Presentation } from "./entry.js";
import { gapLines, hasLoss } from "./gaps.js";
import { birthText, sentenceOf, useText } from "./sentence.js";

const SCHEMA = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";
/** GitHub keeps no more of a run. */
const MAX_RESULTS = 5000;
const HELP =
  'Mend the operand that the message names, or test for the NaN. If it is meant, write "// snan-ignore: reason" on the line where it is born or used.';
const FACT = {
  id: "nan",
  level: "error",
  short: "A NaN escaped or was used.",
  full: "An operation made a NaN, which then decided something or left the calculation, as text, JSON or a page's value. The code flow leads from its birth to its uses.",
};
const SUSPECT = {
  id: "suspected-nan",
  level: "warning",
  short: "A guess: a NaN may have escaped or been used.",
  full: "A NaN with no tag was used, or the program failed, and this is the likeliest birth. It is a guess.",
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
      // GitHub requires all four. The region is the character at the place.
      region: {
        startLine: line || 1,
        startColumn: column || 1,
        endLine: line || 1,
        endColumn: (column || 1) + 1,
      },
    },
  };
}

function resultOf(site: JudgedSite, host: Presentation, nameOf: Namer): object {
  const uses = site.uses.filter(isShownInFull);
  const { id, level } = site.verdict === "suspect" ? SUSPECT : FACT;
  const step = (spot: Spot, text: string): object => ({
    location: { ...locationOf(spot, nameOf), message: messageOf(text) },
  });
  const steps = uses
    .slice(0, REPORTED_USES)
    .sort((a, b) => a.time - b.time)
    .map((use) => step(use, useText(use)));
  return {
    ruleId: id,
    level,
    message: messageOf(sentenceOf(site, nameOf)),
    locations: [locationOf(spotInRepository(site, host), nameOf)],
    codeFlows: [{ threadFlows: [{ locations: [step(site.place, birthText(site)), ...steps] }] }],
    occurrenceCount: Math.max(1, site.count),
  };
}

/** Accepted findings are left out, since GitHub would open an alert even for one that is marked as suppressed. */
export function toSarif(records: readonly TraceRecord[], host: Presentation, nameOf: Namer): object {
  const rules = [FACT, SUSPECT].map(({ id, level, short, full }) => ({
    id,
    shortDescription: { text: short },
    fullDescription: { text: full },
    help: { text: HELP },
    defaultConfiguration: { level },
  }));
  const sites = judge(records, host).filter(isShownInFull);
  const over = sites.length - MAX_RESULTS;
  // What ran untraced must not pass for clean.
  const notices = [
    ...gapLines(records, host.shorten),
    ...(over > 0
      ? [`${counted(over, "more finding")} did not fit in this file; --json lists them all.`]
      : []),
  ];
  const toolExecutionNotifications = notices.map((line) => ({ level: "warning", message: messageOf(line) }));
  const run = {
    tool: { driver: { name: "snan", rules } },
    invocations: [{ executionSuccessful: !hasLoss(records), toolExecutionNotifications }],
    columnKind: "utf16CodeUnits",
    results: sites.slice(0, MAX_RESULTS).map((site) => resultOf(site, host, nameOf)),
  };
  return { $schema: SCHEMA, version: "2.1.0", runs: [run] };
}
