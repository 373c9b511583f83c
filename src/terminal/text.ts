// Prepares text for a terminal: it escapes control codes, adds colour and words counts.

export type Paint = Record<"bold" | "dim" | "red" | "yellow" | "cyan", (text: string) => string>;

const UNPRINTABLE = /[\p{Cc}\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/gu;

/** Escapes control codes and direction marks, so that text from a user's files stays text. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => {
    return character === "\t" ? " " : `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  });
}

/** The text of a JSON file. `stringify` leaves some control codes raw; their escapes mean the same. */
export function printableJson(value: object): string {
  return `${JSON.stringify(value, null, 2).split("\n").map(printable).join("\n")}\n`;
}

export function paintFor(hasColour: boolean): Paint {
  const style = (code: number) => (text: string) => (hasColour ? `\x1b[${code}m${text}\x1b[0m` : text);
  return { bold: style(1), dim: style(2), red: style(31), yellow: style(33), cyan: style(36) };
}

export function paintForStream(stream: { isTTY?: boolean }, env: Record<string, string | undefined>): Paint {
  return paintFor(Boolean(stream.isTTY) && !env.NO_COLOR && env.TERM !== "dumb");
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}
