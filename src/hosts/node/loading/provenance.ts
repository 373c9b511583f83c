// Compares the code that is about to run with the file that it is named after. A hook or a loader may have changed it.
import fs from "node:fs";
import { mapReferenceOf } from "../../../rewrite/map-reference.js";
import { isUsersFile } from "../../../trace/model/owners.js";
import { host } from "../../../trace/runtime/host.js";
import { digestOf } from "../../../trace/verdicts/texts.js";
import { disownMapOf, readTextFile } from "../../shared/source-maps.js";

// Taken now, since a test may mock `node:fs`.
const { statSync } = fs;

export interface Provenance {
  /** The file's text, where it had to be read. */
  readonly text?: string;
  readonly isAltered?: boolean;
  /** The altered code still names the map of the file as it was. */
  readonly hasStaleMap?: boolean;
}

function sizeOf(file: string): number | undefined {
  try {
    return statSync(file, { throwIfNoEntry: false })?.size;
  } catch {
    return undefined;
  }
}

/** A test runner's wrapper moves no line, and nor does a loader that writes spaces over types. */
function keepsLines(code: string, text: string): boolean {
  if (code === text) return true;
  const start = code.indexOf(text.replace(/^#!.*/, "").trimEnd());
  if (start >= 0) return !/[\n\r\u2028\u2029]/.test(code.slice(0, start));
  for (let i = 0; i < text.length; i++) {
    if (code[i] !== text[i] && (!/[ ;]/.test(code[i] ?? "") || text[i] === "\n")) return false;
  }
  return true;
}

export function provenanceOf(code: string, file: string): Provenance {
  // Reading every package twice would slow each start.
  if (!isUsersFile(file) && sizeOf(file) === Buffer.byteLength(code)) return {};
  const text = readTextFile(file);
  if (text === undefined || keepsLines(code, text)) return { text };
  const reference = mapReferenceOf(code);
  return {
    text,
    isAltered: true,
    hasStaleMap: reference !== undefined && reference === mapReferenceOf(text),
  };
}

/** Tells the report which text the file's places belong to. */
export function noteText(file: string, { text, isAltered }: Provenance, isMapped: boolean): void {
  if (text === undefined) return;
  const hasNoMapBack = isAltered && !isMapped;
  if (hasNoMapBack) disownMapOf(file);
  host.listener?.changed({ type: "text", file, digest: hasNoMapBack ? undefined : digestOf(text) });
}
