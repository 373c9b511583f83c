// Passes on what snan was given besides the standard streams: other descriptors, and an IPC channel.
import type { ChildProcess, SendHandle, Serializable } from "node:child_process";
import { closeSync, fstatSync, readdirSync, readFileSync, type Stats } from "node:fs";

type Slot = number | "inherit" | "ignore" | "ipc";

export interface Inheritance {
  readonly stdio: Slot[];
  readonly serialization: "json" | "advanced";
  /** To be called once the command has started. */
  handTo(command: ChildProcess): void;
}

function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

function openDescriptors(): [number, Stats][] {
  const numbers = (attempt(() => readdirSync("/dev/fd")) ?? []).map(Number).sort((a, b) => a - b);
  return numbers.flatMap((number): [number, Stats][] => {
    const stats = number > 2 && attempt(() => fstatSync(number));
    return stats ? [[number, stats]] : [];
  });
}

const isEventQueue = (stats: Stats): boolean =>
  stats.ino === 0 ||
  !(stats.isFile() || stats.isFIFO() || stats.isSocket() || stats.isCharacterDevice() || stats.isDirectory());

function relayMessages(command: ChildProcess): void {
  const ignore = (): void => undefined;
  const down = (message: unknown, handle: unknown): unknown =>
    command.send(message as Serializable, handle as SendHandle, ignore);
  process.on("message", down).on("disconnect", () => command.connected && command.disconnect());
  command.on("message", (message, handle) => process.send?.(message, handle, undefined, ignore));
  // Disconnecting could drop messages that are still being written.
  command.on("disconnect", () => process.channel?.unref());
}

export function inheritance(): Inheritance {
  const open = openDescriptors();
  const channel = process.connected ? ((process.channel as { fd?: number } | undefined)?.fd ?? 3) : undefined;
  // Node's own are its event queues, and after the first of those, pipes of which it holds both ends.
  const firstOwn = open.find(([, stats]) => isEventQueue(stats))?.[0] ?? Infinity;
  const isPaired = (stats: Stats): boolean =>
    stats.isFIFO() && open.filter(([, other]) => other.isFIFO() && other.ino === stats.ino).length > 1;
  const given = open.filter(
    ([number, stats]) =>
      number !== channel && !isEventQueue(stats) && !(isPaired(stats) && number > firstOwn),
  );

  const stdio: Slot[] = ["inherit", "inherit", "inherit"];
  for (const [number] of given) stdio[number] = number;
  if (channel !== undefined) stdio[channel] = "ipc";
  // Node has removed the variable from `process.env`.
  const startingEnvironment = channel && attempt(() => readFileSync("/proc/self/environ", "latin1"));
  return {
    stdio: Array.from(stdio, (slot) => slot ?? "ignore"),
    serialization: `${startingEnvironment}`.includes("NODE_CHANNEL_SERIALIZATION_MODE=advanced")
      ? "advanced"
      : "json",
    handTo(command: ChildProcess): void {
      if (channel !== undefined) relayMessages(command);
      // A reader must see the end when the command closes its pipe. Only Linux shows for sure which are not Node's.
      if (process.platform !== "linux") return;
      for (const [number, stats] of given) if (stats.isFIFO() && !isPaired(stats)) closeSync(number);
    },
  };
}
