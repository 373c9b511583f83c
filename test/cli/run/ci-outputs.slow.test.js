import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { watchFacts } from "../../../src/hosts/node/reporting/live.js";
import { withoutCommands } from "../../../src/trace/report/annotations.js";
import { toSarif } from "../../../src/trace/report/sarif.js";
import { scratchFolder } from "../../support/process.js";
import { snan } from "../../support/trace.js";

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
  const [fact, ...accepted] = JSON.parse(text).runs[0].results;
  expect(fact.message.text).toContain("{{0}} \\[a\\](1)");
  expect(fact.locations[0].physicalLocation).toMatchObject({
    artifactLocation: { uri: "app/a%2C%20b.cjs" },
    region: { startLine: 1 },
  });
  const steps = fact.codeFlows[0].threadFlows[0].locations;
  expect(steps.map(({ location }) => location.physicalLocation.region.startLine)).toEqual([1, 2]);
  expect(accepted).toEqual([]);
});

test("SARIF has what GitHub requires, and shows a package's birth at the user's line", () => {
  const top = scratchFolder({
    ".git/HEAD": "",
    "app/node_modules/dep/index.js": "exports.half = (x) => x / 2;\nexports.label = (x) => x * 2 + 'px';",
    "app/a.cjs": 'const dep = require("dep");\nconsole.log(dep.half());\ndep.label();',
  });
  const env = { ...process.env, GITHUB_WORKSPACE: "" };
  snan(["run", "--sarif", "../out", "a.cjs"], { cwd: join(top, "app"), env });
  const [{ results, tool }] = JSON.parse(readFileSync(join(top, "out"), "utf8")).runs;
  const column = expect.any(Number);
  expect(results.map(({ locations: [{ physicalLocation }] }) => physicalLocation)).toMatchObject(
    [2, 3].map((line) => ({
      artifactLocation: { uri: "app/a.cjs" },
      region: { startLine: line, endLine: line, startColumn: column, endColumn: column },
    })),
  );
  const text = { text: expect.any(String) };
  expect(tool.driver.rules).toMatchObject(Array(2).fill({ fullDescription: text, help: text }));
});

test("SARIF holds no more results than GitHub keeps, and says so", () => {
  const use = { file: "/a.js", line: 1, column: 1, kind: "printed", time: 1 };
  const sites = Array.from({ length: 5003 }, (_, line) => ({
    ...{
      type: "site",
      status: "escaped",
      count: 1,
      time: 1,
      uses: [use],
      operands: ["0", "0"],
      culprits: [],
    },
    place: { file: "/a.js", line: line + 1, column: 1, operation: "/" },
  }));
  const [run] = toSarif(sites, { shorten: String }, String).runs;
  expect(run.results).toHaveLength(5000);
  expect(run.invocations[0].toolExecutionNotifications[0].message.text).toMatch(/^3 more findings/);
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
