// Each rule of the verdicts, as a table of plain records.
import { describe, expect, test } from "vitest";
import { fateOf } from "../../../src/trace/model/events.js";
import { judge } from "../../../src/trace/verdicts/judge.js";

const OWN = "/app/a.js";
const PACKAGE = "/app/node_modules/dep/index.js";
const spot = (file, line = 5, column = 1) => ({ file, line, column });
const use = (fields) => ({ ...spot(OWN), kind: "compared", time: 2, ...fields });
const printed = (fields) => use({ kind: "printed", ...fields });
const failed = (fields) => use({ kind: "assertion", ...fields });

function site(uses, { file = OWN, line = 1, ...fields } = {}) {
  const status = uses.some((one) => fateOf(one) === "escaped")
    ? "escaped"
    : uses.length > 0
      ? "used"
      : "unseen";
  const place = { ...spot(file, line), operation: "/" };
  return { type: "site", place, tag: line, count: 1, time: line, lastTime: line, status, uses, ...fields };
}

const crash = (spots, functions = []) => ({ type: "crash", spots, functions });
const FAILURE = { type: "failure", how: "ended with exit code 1" };
const UNDER_TEST = { isUnderTest: true };
const LITERAL = { isConstant: true };
const QUOTED = { kind: "text", refusal: { from: spot(OWN, 4, 3), to: spot(OWN, 6, 9) } };
const tested = (...testedIn) => site([], { status: "tested", testedIn });

const CASES = {
  escaped: [
    ["in the user's file", [site([printed()])], "fact"],
    ["within a package", [site([printed(spot(PACKAGE))], { file: PACKAGE })], "fact"],
    ["never seen again", [site([])], "harmless"],
  ],
  usedByUser: [
    ["born in a package", [site([use()], { file: PACKAGE })], "fact"],
    ["used in a package", [site([use(spot(PACKAGE))])], "fact"],
    ["both in a package", [site([use(spot(PACKAGE))], { file: PACKAGE })], "harmless"],
  ],
  untagged: [
    ["a guess", [site([printed({ isGuess: true })], { status: "suspected" })], "suspect"],
    ["a guess beside a fact", [site([printed({ isGuess: true }), use()])], "fact"],
  ],
  literalInTest: [
    ["used and printed", [site([use(UNDER_TEST), printed(UNDER_TEST)], LITERAL)], "harmless"],
    ["in no test run", [site([use()], LITERAL)], "fact"],
    [
      "also in a process with no tests",
      [site([use(UNDER_TEST)], LITERAL), site([printed()], LITERAL)],
      "fact",
    ],
    ["an assertion failed on it", [site([use(UNDER_TEST), failed(UNDER_TEST)], LITERAL)], "fact"],
    ["computed", [site([use(UNDER_TEST)])], "fact"],
    [
      "before another test failed",
      [site([use(UNDER_TEST)], { ...LITERAL, ...UNDER_TEST }), FAILURE],
      "harmless",
    ],
  ],
  paddingInTest: [
    ["in a test run", [site([use({ ...UNDER_TEST, kind: "padded" })])], "harmless"],
    ["in no test run", [site([use({ kind: "padded" })])], "fact"],
    ["another integer", [site([use({ ...UNDER_TEST, kind: "integer" })])], "fact"],
  ],
  quotedInRefusal: [
    ["caught", [site([printed(QUOTED)])], "harmless"],
    ["not caught", [site([printed(QUOTED)]), crash([spot(PACKAGE), spot(OWN, 5)])], "fact"],
    ["a crash elsewhere", [site([printed(QUOTED)]), crash([spot(OWN, 6, 10)]), FAILURE], "harmless"],
    ["a crash with no stack", [site([printed(QUOTED)]), crash([])], "fact"],
    ["also printed", [site([printed(QUOTED), printed(spot(OWN, 9))])], "fact"],
  ],
  usedWhereItThrew: [
    [
      "that line",
      [site([use(spot(PACKAGE))], { file: PACKAGE }), crash([spot(PACKAGE, 5, 30)]), FAILURE],
      "fact",
    ],
    [
      "far along a minified line",
      [site([use(spot(PACKAGE))], { file: PACKAGE }), crash([spot(PACKAGE, 5, 900)]), FAILURE],
      "suspect",
    ],
    [
      "a caller's line",
      [site([use(spot(PACKAGE))], { file: PACKAGE }), crash([spot(OWN), spot(PACKAGE)]), FAILURE],
      "suspect",
    ],
  ],
  lastBeforeFailure: [
    ["never seen again", [site([]), FAILURE], "suspect"],
    ["made after the failure", [site([]), { ...FAILURE, time: 0 }], "harmless"],
    ["a package's constant", [site([], { file: PACKAGE, ...LITERAL }), FAILURE], "harmless"],
    ["tested by the function that crashed", [tested("f"), crash([], ["g", "f"]), FAILURE], "suspect"],
    ["tested by another", [tested("f"), crash([], ["g"]), FAILURE], "harmless"],
    ["tested and replaced", [tested(), crash([], ["f"]), FAILURE], "harmless"],
    ["tested, with no fatal error", [tested("f"), FAILURE], "harmless"],
    ["another entry explains the failure", [site([]), site([failed()], { line: 2 }), FAILURE], "harmless"],
  ],
};

describe.each(Object.entries(CASES))("%s", (_rule, cases) => {
  test.each(cases)("%s", (_name, records, verdict) => {
    expect(judge(records).find(({ place }) => place.line === 1).verdict).toBe(verdict);
  });
});

test("an accepted use does not hide another, however many there are", () => {
  const uses = Array.from({ length: 20 }, (_, i) => printed(spot(OWN, 10 + i)));
  const baseline = { accepts: (_site, { kind }) => kind === "printed", withNearMisses: (sites) => sites };
  const [judged] = judge([site([...uses, use()])], { baseline });
  expect([judged.verdict, judged.uses[0].kind]).toEqual(["fact", "compared"]);
});
