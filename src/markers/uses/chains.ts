// Parentheses end an optional chain, so `a?.b.toFixed()` cannot have a check put around `a?.b`. Such a chain is first
// written out as conditions, in the text and in the tree:
//
//   a?.b.toFixed()   =>   (($0=a)===null||$0===void 0?void 0:$0.b.toFixed())
import type { AnyNode, CallExpression, ChainExpression, MemberExpression } from "acorn";
import { boundaryAt } from "../../rewrite/edits.js";
import { skipTrivia, unwrapped } from "../../rewrite/syntax.js";
import type { Temporaries } from "../../rewrite/temporaries.js";
import type { Region } from "../region.js";
import type { Surroundings } from "../surroundings.js";
import { watchedMethod } from "./calls.js";

type Link = AnyNode & { optional?: boolean };

/** Where each sort of link holds the one before it. */
const BEFORE: Record<string, string | undefined> = {
  MemberExpression: "object",
  CallExpression: "callee",
  TSNonNullExpression: "expression",
};

const before = (link: Link): Link => (link as never)[BEFORE[link.type] as string];

/** The last link first. */
function linksOf(last: AnyNode): Link[] {
  const links: Link[] = [];
  for (let link: Link = last; BEFORE[link.type]; link = before(link)) links.push(link);
  return links;
}

export function hasWatchedMethod(
  { expression }: ChainExpression,
  region: Region,
  { scopes }: Surroundings,
): boolean {
  return linksOf(expression).some((link) => watchedMethod(link, region, scopes));
}

/** Makes `links` start from `name`, which takes the place of the `?.` of the first of them. */
function restart({ code, edits }: Surroundings, links: readonly Link[], name: string): void {
  const first = links.at(-1) as Link;
  const start = skipTrivia(code, before(first).end);
  const needsDot = first.type === "MemberExpression" && !first.computed;
  const end = start + (needsDot ? "?" : "?.").length;
  edits.prepend(start, name);
  edits.remove(start, end);
  const head = { type: "Identifier", name, start, end };
  Object.assign(first, { optional: false, [BEFORE[first.type] as string]: head });
  for (const link of links) link.start = start;
}

/** Visits the chain that ends in `last`. With `self`, the object of that link is left in that temporary. */
export function visitChain(
  around: Surroundings,
  temporaries: Temporaries,
  last: AnyNode,
  self?: string,
): void {
  const { edits } = around;
  const visitRest = (): void => {
    around.visit(last);
    if (self) edits.wrap((unwrapped(last) as MemberExpression).object, `(${self}=(0,`, "))");
  };
  const links = linksOf(last);
  // Nothing follows a last call that could be cut off from the chain.
  const at = links.findIndex((link, i) => link.optional && (i > 0 || link.type !== "CallExpression"));
  if (at < 0) {
    visitRest();
    return;
  }
  const [link, base] = [links[at], before(links[at])];
  const { start, end } = base;
  const value = temporaries.take();
  const method = link.type === "CallExpression" ? unwrapped(base) : undefined;
  const isOnSuper = method?.type === "MemberExpression" && method.object.type === "Super";
  const holder = method?.type === "MemberExpression" && !isOnSuper ? temporaries.take() : undefined;
  const receiver = isOnSuper ? "this" : holder;

  visitChain(around, temporaries, base, holder);
  edits.prepend(start, `((${value}=`);
  edits.append(end, `)===null||${value}===void 0?void 0 ${boundaryAt(skipTrivia(around.code, end))}:`);
  restart(around, links.slice(0, at + 1), receiver ? `${value}.call` : value);
  visitRest();
  if (receiver) {
    const [first] = (link as CallExpression).arguments;
    edits.prepend(first?.start ?? link.end - 1, first ? `${receiver},` : receiver);
  }
  edits.append(last.end, ")");
}
