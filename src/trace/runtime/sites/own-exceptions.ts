// Gives a site to each of the program's own deferred exceptions that is used or escapes, so that it is
// reported.

import { messageOf } from "../../../core/exceptions/resolve.js";
import type { Kind, Occurrence } from "../../../core/registry/occurrence.js";
import type { Registry } from "../../../core/registry/registry.js";
import type { Site } from "../findings.js";
import { now } from "../findings.js";
import { host } from "../host.js";
import { siteAt } from "./births.js";
import { framesIn, functionAt, spotsOf } from "./stacks.js";

/** Finding where one was deferred means formatting its stack. Later ones are counted together, with no place. */
const PLACED_PER_KIND = 1000;
const MAX_MESSAGE = 300;
const UNKNOWN = { file: "an unknown place", line: null, column: null };

const seen = new Map<Kind, { byPayload: Map<number, Site>; unplaced?: Site; latestKey?: number }>();

function open(kind: Kind, occurrence: Occurrence | undefined): Site {
  const [origin] = spotsOf(occurrence?.context);
  const { generatedFile, ...spot } = {
    generatedFile: undefined,
    ...(host.placeInModule?.(framesIn(occurrence?.context)) ?? (origin ? host.placeFrame(origin) : UNKNOWN)),
  };
  const message = occurrence ? `: ${messageOf(occurrence).slice(0, MAX_MESSAGE)}` : "";
  const operation = `${kind.name}.defer`;
  const site = siteAt(
    { ...spot, operation },
    { generatedFile, enclosing: functionAt(occurrence?.context), exception: kind.name + message },
  );
  if (!site.first) {
    site.first = site.shown = { details: [], context: occurrence?.context };
    site.time = now();
  }
  return site;
}

/** Each occurrence that is seen counts as one birth. */
export function siteOfException(owner: Registry, kind: Kind, tag: number, serial: number): Site {
  const known = seen.get(kind) ?? { byPayload: new Map<number, Site>() };
  seen.set(kind, known);
  const key = tag * 2 ** 29 + serial;
  const found = known.byPayload.get(key) ?? (known.latestKey === key ? known.unplaced : undefined);
  if (found) return found;
  let site: Site;
  if (known.byPayload.size < PLACED_PER_KIND) {
    site = open(kind, owner.find(tag, serial));
    known.byPayload.set(key, site);
  } else {
    site = known.unplaced ??= open(kind, undefined);
    known.latestKey = key;
  }
  site.count++;
  return site;
}
