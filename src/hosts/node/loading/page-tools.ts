// Learns from what a thread loads that it drives a browser, or that it is Next's server.

import { noteGap, noteUntraced } from "../../../trace/runtime/gaps.js";
import { drivesBrowser, isNextsOwn } from "../../shared/tools.js";
import type { Settings } from "../processes/settings.js";
import { receivePages, SECRET_VARIABLE } from "../reporting/pages.js";

const NO_PAGE =
  "A browser's test tool ran, but no traced page reported to this run, so no page was checked. The run itself must start the dev server, with snan's plugin or loader.";

/** Returns the function to call with each file. */
export function watchPageTools(settings: Settings): (file: string) => void {
  let isNext = false;
  return (file) => {
    if (drivesBrowser(file)) noteGap({ type: "gap", sort: "no page", reason: NO_PAGE });
    if (isNext || !isNextsOwn(file)) return;
    isNext = true;
    noteUntraced("Next's own code", "it is a tool");
    // Its configuration names the loader without loading it, so no plugin is there to do this.
    process.env[SECRET_VARIABLE] = settings.secret;
    receivePages(settings);
  };
}
