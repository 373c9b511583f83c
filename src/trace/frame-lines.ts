// Splits a stack into its frames. A file's name may hold a newline, so a frame of V8's can span lines.

const START = /^\s*at /;
const END = /(:\d+|:0x\w+|<anonymous>|\(native|\(index \d+)\)?$/;

export function frameLines(stack: string): string[] {
  const frames: string[] = [];
  for (const line of stack.split("\n")) {
    const last = frames.at(-1) ?? "";
    const isContinued = START.test(last) && !END.test(last) && !line.startsWith("    at ");
    if (isContinued) frames[frames.length - 1] = `${last}\n${line}`;
    else frames.push(line);
  }
  return frames;
}
