// Notes that the program has tested one of a site's NaNs, as with `isNaN`.
import { type Site, state, touch } from "../state.js";
import { markHandled } from "./births.js";

export function noteTest(site: Site): void {
  markHandled(site);
  touch(site);
  if (site.status !== "unseen") {
    state.listener?.counted(site);
    return;
  }
  site.status = "tested";
  state.listener?.changed(site);
}
