// Points asc's ESM bindings at the file that the `link` setting names. The module itself always imports from `snan`.
import { resolve } from "node:path";
import { manifestsAbove } from "../shared/manifests.js";
import { fieldOf } from "../shared/package-field.js";
import type { AssemblyScript, Program } from "./compiler.js";

const MODULE = "snan";
const IMPORTS_FILE = /assembly\/library\/snan$/;
const ADVICE =
  'snan: these ESM bindings cannot find the kinds of exception. Add "snan": { "link": "../errors.js" } to package.json, ' +
  "with a path from the bindings to a file that has `export default link({ ... })`";

/** That of the nearest package.json which has one. */
function linkSetting(baseDir: string): string | undefined {
  for (const manifest of manifestsAbove(resolve(baseDir, "package.json"))) {
    const { link } = fieldOf(manifest, (reason) => {
      throw new Error(`${manifest.path}: ${reason}`);
    });
    if (link) return link;
  }
  return undefined;
}

interface Builder {
  program: Program;
  esm: boolean;
}

type Build = (builder: Builder, build: () => string) => string;

const builds = new WeakMap<object, WeakMap<Program, Build>>();

/** A transform is never handed the builder of the bindings, so it is met as it starts. */
function interceptBuild(prototype: { build(): string }): WeakMap<Program, Build> {
  const byProgram = new WeakMap<Program, Build>();
  const { build } = prototype;
  prototype.build = function (this: Builder) {
    return byProgram.get(this.program)?.(this, () => build.call(this)) ?? build.call(this);
  };
  builds.set(prototype, byProgram);
  return byProgram;
}

export function linkProgram(
  as: AssemblyScript,
  program: Program,
  baseDir: string,
  warn: (text: string) => void,
): void {
  const source = program.sources.find(({ internalPath }) => IMPORTS_FILE.test(internalPath));
  if (!source) return;
  const link = linkSetting(baseDir);
  const { prototype } = as.JSBuilder;
  (builds.get(prototype) ?? interceptBuild(prototype)).set(program, ({ esm }, build) => {
    const imports = program.moduleImports.get(MODULE);
    if (!imports) return build();
    // The bindings wrap what is listed here, and an origin would then start in the wrapper.
    for (const [key, { declaration }] of imports)
      if (declaration.range.source === source) imports.delete(key);
    if (!esm) return build();
    if (!link) warn(ADVICE);
    // They take a default export only from a file that has no other, but the kinds are worth exporting too.
    const refusal = `new Proxy({}, { get: () => () => { throw Error(${JSON.stringify(ADVICE)}); } })`;
    const text = build();
    const [, lead, module] = text.match(/^( +"?snan"?: )__maybeDefault\((\w+)\)/m) ?? [];
    const linked = text.replace(
      `${lead}__maybeDefault(${module})`,
      () => lead + (link ? `{ ...${module}, ...${module}.default }` : refusal),
    );
    const head = `import * as ${module} from `;
    return linked.replace(`${head}"${MODULE}"`, () => head + JSON.stringify(link ?? MODULE));
  });
}
