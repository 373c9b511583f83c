// Finds the elements that a finding reached, and says where in the page they are.

import { isSink } from "../../trace/model/events.js";
import { parseStack } from "../../trace/model/frames.js";
import { type SiteRecord, siteKey } from "../../trace/model/records.js";
import type { Entry } from "../../trace/report/model.js";
import { callerOf } from "../../trace/report/stack.js";
import { findings } from "../../trace/runtime/findings.js";
import { componentOf } from "./components.js";
import { guessedTargets, infiniteTargets } from "./interceptors/targets.js";

export interface Reached {
  readonly elements: readonly Element[];
  readonly isGuess: boolean;
}

/** A text node has no box of its own, so its parent stands for it. */
function inPage(held: readonly WeakRef<object>[]): Element[] {
  const nodes = held
    .map((one) => one.deref())
    .map((node) => (node instanceof Text ? node.parentElement : node));
  return [...new Set(nodes)].filter((node): node is Element => node instanceof Element && node.isConnected);
}

/** Guesses are given only where nothing is certain. */
function reachedBySites(keys: readonly string[]): Reached {
  const sites = keys.flatMap((key) => findings.sites.get(key) ?? []);
  const certain = inPage(
    sites
      .filter(({ uses }) => uses.some((use) => isSink(use) && !use.isGuess))
      .flatMap(({ targets = [] }) => targets)
      .filter((held) => !guessedTargets.has(held.deref() as object)),
  );
  if (certain.length > 0) return { elements: certain, isGuess: false };
  return { elements: inPage(sites.flatMap(({ targets = [] }) => targets)), isGuess: true };
}

export function reachedBy({ value, keys, hows }: Entry): Reached {
  if (value === "NaN") return reachedBySites(keys());
  return { elements: inPage(hows().flatMap(infiniteTargets)), isGuess: true };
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
  return { ...site, notes: [...site.notes, ...whereabouts(reachedBySites([siteKey(site.place)]))] };
}
