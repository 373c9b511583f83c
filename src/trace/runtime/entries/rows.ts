// Finds the row of the table of uses that a call is really of, without running any of the program's code.

import type { Location } from "../../../rewrite/locator.js";
import { FUNCTIONS, METHODS, ownersOf, rowsForArgument } from "../../../uses/lookup.js";
import type { Row } from "../../../uses/table.js";
import type { UseDetails, UseEntry } from "../../js/table.js";
import type { UseKind } from "../../model/events.js";
import { isNative } from "../intercept.js";
import { classOf } from "../quiet-get.js";
import type { Event } from "../sites/events.js";
import type { Files } from "./handler.js";
import { follow, spotOf } from "./value-paths.js";

/** Gives `undefined` for a namesake. */
export function rowFinder(
  kind: UseEntry[0],
  { call, path }: UseDetails,
  select: (rows: readonly Row[], position: number, count: number) => Row[] = rowsForArgument,
): (values: readonly unknown[]) => Row | undefined {
  if (!call) return () => undefined;
  const [name, position, count] = call;
  const isMethod = kind !== "argument" || (path !== undefined && path.length > 1);
  const rows = select((isMethod ? METHODS : FUNCTIONS).get(name) ?? [], position, count);
  if (!path) return () => rows[0];
  const owners = rows.map((row) => (isMethod ? (ownersOf([row]) as RegExp | undefined) : undefined));
  return (values) => {
    const holder = follow(path, values, 1);
    const isEngines = isNative(follow(path, values)) || ArrayBuffer.isView(holder);
    // The classes of Node and of the web may be written in JavaScript, and are known by their tags.
    const mayBeOwner = isEngines || (typeof holder === "object" && !Array.isArray(holder));
    return rows.find((_, i) => (owners[i] ? mayBeOwner && owners[i].test(classOf(holder)) : isEngines));
  };
}

/** One object serves each kind of event at a place. */
export function eventsAt(location: Location, files: Files): (kind: UseKind) => Event {
  const at = spotOf(location, files);
  const events: Partial<Record<UseKind, Event>> = {};
  return (kind) => (events[kind] ??= { kind, at });
}
