// Reads a file's lines as they are on disk, without the tracer's edits.
import { LINE_BREAKS } from "../../../rewrite/lines.js";
import { readTextFile } from "../../shared/source-maps.js";

export function linesOnDisk(path: string): string[] | undefined {
  return readTextFile(path)?.split(LINE_BREAKS);
}
