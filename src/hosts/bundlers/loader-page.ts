// Starts the tracer in a page for `snan/loader`. A loader can add no entry to a bundle, so each module that
// it traces calls this first.
import type { PageSettings } from "../page/settings.js";
import { startInPage } from "../page/start.js";

const versions = new Map<string, number>();
let beforeUpdate: (() => void) | undefined;
let isUpdating = false;

/** A file that comes again with another text is a hot update, under any bundler. */
export function enter(settings: PageSettings, file: string, version: number): void {
  beforeUpdate ??= startInPage(settings);
  const hasChanged = (versions.get(file) ?? version) !== version;
  versions.set(file, version);
  if (!hasChanged || isUpdating) return;
  // One update may bring several files, and what the first has just made is not old.
  isUpdating = true;
  queueMicrotask(() => {
    isUpdating = false;
  });
  beforeUpdate();
}
