// A run reaches a new process through its environment. The process takes those variables out again, so that the
// program sees what it would see untraced.
import path = require("node:path");
import threads = require("node:worker_threads");
import addressSpace = require("./address-space.cjs");
import nodeFlags = require("./node-flags.cjs");
import stackSize = require("./stack-size.cjs");

type Environment = Record<string, string | undefined>;

const SETTINGS_VARIABLE = "SNAN_TRACE";
/** The text that was added to NODE_OPTIONS. */
const PRELOAD_VARIABLE = "SNAN_PRELOAD";
const PRELOAD = path.join(__dirname, "preload.cjs");
const PRELOAD_FLAG = `--require=${PRELOAD}`;
const QUOTED_FLAG = `"${PRELOAD_FLAG.replace(/["\\]/g, "\\$&")}"`;
const SHIM_ENTRY = path.join(__dirname, "bin") + path.delimiter;
/** Yarn's Plug'n'Play goes first, since no package can be found without it, not even the tracer's. */
const UP_TO_PNP = /^.*\.pnp\.c?js"?(?= |$)/s;

/** The settings of the run that this thread belongs to, as JSON. Workers inherit them. */
function currentSettings(): string | undefined {
  return threads.getEnvironmentData(SETTINGS_VARIABLE) as string | undefined;
}

function setCurrentSettings(text: string): void {
  threads.setEnvironmentData(SETTINGS_VARIABLE, text);
}

function withPreload(options: string | undefined): string {
  if (options?.includes(QUOTED_FLAG)) return options;
  if (options === undefined) return QUOTED_FLAG;
  const first = UP_TO_PNP.exec(options)?.[0];
  return first ? `${first} ${QUOTED_FLAG}${options.slice(first.length)}` : `${QUOTED_FLAG} ${options}`;
}

/** Whether this thread was started with the preload, which its workers then inherit. */
const isPreloaded = (): boolean => PRELOAD in require.cache;

interface Child {
  readonly isShell?: boolean;
  /** Its NODE_OPTIONS, where they come from elsewhere. */
  readonly options?: string;
}

/** Windows ignores the case of a variable's name, and of two spellings Node passes on the first in order. */
function optionsNameIn(env: Environment): string {
  const names = process.platform === "win32" ? Object.keys(env).sort() : [];
  return names.find((name) => name.toUpperCase() === "NODE_OPTIONS") ?? "NODE_OPTIONS";
}

/** cmd.exe has no `bin/node` to put the preload back, so a `set NODE_OPTIONS=` on its command line is made to keep it. */
function withPreloadKept(commandLine: string): string {
  return commandLine.replace(
    /(?<=(?:^|[&|("]|\/c)\s*set\s+)("?)NODE_OPTIONS=(?=(.?))/gi,
    (head, quote, next) => {
      // Inside `set "..."`, the flag's own quotes leave its path bare.
      const flag = quote ? QUOTED_FLAG.replace(/[&|<>^()]/g, "^$&") : QUOTED_FLAG;
      return `${head}${flag}${/[^&|"]/.test(next) || (next === '"' && !quote) ? " " : ""}`;
    },
  );
}

/** As for Node, inherited properties count. Settings that are there already are those of a run within this one. */
function tracedEnvironment(
  given: Environment,
  settingsText: string,
  { isShell, options }: Child = {},
): Environment {
  const env: Environment = {};
  for (const name in given) env[name] = given[name];
  const optionsName = optionsNameIn(env);
  if (env[PRELOAD_VARIABLE] && env[optionsName]?.includes(env[PRELOAD_VARIABLE])) return env;
  env[SETTINGS_VARIABLE] ||= settingsText;
  env[PRELOAD_VARIABLE] = QUOTED_FLAG;
  env[optionsName] = withPreload((env[optionsName] ?? options)?.toString());
  if (isShell && env.PATH && process.platform !== "win32") env.PATH = SHIM_ENTRY + env.PATH;
  return env;
}

/** Where a program that is not Node started this one by its path, nothing could read the file in time. */
function warnOfEnvFile(): void {
  const options = nodeFlags.envFileOptions(process.execArgv);
  if (options === undefined) return;
  process.env.NODE_OPTIONS = options;
  if (options)
    console.error(
      "snan: this process runs without the NODE_OPTIONS of its --env-file; set them in the environment.",
    );
}

/** Removes every sign of the run from `process`, and returns its settings. */
function takeSettings(): string | undefined {
  const { env, execArgv } = process;
  const flag = env[PRELOAD_VARIABLE] ?? QUOTED_FLAG;
  if (env.NODE_OPTIONS === flag) {
    delete env.NODE_OPTIONS;
    if (threads.isMainThread) warnOfEnvFile();
  } else if (env.NODE_OPTIONS?.includes(flag))
    env.NODE_OPTIONS = env.NODE_OPTIONS.replaceAll(`${flag} `, "")
      .replaceAll(` ${flag}`, "")
      .replaceAll(flag, "");
  if (env.PATH?.includes(SHIM_ENTRY)) env.PATH = env.PATH.replaceAll(SHIM_ENTRY, "");
  const usersFlags = execArgv.filter(
    (arg) => arg !== PRELOAD_FLAG && arg !== addressSpace.FLAG && !stackSize.isOwnStackFlag(arg),
  );
  execArgv.splice(0, execArgv.length, ...usersFlags);
  if (env[SETTINGS_VARIABLE]) setCurrentSettings(env[SETTINGS_VARIABLE]);
  delete env[SETTINGS_VARIABLE];
  delete env[PRELOAD_VARIABLE];
  return currentSettings();
}

export = {
  PRELOAD_FLAG,
  SETTINGS_VARIABLE,
  currentSettings,
  isPreloaded,
  optionsNameIn,
  setCurrentSettings,
  takeSettings,
  tracedEnvironment,
  withPreloadKept,
};
