// Writes snan's messages to standard error at once, so that none is lost at exit.
import { writeSync } from "node:fs";
import { printable } from "../../terminal/text.js";

/** Writes all of it before returning, as an exit handler must. */
export function writeToStderr(text: string): void {
  const bytes = Buffer.from(text);
  for (let written = 0; written < bytes.length; ) {
    try {
      written += writeSync(2, bytes, written);
    } catch (error) {
      // A full pipe is worth waiting for; a closed one has no reader to tell.
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") return;
    }
  }
}

export function warn(message: string): void {
  writeToStderr(`snan: ${printable(message)}\n`);
}
