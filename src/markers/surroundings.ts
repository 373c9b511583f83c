// What the compilers of a file's expressions share, and the pieces of text that each of them writes.
import type { AnyNode } from "acorn";
import { type Edits, mappedTo } from "../rewrite/edits.js";
import type { Locator } from "../rewrite/locator.js";
import type { Scopes } from "../rewrite/scopes.js";
import { isAnonymousFunction } from "../rewrite/syntax.js";
import type { Temporaries } from "../rewrite/temporaries.js";
import type { Leaf } from "./formula.js";
import type { Guards } from "./guards.js";
import type { Region } from "./region.js";
import type { Runtime, RuntimeName } from "./runtime.js";
import type { Sites, Tolerance } from "./sites.js";

export interface Surroundings {
  readonly code: string;
  readonly edits: Edits;
  readonly scopes: Scopes;
  readonly locator: Locator;
  readonly runtime: Runtime;
  readonly sites: Sites;
  readonly guards: Guards;
  readonly isMinified: boolean;
  /** Whether the variable is known to hold a float array, in the copy of a loop that is being written. */
  takesNaN(array: string): boolean;
  visit(node: AnyNode): void;
  /** Has an expression that is still to be visited tested as a condition. */
  noteCondition(node: AnyNode): void;
  /** Whether it is to be tested as one, and so must be visited whole. */
  isCondition(node: AnyNode): boolean;
  /** Visits an arrow function, and has its expression visited in another way. */
  visitReturning(arrow: AnyNode, visitBody: (body: AnyNode) => void): void;
  withTemporaries(node: AnyNode, rewrite: (temporaries: Temporaries) => void): void;
}

/** What can be read and assigned without evaluating its parts again. */
export interface Place {
  readonly text: string;
  /** The object, for a property. */
  readonly holder?: string;
  readonly slot?: Leaf["slot"];
}

/** A value and the element that holds its bits, as the runtime takes them. */
export function withSlot({ text, slot }: Leaf): string {
  return [text, ...(slot ?? [])].join();
}

/** What goes around a value that is put in a temporary. A function would take that name, in stacks too, but for a call. */
export function bracketsFor(node: AnyNode): [open: string, close: string] {
  return isAnonymousFunction(node) ? ["[", "].pop()"] : ["(", ")"];
}

export interface UseAt {
  readonly operation: string;
  /** Where a stack should point. */
  readonly offset: number;
  /** Only a deferred exception raises there. */
  readonly isTolerant?: Tolerance;
}

/** The start of a call to the runtime, up to the comma after the site. */
export function openCall(around: Surroundings, region: Region, name: RuntimeName, use: UseAt): string {
  const { operation, offset, isTolerant } = use;
  return `${mappedTo(offset)}${around.runtime.open(name)}${around.sites.at(offset, operation, region.uses, isTolerant)},`;
}
