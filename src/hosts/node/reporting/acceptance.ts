// What the user has accepted, as Node finds it: the comments in original sources, and the baseline.

import { dirname } from "node:path";
import type { TraceMap } from "@jridgewell/trace-mapping";
import { asPath } from "../../../rewrite/file-names.js";
import { LINE_BREAKS } from "../../../rewrite/lines.js";
import { sourceName } from "../../../rewrite/source-map.js";
import { once } from "../../../trace/model/keyed.js";
import type { Spot } from "../../../trace/model/records.js";
import type { Presentation } from "../../../trace/report/model.js";
import type { BaselineEntry } from "../../../trace/verdicts/baseline.js";
import { Baseline } from "../../../trace/verdicts/baseline.js";
import type { Acceptance } from "../../../trace/verdicts/rule.js";
import { withTrueLines } from "../../../trace/verdicts/texts.js";
import { mapOfFile, readTextFile, wasmSourceMapOf } from "../../shared/source-maps.js";
import type { Settings } from "../processes/settings.js";
import { isTestPath, loadsNodeTest } from "../test-runs/files.js";
import { readBaseline, relativeTo } from "./baseline-file.js";
import { readJournals } from "./journal.js";

function embeddedSource(map: TraceMap | undefined, file: string): string | undefined {
  return map?.sourcesContent?.find((_, index) => sourceName(map, index) === file) ?? undefined;
}

function sourceText({ file, generatedFile = file }: Spot): string | undefined {
  return generatedFile.endsWith(".wasm")
    ? (embeddedSource(wasmSourceMapOf(generatedFile), file) ?? readTextFile(file))
    : (readTextFile(asPath(file)) ?? embeddedSource(mapOfFile(generatedFile), file));
}

/** It reads each file once, when first asked. So a new one sees a watcher's edits. */
export function nodeAcceptance(
  settings: Settings,
  readEntries: () => readonly BaselineEntry[],
): Acceptance & Pick<Presentation, "sourceLines"> {
  const sources = new Map<string, string[] | undefined>();
  return {
    sourceLines(spot) {
      const name = `${spot.file}\0${spot.generatedFile ?? spot.file}`;
      if (!sources.has(name)) sources.set(name, sourceText(spot)?.split(LINE_BREAKS));
      return sources.get(name);
    },
    baseline: new Baseline(readEntries, relativeTo(dirname(settings.baseline.file))),
    isTestFile: once(
      (file: string) => isTestPath(file, settings.root) || loadsNodeTest(file, readTextFile(file) ?? ""),
    ),
  };
}

/** For `origins()` and `--trap`, inside the traced program. */
export function threadAcceptance(settings: Settings): Acceptance {
  const host = nodeAcceptance(settings, () => {
    try {
      return readBaseline(settings)?.accepted ?? [];
    } catch {
      // It was sound when the run began. Damage since then must not throw into the program.
      return [];
    }
  });
  const sources = new Map<string, readonly string[] | undefined>();
  function sourceLines(spot: Spot): readonly string[] | undefined {
    const lines = host.sourceLines(spot);
    // The loader may have a thread of its own, and only the journals hold what that saw.
    if (lines && !sources.has(spot.file))
      sources.set(spot.file, withTrueLines(readJournals(settings.journal), host).sourceLines(spot));
    return lines && sources.get(spot.file);
  }
  return { ...host, sourceLines };
}
