// Finds a module's debug sections: in itself, or in the file that it names.
import { threadWide } from "../../../core/thread-wide.js";
import { Unsupported } from "../binary/bytes.js";
import { type RawSection, readCustom, readSections, Section } from "../binary/module.js";

const NAMES = ["info", "abbrev", "line", "str", "line_str", "str_offsets", "addr", "ranges", "rnglists"];

/** A host that has files sets `read`, which takes a URL relative to a module's file. */
export const debugFiles: { read?(reference: string, file: string): Uint8Array | undefined } = threadWide(
  "wasm debug files",
  () => ({}),
);

function codeOf(sections: readonly RawSection[]): Uint8Array | undefined {
  const code = sections.find(({ id }) => id === Section.code);
  return code?.open().rest();
}

function externalSections(own: readonly RawSection[], file: string): RawSection[] | undefined {
  const reference = readCustom(own, "external_debug_info", (reader) => reader.name());
  const bytes = reference && debugFiles.read?.(reference, file);
  if (!bytes) return undefined;
  try {
    const sections = readSections(bytes);
    const [ours, theirs] = [codeOf(own), codeOf(sections)];
    // One left from another build would give wrong lines.
    const isStale = theirs && (theirs.length !== ours?.length || theirs.some((byte, i) => byte !== ours[i]));
    return isStale ? undefined : sections;
  } catch (error) {
    if (error instanceof Unsupported) return undefined;
    throw error;
  }
}

/** By their names after `.debug_`. */
export function debugSections(own: readonly RawSection[], file: string): Map<string, Uint8Array> {
  const sections = externalSections(own, file) ?? own;
  return new Map(
    NAMES.flatMap(
      (name) => readCustom(sections, `.debug_${name}`, (reader) => [[name, reader.rest()] as const]) ?? [],
    ),
  );
}
