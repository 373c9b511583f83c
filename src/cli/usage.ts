import { type ParseArgsConfig, parseArgs } from "node:util";

/** A fault in what the user gave. It is shown without a stack, and exits with 2. */
export class UsageError extends Error {}

export interface Command {
  /** Returns the exit code. */
  run(args: string[]): number | Promise<number>;
}

export function parseOptions<Options extends NonNullable<ParseArgsConfig["options"]>>(
  args: string[],
  options: Options,
): ReturnType<typeof parseArgs<{ options: Options; allowPositionals: true }>> {
  try {
    return parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    throw new UsageError(
      (error as Error).message.replace(/\. To specify a positional.*/s, "").replaceAll("\n", " "),
    );
  }
}
