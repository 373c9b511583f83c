// Six kernels in helpers and in compiled operators, over the bare code. Each kernel of each variant has a
// process or a page to itself, so none shares type feedback.
// ENGINE, FORM and KERNEL choose a part, each by one name or several with commas: `ENGINE=node FORM=uses,object`.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { engineBinary, installEngines } from "../../test/engines/binaries.js";
import { withPage, withServer } from "../../test/engines/browsers.js";
import { bundle, root } from "../../test/support/bundle.js";
import { INPUTS } from "../formulas/inputs.js";
import { FAILURES } from "../formulas/time.js";
import { heading, report } from "../harness.js";
import { compileUnder, MARKERS } from "../markers.js";

const KERNELS = chosen("KERNEL", INPUTS);
// The variants take turns, and each keeps its best time, since the speed of a machine drifts.
const ROUNDS = 3;
const PHASES = { before: "before any failure", after: `after ${FAILURES} failures` };
const read = (name) => readFileSync(join(root, "bench/formulas", name), "utf8");

const inHelpers = (mode) => ({
  label: `${mode} helpers`,
  source: () => read("helpers.js").replace("checked as m", `${mode} as m`),
  target: (kernel) => (kernel === "dot" ? {} : { atMost: 3.5 }),
});

const under = (marker, targets) => ({
  label: marker,
  source: () => compileUnder(marker, read("plain.js"), "plain.js"),
  ...targets,
});

const EVERY_FORMULA = { target: () => ({ atMost: 2 }), meanTarget: { atMost: 1.4 } };

const ofStores = (kernel) => (kernel === "stores" ? { atMost: 1.3 } : {});

const FORMS = {
  helpers: [inHelpers("checked"), inHelpers("deferring")],
  operators: [under(MARKERS.checked, EVERY_FORMULA), under(MARKERS.deferring, EVERY_FORMULA)],
  object: [under(MARKERS.object, EVERY_FORMULA)],
  uses: [under(MARKERS.uses, { target: ofStores, meanTarget: { atMost: 1.1 } })],
  boxed: [under(MARKERS.boxed, { meanTarget: { atMost: 1.3 } })],
  strict: [under(MARKERS.strict, { target: ofStores, meanTarget: { atMost: 1.15 } })],
};

function inProcesses(binary) {
  const call = (...args) => execFileSync(binary, args, { encoding: "utf8" }).trim();
  return (files, use) =>
    use(call("--version"), (variant, kernel) => JSON.parse(call(files[variant].main, kernel)));
}

function inFirefox(files, use) {
  const scripts = Object.values(files).map(({ entry }, i) => [
    `/${i}.js`,
    bundle(`export { default } from ${JSON.stringify(entry)}`),
  ]);
  return withServer(Object.fromEntries(scripts), (url) =>
    withPage("Firefox", async (page, browser) =>
      use(await browser.version(), async (variant, kernel) => {
        await page.goto(url);
        const script = `/${Object.keys(files).indexOf(variant)}.js`;
        return JSON.parse(await page.evaluate(`import("${script}").then((m) => m.default("${kernel}"))`));
      }),
    ),
  );
}

const ENGINES = {
  node: inProcesses(process.execPath),
  newest: inProcesses(engineBinary("node")),
  bun: inProcesses(engineBinary("bun")),
  firefox: inFirefox,
};

function chosen(variable, table) {
  const known = Object.keys(table);
  const names = process.env[variable] ? process.env[variable].split(",") : known;
  const unknown = names.find((name) => !known.includes(name));
  if (unknown === undefined) return names;
  throw new Error(`${variable} has "${unknown}"; choose from ${known.join(", ")}`);
}

function writeVariant(folder, name, source) {
  const [kernels, entry, main] = ["kernels", "entry", "main"].map((part) =>
    join(folder, `${name}-${part}.js`),
  );
  writeFileSync(kernels, source);
  writeFileSync(
    entry,
    `import { time } from "../../bench/formulas/time.js";
    import * as kernels from "./${name}-kernels.js";
    export default (name) => JSON.stringify(time(name, kernels[name]));`,
  );
  writeFileSync(main, `import run from "./${name}-entry.js"; console.log(run(process.argv[2]));`);
  return { entry, main };
}

async function bestRuns(names, run) {
  const best = Object.fromEntries(names.map((name) => [name, {}]));
  for (let round = 0; round < ROUNDS; round++) {
    for (const name of names) {
      for (const [phase, figures] of Object.entries(await run(name))) {
        if (figures.time < (best[name][phase]?.time ?? Infinity)) best[name][phase] = figures;
      }
    }
  }
  return best;
}

function reportVariant({ name, label: variant, target, meanTarget }, runs) {
  for (const [phase, when] of Object.entries(PHASES)) {
    const label = `${variant}, ${when}`;
    console.log(`  ${label}`);
    const ratios = KERNELS.map((kernel) => {
      const [bare, run] = [runs[kernel].bare[phase], runs[kernel][name][phase]];
      if (run.result !== bare.result)
        throw new Error(`${label}: ${kernel} is ${run.result}, not ${bare.result}`);
      report(`  ${kernel}`, run.time / bare.time, target?.(kernel));
      return run.time / bare.time;
    });
    const mean = ratios.reduce((a, b) => a * b) ** (1 / ratios.length);
    const isWhole = KERNELS.length === Object.keys(INPUTS).length;
    report("  geometric mean", mean, isWhole ? meanTarget : undefined);
  }
}

const engines = chosen("ENGINE", ENGINES);
const variants = chosen("FORM", FORMS).flatMap((form) =>
  FORMS[form].map((variant, i) => ({ name: `${form}-${i}`, ...variant })),
);
installEngines();
// Inside the package, so that "snan" resolves.
const folder = mkdtempSync(join(root, "build", "formulas-"));
try {
  const files = { bare: writeVariant(folder, "bare", read("plain.js")) };
  for (const { name, source } of variants) files[name] = writeVariant(folder, name, source());
  for (const engine of engines) {
    await ENGINES[engine](files, async (version, run) => {
      const runs = {};
      for (const kernel of KERNELS)
        runs[kernel] = await bestRuns(Object.keys(files), (name) => run(name, kernel));
      heading(`Formulas on ${engine} (${version}), time over the bare code`);
      for (const variant of variants) reportVariant(variant, runs);
    });
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
