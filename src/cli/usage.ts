import { type ParseArgsConfig, parseArgs } from "node:util";

/** A fault in what the user gave. It is shown without a stack, and exits with 2. */
export class UsageError extends Error {}

/** Thrown by `parseOptions`, so that no command has to look for `--help` itself. */
export class HelpRequest extends Error {}

export interface Command {
  readonly HELP: string;
  /** Returns the exit code. */
  run(args: string[]): number | Promise<number>;
}

export function parseOptions<Options extends NonNullable<ParseArgsConfig["options"]>>(
  args: string[],
  options: Options,
): ReturnType<typeof parseArgs<{ options: Options; allowPositionals: true }>> {
  try {
    const withHelp: Options = { ...options, help: { type: "boolean", short: "h" } };
    const parsed = parseArgs({ args, options: withHelp, allowPositionals: true });
    if ("help" in parsed.values) throw new HelpRequest();
    return parsed;
  } catch (error) {
    if (error instanceof HelpRequest) throw error;
    throw new UsageError(
      (error as Error).message.replace(/\. To specify a positional.*/s, "").replaceAll("\n", " "),
    );
  }
}
