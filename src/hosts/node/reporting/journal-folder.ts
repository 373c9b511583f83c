// The folder that holds a run's journals. Only the process that reports makes it, and it does not outlive that
// process, since journals hold the program's values.
import { spawn } from "node:child_process";
import fs from "node:fs";
import type { Socket } from "node:net";
import { basename, dirname, join } from "node:path";
import { warn } from "../../shared/stderr.js";

// Taken now, since a test may mock `node:fs`.
const { appendFileSync, constants, existsSync, mkdirSync, readdirSync, renameSync, rmSync } = fs;
const { unlinkSync, writeFileSync } = fs;

/** Lists each journal by name. While it is there, and they are, nothing has been lost. */
export const ROSTER = "roster";
/** What the roster is renamed to, followed by the error's code. */
export const LOSS_PREFIX = "lost-";

const SPARE_TEMP_FOLDER = "/tmp";
/** Its input ends when this process does, however that happens. */
const SWEEPER = `trap '' HUP INT QUIT TERM; read -r line; command -p rm -rf -- "$1"`;

/** A signal handler could do this too, but would change how the program reacts to the signal. */
function removeAfterThisProcess(folder: string): void {
  if (process.platform === "win32") return;
  const sweeper = spawn("/bin/sh", ["-c", SWEEPER, "snan", folder], {
    stdio: ["pipe", "ignore", "ignore"],
    cwd: "/",
    env: {},
    detached: true,
  });
  sweeper.on("error", () => undefined).unref();
  (sweeper.stdin as Socket | undefined)?.unref();
}

export function removeJournals(folder: string): void {
  try {
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  } catch (error) {
    if (existsSync(folder)) warn(`could not remove ${folder}: ${(error as Error).message}`);
  }
}

type Schedule = (task: () => void) => void;

function create(folder: string, schedule: Schedule): string {
  // The projects of one Vitest run share a folder.
  if (existsSync(join(folder, ROSTER))) return folder;
  mkdirSync(folder, { mode: 0o700 });
  try {
    writeFileSync(join(folder, ROSTER), "\n");
  } catch (error) {
    removeJournals(folder);
    throw error;
  }
  schedule(() => removeAfterThisProcess(folder));
  return folder;
}

/**
 * Makes the folder, or failing that one in the system's usual place, and returns which. `schedule` may put off
 * starting the process that removes it.
 */
export function openJournals(folder: string, schedule: Schedule = (task) => task()): string {
  try {
    return create(folder, schedule);
  } catch (error) {
    const fault = `cannot write to the temporary folder ${dirname(folder)} (${(error as NodeJS.ErrnoException).code})`;
    try {
      const spare = create(join(SPARE_TEMP_FOLDER, basename(folder)), schedule);
      warn(`${fault}, so ${SPARE_TEMP_FOLDER} is used.`);
      return spare;
    } catch {
      throw new Error(`${fault}; set TMPDIR to one that can be written`);
    }
  }
}

/** For a watcher, whose next report starts afresh. */
export function emptyJournals(folder: string): void {
  try {
    if (!existsSync(folder)) mkdirSync(folder, { mode: 0o700 });
    for (const name of readdirSync(folder)) if (name !== ROSTER) unlinkSync(join(folder, name));
    writeFileSync(join(folder, ROSTER), "\n");
  } catch (error) {
    markLoss(folder, error);
  }
}

/** Never makes a roster, since its absence is news. */
export function enrol(folder: string, name: string): void {
  const flag = constants.O_WRONLY | constants.O_APPEND;
  appendFileSync(join(folder, ROSTER), `${name}\n`, { flag: flag as unknown as string });
}

/** Tells the process that reports. Returns whether it could. */
export function markLoss(folder: string, error: unknown): boolean {
  const roster = join(folder, ROSTER);
  const { code = "" } = error as NodeJS.ErrnoException;
  // The first two need no descriptor, the second no space, and the third no right to change the folder.
  const ways = [
    () => renameSync(roster, join(folder, LOSS_PREFIX + code)),
    () => unlinkSync(roster),
    () => enrol(folder, LOSS_PREFIX + code),
  ];
  return ways.some((way) => {
    try {
      way();
      return true;
    } catch {
      return existsSync(folder) && !existsSync(roster);
    }
  });
}
