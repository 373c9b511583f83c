// The first code in each Node process and worker of a run. It is CommonJS for `--require`, since `--import` makes
// Node run a CommonJS script inside a promise, which reorders its first callbacks. Any Node may load it, so it
// keeps to old syntax.
// biome-ignore-all lint/style/useNodejsImportProtocol: an old Node lacks the prefix
import fs = require("fs");

/** These only start the user's programs. */
const LAUNCHERS = [
  /\/npm\/bin\/np[mx]-cli\.js$/,
  /\/corepack\/dist\/\w+\.js$/,
  /\/(yarn|pnpm)[^/]*\/([\d.]+\/)?bin\/(yarn|pnpm|pnpx)\.[cm]?js$/,
  /\/@yarnpkg\/cli-dist\/bin\/yarn\.js$/,
  /\/corepack\/(v\d+\/)?yarn\/[^/]+\/yarn\.js$/,
  /\/\.yarn\/releases\/[^/]+$/,
  /\/snan\/dist\/esm\/cli\/main\.js$/,
];

function isLauncher(): boolean {
  try {
    const script = fs.realpathSync(process.argv[1]);
    if (script === require.resolve("../../../cli/main.js")) return true;
    return LAUNCHERS.some((pattern) => pattern.test(script.replace(/\\/g, "/")));
  } catch (_error) {
    return false;
  }
}

function loadTracer(): void {
  if ((process.features as { require_module?: boolean }).require_module) {
    require("../join-run.js");
    return;
  }
  const Module = require("module");
  const { runMain } = Module;
  Module.runMain = (...args: unknown[]): void => {
    Module.runMain = runMain;
    // Outside the promise, so that the script's errors and callbacks are as usual.
    require("./import-tracer.cjs")().then(() => setImmediate(() => Module.runMain(...args)));
  };
}

function start(): void {
  const { obstacle, recordGap, thisProgram } = require("./obstacles.cjs") as typeof import("./obstacles.cjs");
  const reason = obstacle();
  if (reason) {
    // The variables stay, for the sake of its children.
    if (!isLauncher()) recordGap(process.env.SNAN_TRACE, thisProgram(), reason);
    return;
  }
  const threads = require("worker_threads") as typeof import("worker_threads");
  // Node's thread for module hooks runs preloads too.
  if (!threads.isMainThread && !threads.parentPort) return;
  const { takeSettings } = require("./environment.cjs") as typeof import("./environment.cjs");
  const settingsText = takeSettings();
  if (settingsText === undefined) return;
  if (threads.isMainThread && isLauncher()) require("./children.cjs").traceChildren(settingsText);
  else loadTracer();
}

/** Where it may not even read its own files, this one has to speak for itself. */
function isConfined(): boolean {
  const { Deno } = globalThis as { Deno?: { permissions: { querySync(what: object): { state: string } } } };
  if (!Deno) return Boolean((process as { permission?: object }).permission);
  return ["env", "read", "write"].some((name) => Deno.permissions.querySync({ name }).state !== "granted");
}

if (!isConfined()) start();
else if (!("Deno" in globalThis))
  console.error("snan: a process runs untraced under Node's permission model.");
