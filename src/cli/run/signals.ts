// A signal sent to snan alone is passed on. One sent to the whole process group, as Ctrl-C is, has reached the
// command already, and a second often means "quit at once". Node does not say which kind it got, so a witness
// waits in the group: if it can still answer, the signal was for snan alone.
import { type ChildProcess, spawn } from "node:child_process";

const SIGNALS: readonly NodeJS.Signals[] = ["SIGINT", "SIGQUIT", "SIGTERM", "SIGHUP", "SIGUSR1", "SIGUSR2"];

// It answers an empty line. Its input ends only if snan is killed outright, and then it kills the command too.
const WITNESS = `ulimit -c 0
while read -r line; do if [ "$line" ]; then command=$line; else echo; fi; done
kill -9 $command`;

class Witness {
  readonly #process = spawn("/bin/sh", ["-c", WITNESS], {
    stdio: ["pipe", "pipe", "ignore"],
    env: {},
  });
  readonly #ending = new Promise<NodeJS.Signals | null>((resolve) => {
    this.#process.on("exit", (_code, signal) => resolve(signal)).on("error", () => resolve(null));
    this.#process.stdin?.on("error", () => undefined);
  });

  constructor({ pid }: ChildProcess) {
    if (pid !== undefined) this.#process.stdin?.write(`${pid}\n`);
  }

  /** The signal that ended it, if one did. */
  ask(): Promise<NodeJS.Signals | null> {
    const answer = new Promise<null>((resolve) => this.#process.stdout?.once("data", () => resolve(null)));
    this.#process.stdin?.write("\n");
    return Promise.race([this.#ending, answer]);
  }

  dismiss(): void {
    this.#process.kill("SIGKILL");
  }
}

/** Starts the command, having begun to listen so that no signal is missed, and forwards until it ends. */
export function withSignals(start: () => ChildProcess): ChildProcess {
  let witness: Witness | undefined;
  let queue = Promise.resolve();

  async function handle(signal: NodeJS.Signals): Promise<void> {
    if (!witness) return;
    const witnessed = await witness.ask();
    if (witnessed && witness) witness = new Witness(command);
    if (witnessed !== signal) command.kill(signal);
  }

  function listener(signal: NodeJS.Signals): void {
    queue = queue.then(() => handle(signal));
  }

  function stop(): void {
    for (const signal of SIGNALS) process.off(signal, listener);
    witness?.dismiss();
    witness = undefined;
  }

  for (const signal of SIGNALS) process.on(signal, listener);
  const command = start();
  // A console's Ctrl-C goes to every process, and there `kill` would end the command outright.
  if (process.platform !== "win32") witness = new Witness(command);
  return command.once("exit", stop).once("error", stop);
}
