// JSON files as people's tools save them.

/** Windows tools add a byte-order mark, and PowerShell's `>` writes UTF-16. */
export function encodingOf(bytes: Buffer): string {
  const start = bytes.toString("hex", 0, 2);
  if (start === "fffe" || start === "7b00") return "utf-16le";
  return start === "feff" || start === "007b" ? "utf-16be" : "utf-8";
}

export function parseJson(bytes: Buffer): unknown {
  try {
    return JSON.parse(new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes));
  } catch (cause) {
    throw new Error(`it is not JSON in UTF-8 or UTF-16 (${(cause as Error).message})`, { cause });
  }
}
