// Passes a run on to every process that this thread starts.
import childProcess = require("node:child_process");
import nodeModule = require("node:module");
import launch = require("./launch.cjs");

type Method = (...args: unknown[]) => unknown;

/** What Node makes of the arguments of `spawn`, `exec`, `execFile` and `fork`. */
interface Normalized {
  file: string;
  args: string[];
  envPairs?: string[];
  cwd?: unknown;
}

const { apply } = Reflect;
const { tracedLaunch } = launch;

function wrap(
  holder: object,
  name: string,
  trap: (method: Method, self: unknown, args: unknown[]) => unknown,
): void {
  const method: unknown = Reflect.get(holder, name);
  if (typeof method === "function") Reflect.set(holder, name, new Proxy(method as Method, { apply: trap }));
}

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

function splitPair(pair: string): [string, string] {
  const at = pair.indexOf("=", 1);
  return [pair.slice(0, at), pair.slice(at + 1)];
}

function traceAsynchronous(settingsText: string): void {
  wrap(childProcess.ChildProcess.prototype, "spawn", (spawn, child, given) => {
    const options = given[0] as Normalized | undefined;
    if (typeof options?.file !== "string" || !Array.isArray(options.args) || !Array.isArray(options.envPairs))
      return apply(spawn, child, given);
    const [name, ...rest] = options.args;
    const { file, cwd, envPairs } = options;
    const { args, env } = tracedLaunch(
      { file, cwd, args: rest.map(String), env: Object.fromEntries(envPairs.map(splitPair)) },
      settingsText,
    );
    const pairs = Object.entries(env).map(([key, value]) => `${key}=${value}`);
    try {
      return apply(spawn, child, [{ ...options, args: [name, ...args], envPairs: pairs }]);
    } finally {
      (child as { spawnargs: string[] }).spawnargs = options.args;
    }
  });
}

/** Errors quote the command line. */
function restoreCommand(error: unknown, used: readonly string[], given: readonly string[]): void {
  if (!(error instanceof Error) || used.length === given.length) return;
  const [from, to] = [used.join(" "), (): string => given.join(" ")];
  error.stack = error.stack?.replace(from, to);
  error.message = error.message.replace(from, to);
  if ("spawnargs" in error) error.spawnargs = given;
}

function traceSynchronous(name: string, settingsText: string): void {
  const isCommandLine = name === "execSync";
  wrap(childProcess, name, (spawn, self, given) => {
    const [file, second, third] = given;
    const hasArgs = !isCommandLine && !isObject(second);
    const [list, options] = [(hasArgs ? second : undefined) ?? [], (hasArgs ? third : second) ?? {}];
    // Node has its own words for bad arguments.
    if (typeof file !== "string" || !Array.isArray(list) || !isObject(options))
      return apply(spawn, self, given);
    const {
      file: command,
      args,
      env,
    } = tracedLaunch(
      {
        file,
        args: list.map(String),
        env: (options.env as NodeJS.ProcessEnv) || process.env,
        cwd: options.cwd,
        shell: options.shell || isCommandLine,
      },
      settingsText,
    );
    try {
      const result = apply(spawn, self, [command, ...(isCommandLine ? [] : [args]), { ...options, env }]);
      if (name === "spawnSync") restoreCommand((result as { error?: Error }).error, args, list);
      return result;
    } catch (error) {
      restoreCommand(error, args, list);
      if (error instanceof Error) error.message = error.message.replace(command, () => file);
      throw error;
    }
  });
}

function traceReplacement(settingsText: string): void {
  wrap(process, "execve", (execve, self, given) => {
    const [file, list = [], ownEnv = process.env] = given;
    if (typeof file !== "string" || !Array.isArray(list) || !isObject(ownEnv))
      return apply(execve, self, given);
    const [name = file, ...rest] = list;
    const { args, env } = tracedLaunch({ file, args: rest, env: ownEnv as NodeJS.ProcessEnv }, settingsText);
    return apply(execve, self, [file, [name, ...args], env]);
  });
}

function traceChildren(settingsText: string): void {
  traceAsynchronous(settingsText);
  for (const name of ["spawnSync", "execSync", "execFileSync"]) traceSynchronous(name, settingsText);
  traceReplacement(settingsText);
  nodeModule.syncBuiltinESMExports();
}

export = { traceChildren };
