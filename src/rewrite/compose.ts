import remapping from "@jridgewell/remapping";
import { encodedMap, type TraceMap } from "@jridgewell/trace-mapping";

type RawMap = Parameters<typeof remapping>[0] & object;

/** One map, as JSON, through an edit and on through the map of the code that was edited, which is `code`. */
export function composeMaps(edits: string, inputMap: TraceMap | undefined, code?: string): string {
  if (!inputMap)
    return code === undefined ? edits : JSON.stringify({ ...JSON.parse(edits), sourcesContent: [code] });
  const original = { ...encodedMap(inputMap), sources: inputMap.resolvedSources, sourceRoot: undefined };
  return remapping([edits, original as RawMap] as RawMap, () => null).toString();
}

export function inlineMapComment(map: string): string {
  return `\n//# source${"MappingURL"}=data:application/json;base64,${Buffer.from(map).toString("base64")}`;
}
