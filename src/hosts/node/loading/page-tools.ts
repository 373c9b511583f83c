// Learns from what a thread loads that it drives a browser, or that it is Next's server.

import { noteCaveat, noteUntraced } from "../../../trace/runtime/gaps.js";
import { drivesBrowser, isNextsOwn } from "../../shared/tools.js";
import type { Settings } from "../processes/settings.js";
import { NO_PAGE } from "../reporting/journal.js";
import { receivePages, SECRET_VARIABLE } from "../reporting/pages.js";

/** Returns the function to call with each file. */
export function watchPageTools(settings: Settings): (file: string) => void {
  let isNext = false;
  return (file) => {
    if (drivesBrowser(file)) noteCaveat(NO_PAGE);
    if (isNext || !isNextsOwn(file)) return;
    isNext = true;
    noteUntraced("Next's own code", "it is a tool");
    // Its configuration names the loader without loading it, so no plugin is there to do this.
    process.env[SECRET_VARIABLE] = settings.secret;
    receivePages(settings);
  };
}
