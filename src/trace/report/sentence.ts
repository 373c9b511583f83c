// Words a finding in one line, for tools that show it beside the code.

import { printable } from "../../terminal/text.js";
import { fateOf, wordsOf } from "../model/events.js";
import { spotText, titleOf, type Use } from "../model/records.js";
import type { JudgedSite } from "../verdicts/rule.js";

export function birthText(site: JudgedSite): string {
  return `NaN from ${titleOf(site)}`;
}

export function useText(use: Use): string {
  if (use.isGuess) return `A guess, from a NaN with no tag: ${wordsOf(use)}`;
  return `${fateOf(use) === "used" ? "Used" : "Escaped"}: ${wordsOf(use)}`;
}

export function sentenceOf(site: JudgedSite, nameOf: (file: string) => string): string {
  const { place, culprits, failure, uses, tests } = site;
  const at = (spot: Use | typeof place): string => spotText({ ...spot, file: nameOf(spot.file) });
  const parts = [
    `${birthText(site)} at ${at(place)}`,
    culprits.join(", "),
    failure && `A guess: it is among the last NaNs before the program ${failure}`,
    uses[0] && `${useText(uses[0])} at ${at(uses[0])}`,
    tests?.[0] && `In the test ${tests[0]}`,
  ];
  return printable(`${parts.filter(Boolean).join(". ")}.`);
}
