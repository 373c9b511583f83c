import { type SiteRecord, type Spot, spotText } from "../../trace/records.js";
import { spotOfFrame } from "../../trace/runtime/sites/stacks.js";
import { GLUE } from "./maps.js";

const OWN_FRAME = /\/snan\/dist\/|\/dist\/esm\/(hosts|trace|core)\/|[ @.]\$n\w*\$\w+[ @]|^\$n\w*\$\w+@/;
const NAME = /^(?:at (.*?) \(|(?!at )([^@]*)@)/;

/** A site's stack in the user's own files and in V8's words, without snan's frames. */
export function placedStack(
  site: Pick<SiteRecord, "place" | "stack" | "exception">,
  place: (spot: Spot) => Spot,
): string {
  let isTop = site.place.function === undefined;
  const frames = (site.stack ?? "").split("\n").flatMap((given) => {
    const frame = given.trim();
    const generated = spotOfFrame(frame);
    const spot = generated && place(generated);
    if (!frame || OWN_FRAME.test(frame) || OWN_FRAME.test(spot?.file ?? "")) return [];
    if (!spot) return [frame];
    if (spot.generatedFile === GLUE || spot.file.startsWith("node:")) return [];
    // The top frame stands at the end of the whole expression, and the site knows better.
    const isBirth = isTop && (spot.file === site.place.file || spot === generated) && !site.exception;
    isTop = false;
    const [, inV8, inFirefox] = frame.match(NAME) ?? [];
    const where = spotText(isBirth ? site.place : spot);
    return [inV8 || inFirefox ? `at ${inV8 || inFirefox} (${where})` : `at ${where}`];
  });
  return frames.join("\n");
}
