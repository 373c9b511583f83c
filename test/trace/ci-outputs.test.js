import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { watchFacts } from "../../src/hosts/node/reporting/live.js";
import { withoutCommands } from "../../src/trace/report/annotations.js";
import { scratchFolder } from "../support/process.js";
import { snan } from "../support/trace.js";

const PROGRAM = `const price = "50% {0} [a](1) ##[error]\\n::stop" * 2;
console.log(price);
console.log(exports.a - 1); // snan-ignore
`;

test("SARIF and annotations have paths from the checkout's top, and users' text stays text", () => {
  const top = scratchFolder({ "app/a, b.cjs": PROGRAM });
  const env = { ...process.env, GITHUB_ACTIONS: "true", GITHUB_WORKSPACE: top };
  const { stdout, stderr } = snan(["run", "--sarif", "../out", "a, b.cjs"], { cwd: join(top, "app"), env });
  expect(stdout).toBe("NaN\nNaN\n");
  expect(stderr).not.toContain("##[");
  expect(stderr.match(/^\s*::.*/gm)).toEqual([
    expect.stringMatching(/^::error file=app\/a%2C b\.cjs,line=1,col=\d+,title=NaN::NaN from "50%25 /),
  ]);

  const text = readFileSync(join(top, "out"), "utf8");
  expect(text).not.toContain(top);
  const [fact, accepted] = JSON.parse(text).runs[0].results;
  expect(fact.message.text).toContain("{{0}} \\[a\\](1)");
  expect(fact.locations[0].physicalLocation).toMatchObject({
    artifactLocation: { uri: "app/a%2C%20b.cjs" },
    region: { startLine: 1 },
  });
  const steps = fact.codeFlows[0].threadFlows[0].locations;
  expect(steps.map(({ location }) => location.physicalLocation.region.startLine)).toEqual([1, 2]);
  expect([fact.suppressions, accepted.suppressions]).toEqual([[], [{ kind: "inSource" }]]);
});

test("no line of a report can be read as a workflow command", () => {
  expect(withoutCommands("a::b\n  ::error::x ###[group]")).toBe("a::b\n  \\u003a:error::x ##\\u0023[group]");
});

test("under CI, a server's fact is previewed once, and a test's never", () => {
  vi.useFakeTimers().stubEnv("CI", "true");
  onTestFinished(() => vi.useRealTimers().unstubAllEnvs());
  const sites = [true, undefined].map((isUnderTest, line) => ({
    place: { file: "a.js", line, column: 1, operation: "/" },
    uses: [{ verdict: "fact", isUnderTest }],
  }));
  const show = vi.fn();
  const stop = watchFacts(() => sites, show);
  vi.advanceTimersByTime(60_000);
  stop();
  expect(show.mock.calls).toEqual([[[sites[1]]]]);
});
