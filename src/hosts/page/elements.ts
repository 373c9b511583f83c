// Finds the elements that a finding reached, and says where in the page they are.

import { parseStack } from "../../trace/model/frames.js";
import { type SiteRecord, siteKey } from "../../trace/model/records.js";
import type { ReportEntry } from "../../trace/report/model.js";
import { callerOf } from "../../trace/report/stack.js";
import { componentOf } from "./components.js";
import type { Owners } from "./interceptors/shown.js";
import { showingElements } from "./interceptors/shown.js";

export interface Reached {
  readonly elements: readonly Element[];
  readonly isGuess: boolean;
}

/** The names under which elements show an entry. An infinity has no tag, so it goes by the words of its use. */
export function keysOf({ value, keys, hows }: ReportEntry): string[] {
  return value === "NaN" ? keys() : hows();
}

/** Guesses are given only where nothing is certain. */
export function reachedBy(keys: readonly string[], showing: ReadonlyMap<Element, Owners>): Reached {
  const where = (isGuess: boolean): Element[] =>
    [...showing].flatMap(([element, owners]) =>
      keys.some((key) => owners.get(key) === isGuess) ? element : [],
    );
  const certain = where(false);
  return certain.length > 0
    ? { elements: certain, isGuess: false }
    : { elements: where(true), isGuess: true };
}

/** A note that names the first element, and its component. */
export function whereabouts({ elements: [first], isGuess }: Reached): string[] {
  if (!first) return [];
  const holder = first.closest("[id]");
  const id = holder ? ` id="${holder.getAttribute("id")}"` : "";
  const names = [
    `\`<${first.localName}${holder === first ? id : ""}>\``,
    componentOf(first) ?? (holder && holder !== first && `\`<${holder.localName}${id}>\``),
  ];
  return [`${isGuess ? "A guess: it may have reached" : "It reached"} ${names.filter(Boolean).join(" in ")}`];
}

/** Where a placed stack has no frame of the user's, only the page can say whose the birth is. */
export function withWhereabouts(site: SiteRecord): SiteRecord {
  if (typeof document === "undefined" || callerOf(parseStack(site.stack))) return site;
  return {
    ...site,
    notes: [...site.notes, ...whereabouts(reachedBy([siteKey(site.place)], showingElements()))],
  };
}
