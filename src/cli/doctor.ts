import { capabilities } from "../core/carriers/capabilities.js";
import { type Outcome, survey } from "../survey/survey.js";
import { parseOptions, UsageError } from "./usage.js";

export const HELP = `Usage: snan doctor

Measures which trips keep a NaN's payload on this engine and processor, and says what to use where one does not.
`;

function engineName(): string {
  const { bun, deno, node } = process.versions;
  return bun ? `Bun ${bun}` : deno ? `Deno ${deno}` : `Node ${node}`;
}

function row(trip: string, outcome: Outcome, remedy: string): string {
  return `  ${trip.padEnd(47)}${outcome.padEnd(16)}${outcome === "kept" ? "" : `use ${remedy}`}`.trimEnd();
}

export function run(args: string[]): number {
  const { positionals } = parseOptions(args, {});
  if (positionals.length > 0) throw new UsageError("doctor takes no arguments");
  const { numbers } = capabilities();
  const lines = [
    `${engineName()} on ${process.arch}: what happens to a NaN's payload in`,
    "",
    ...survey().map(({ trip, outcome, remedy, isThroughNumber }) =>
      row(trip, outcome, isThroughNumber && !numbers ? "deferAt or deferObject" : remedy),
    ),
    "",
    numbers
      ? "Numbers keep payloads here, so Kind.defer() is exact."
      : "Numbers do not keep payloads here, so Kind.defer() raises UntaggedNaN, with suspects.",
    "Typed array slots and deferred objects are exact everywhere, and a checked helper raises for every NaN.",
  ];
  process.stdout.write(`${lines.join("\n")}\n`);
  return 0;
}
