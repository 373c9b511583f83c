// Reads Node's own part of a command line.
import fs = require("node:fs");
import path = require("node:path");
import util = require("node:util");

const TAKES_VALUE =
  /^(-[rCep]|--(require|import|(experimental-)?loader|conditions|eval|print|title|env-file(-if-exists)?|allow-fs-\w+))$/;
const ENV_FILE = /^--env-file(?:-if-exists)?(?:=(.*))?$/s;

const { readFileSync, statSync } = fs;

/** The arguments before the script. */
function flagsOf(args: readonly string[]): string[] {
  let count = 0;
  while (args[count]?.startsWith("-") && args[count] !== "--") count += TAKES_VALUE.test(args[count]) ? 2 : 1;
  return args.slice(0, count);
}

function optionsIn(file: string): string | undefined {
  try {
    // Reading a pipe would leave nothing for Node.
    if (!statSync(file).isFile()) return undefined;
    return (util.parseEnv(readFileSync(file, "utf8")) as NodeJS.ProcessEnv).NODE_OPTIONS;
  } catch {
    // Node has its own words for a file that it cannot read.
    return undefined;
  }
}

/** The NODE_OPTIONS that `--env-file` gives. Node ignores it once the variable is set, as it is in a run. */
function envFileOptions(flags: readonly string[], cwd = ""): string | undefined {
  let options: string | undefined;
  flags.forEach((flag, at) => {
    const match = ENV_FILE.exec(flag);
    if (match) options = optionsIn(path.resolve(cwd, match[1] ?? flags[at + 1] ?? "")) ?? options;
  });
  return options;
}

// For bin/node, which cannot parse such a file.
if (require.main === module) process.stdout.write(envFileOptions(flagsOf(process.argv.slice(2))) ?? "");

export = { envFileOptions, flagsOf };
