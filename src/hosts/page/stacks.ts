// Leads the frames of a page's stack back to the user's files.
import {
  type Frame,
  frameAt,
  isNodes,
  parseStack,
  spotOfFrame,
  textOfStack,
} from "../../trace/model/frames.js";
import { isSnanFile } from "../../trace/model/owners.js";
import type { SiteRecord, Spot } from "../../trace/model/records.js";
import { GLUE } from "./maps.js";

/** The function through which a rewritten file calls the runtime, where an engine cannot leave it out. */
const DISPATCHER = /^\$n_*\$[\w$]+$/;

/** A site's stack in the user's own files and in V8's words, without snan's frames. */
export function placedStack(
  site: Pick<SiteRecord, "place" | "stack" | "exception">,
  place: (spot: Spot) => Spot,
): string {
  let isTop = site.place.function === undefined;
  const frames = parseStack(site.stack).flatMap((frame): Frame[] => {
    const generated = spotOfFrame(frame);
    const spot = generated && place(generated);
    if (isSnanFile(frame.file) || isSnanFile(spot?.file) || DISPATCHER.test(frame.name ?? "")) return [];
    if (!spot) return [frame];
    if (spot.generatedFile === GLUE || isNodes(spot)) return [];
    // The top frame stands at the end of the whole expression, and the site knows better.
    const isBirth = isTop && (spot.file === site.place.file || spot === generated) && !site.exception;
    isTop = false;
    return [frameAt(frame.name, isBirth ? site.place : spot)];
  });
  return textOfStack(frames);
}
