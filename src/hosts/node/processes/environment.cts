// A run reaches a new process through its environment. The process takes those variables out again, so that the
// program sees what it would see untraced.
import path = require("node:path");
import threads = require("node:worker_threads");
import addressSpace = require("./address-space.cjs");
import stackSize = require("./stack-size.cjs");

type Environment = Record<string, string | undefined>;

const SETTINGS_VARIABLE = "SNAN_TRACE";
/** The text that was added to NODE_OPTIONS. */
const PRELOAD_VARIABLE = "SNAN_PRELOAD";
const PRELOAD_FLAG = `--require=${path.join(__dirname, "preload.cjs")}`;
const QUOTED_FLAG = `"${PRELOAD_FLAG.replace(/["\\]/g, "\\$&")}"`;
const SHIM_ENTRY = path.join(__dirname, "bin") + path.delimiter;

/** The settings of the run that this thread belongs to, as JSON. Workers inherit them. */
function currentSettings(): string | undefined {
  return threads.getEnvironmentData(SETTINGS_VARIABLE) as string | undefined;
}

function setCurrentSettings(text: string): void {
  threads.setEnvironmentData(SETTINGS_VARIABLE, text);
}

function withPreload(options: string | undefined): string {
  if (options?.includes(QUOTED_FLAG)) return options;
  return options === undefined ? QUOTED_FLAG : `${QUOTED_FLAG} ${options}`;
}

/** As for Node, inherited properties count. Settings that are there already are those of a run within this one. */
function tracedEnvironment(given: Environment, settingsText: string, isShell = false): Environment {
  const env: Environment = {};
  for (const name in given) env[name] = given[name];
  if (env[PRELOAD_VARIABLE] && env.NODE_OPTIONS?.includes(env[PRELOAD_VARIABLE])) return env;
  env[SETTINGS_VARIABLE] ||= settingsText;
  env[PRELOAD_VARIABLE] = QUOTED_FLAG;
  env.NODE_OPTIONS = withPreload(env.NODE_OPTIONS?.toString());
  if (isShell && env.PATH && process.platform !== "win32") env.PATH = SHIM_ENTRY + env.PATH;
  return env;
}

/** Removes every sign of the run from `process`, and returns its settings. */
function takeSettings(): string | undefined {
  const { env, execArgv } = process;
  const flag = env[PRELOAD_VARIABLE] ?? QUOTED_FLAG;
  if (env.NODE_OPTIONS === flag) delete env.NODE_OPTIONS;
  else if (env.NODE_OPTIONS?.includes(flag))
    env.NODE_OPTIONS = env.NODE_OPTIONS.replaceAll(`${flag} `, "").replaceAll(flag, "");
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
  setCurrentSettings,
  takeSettings,
  tracedEnvironment,
};
