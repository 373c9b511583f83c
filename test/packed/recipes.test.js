// Runs the recipes' commands as they are written, in a project whose passing test hides a NaN.
import { readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect, inject, test } from "vitest";
import { output, run, scratchFolder } from "../support/process.js";
import { filesOfRecipe, RECIPES } from "./doc-blocks.js";
import { OFFLINE } from "./toolchains.js";

const LABEL = 'exports.label = (sum, count) => "Average: " + sum / count;\n';
const IMPORTS = {
  jest: "",
  vitest: 'import { test } from "vitest";',
  node: 'const { test } = require("node:test");',
};

function project(runner) {
  const spec = `${IMPORTS[runner]} const { label } = require("./label.js"); test("labels", () => void label(0, 0));`;
  const files = { "label.js": LABEL, "label.test.js": spec };
  const cwd = scratchFolder(
    { "package.json": '{ "scripts": { "test": "node --test" } }', ...files },
    inject("project"),
  );
  const bins = ["project", "installed"].map((name) => join(inject(name), "node_modules/.bin"));
  const env = { ...OFFLINE, PATH: [...bins, OFFLINE.PATH].join(delimiter), CI: "true" };
  return { cwd, shell: (command) => run("sh", ["-c", `exec 2>&1; ${command}`], { cwd, env }) };
}

const commandsOf = (heading) => RECIPES[heading][0].code.trim().split("\n");
const FAILED = { status: 1, stdout: expect.stringContaining("NaN from 0 / 0 at label.js:1:") };

test.each(["Jest", "Vitest", "Coverage"].flatMap(commandsOf))("%s fails on the NaN alone", (command) => {
  const { cwd, shell } = project(command.match(/jest|vitest|node/)[0]);
  expect(shell(command)).toMatchObject(FAILED);
  writeFileSync(join(cwd, "label.js"), LABEL.replace("/ count", "/ (count || 1)"));
  const { status, stdout } = shell(command);
  expect([status, /label\.js +\| +100/.test(stdout)], stdout).toEqual([0, /coverage|c8/.test(command)]);
});

test("a shard fails until it has extended the baseline", () => {
  const { cwd, shell } = project("jest");
  const [extend, check, attributes] = commandsOf("Shards");
  expect(shell(check)).toMatchObject(FAILED);
  for (const command of [extend, check, attributes, "git init -q"])
    expect(shell(command)).toMatchObject({ status: 0 });
  expect(shell("git check-attr merge snan-baseline.json").stdout).toContain("union");
  expect(readFileSync(join(cwd, "snan-baseline.json"), "utf8")).toContain("sum / count");
});

test("the workflow's run writes the file that it uploads", () => {
  const { cwd, shell } = project("node");
  const [{ code }] = RECIPES["GitHub Actions"];
  expect(shell(code.match(/run: (npx .*)/)[1])).toMatchObject(FAILED);
  const sarif = JSON.parse(readFileSync(join(cwd, code.match(/sarif_file: (.*)/)[1]), "utf8"));
  expect(sarif.runs[0].results).toHaveLength(1);
});

test("Sentry gets the details, and the origin apart from the use", () => {
  const main = `import * as Sentry from "@sentry/node";
    import { checked, collecting, defineException, unwrap } from "snan";
    import { options } from "./sentry.js";

    const events = [];
    const send = async ([, items]) => void events.push(...items.filter(([{ type }]) => type === "event").map(([, event]) => event));
    Sentry.init({ ...options, dsn: "http://key@127.0.0.1/1", transport: () => ({ send, flush: async () => true }) });

    const NoPrice = defineException("NoPrice", "no price");
    function lookUp(sku) { return NoPrice.defer({ item: { codes: { sku } } }, { cause: new Error("offline") }); }
    function charge(total) { unwrap(total); }
    const attempts = [() => charge(collecting.add(lookUp("tea"), lookUp("mace"))), () => checked.div(1, 0), () => charge(NaN), () => null.x];
    for (const attempt of attempts) try { attempt(); } catch (error) { Sentry.captureException(error); }
    await Sentry.flush();
    const names = ({ stacktrace }) => stacktrace.frames.map((frame) => frame.function).filter((name) => /lookUp|charge/.test(name));
    const shown = ({ exception, contexts }) => ({ stacks: exception.values.map((one) => [one.value, ...names(one)]), snan: contexts.snan });
    console.log(JSON.stringify(Object.fromEntries(events.map((event) => [event.exception.values.at(-1).type, shown(event)]))));`;
  const cwd = scratchFolder({ ...filesOfRecipe("Sentry"), "main.js": main }, inject("project"));
  const events = JSON.parse(output(process.execPath, ["main.js"], { cwd }));
  const details = (sku) => ({ details: { item: { codes: { sku } } } });
  expect(events.NoPrice).toMatchObject({
    stacks: [
      ["offline", "lookUp"],
      ["It was deferred here", "lookUp"],
      ["no price", "charge"],
    ],
    snan: { ...details("tea"), others: [details("mace")] },
  });
  expect(events.DivisionByZero).toMatchObject({
    stacks: [["div(1, 0) is exactly infinite"]],
    snan: { details: { operands: [1, 0] } },
  });
  expect(JSON.stringify(events.UntaggedNaN)).not.toContain("mace");
  expect(events.TypeError.snan).toBeUndefined();
});
