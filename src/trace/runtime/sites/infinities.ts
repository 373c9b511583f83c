// An infinity has no payload to follow, so where one came from is a fact within an expression, and a guess beyond.
import { expressionText, operandTexts, placeText } from "../../records.js";
import type { Site } from "../state.js";

const MAX_REMEMBERED = 256;
const MAX_OFFERED = 3;

interface Made {
  readonly site: Site;
  /** The whole expression that it was made in. */
  readonly formula: string;
  value: number;
  operands: readonly unknown[];
  order: number;
}

const made = new Map<Site, Made>();
let clock = 0;

/** Takes an infinity that was made from finite operands. */
export function rememberInfinity(
  site: Site,
  value: number,
  operands: readonly unknown[],
  formula: string,
): void {
  const known = made.get(site);
  if (known) Object.assign(known, { value, operands, order: ++clock });
  else if (made.size < MAX_REMEMBERED) made.set(site, { site, formula, value, operands, order: ++clock });
}

function causeOf({ site: { place }, operands }: Made): string {
  const expression = expressionText(place.operation, operandTexts(operands));
  const isPole = /log|atanh/.test(place.operation) || (/pow|\*\*/.test(place.operation) && operands[0] === 0);
  if (isPole) return `${expression} at ${placeText(place)}`;
  const cause = place.operation === "/" && operands[1] === 0 ? "a division by zero" : "an overflow";
  return `${cause} at ${placeText(place)} (${expression})`;
}

/** `maker` is the step of the same expression that made it, if any; `quote` is the operand as written. */
export function infinityNote(
  value: number,
  user: Site,
  maker: Site | undefined,
  quote = "",
): string | undefined {
  const certain = maker && made.get(maker);
  if (certain) return `The ${value} came from ${causeOf(certain)}`;
  const name = quote.match(/[\w$]+$/)?.[0];
  const likelihood = ({ site, formula, value: other }: Made): number =>
    (name && formula.split(/[^\w$]+/, 1)[0] === name ? 4 : 0) +
    (other === value ? 2 : 0) +
    +(site.place.file === user.place.file);
  const candidates = [...made.values()].sort((a, b) => likelihood(b) - likelihood(a) || b.order - a.order);
  if (candidates.length === 0) return undefined;
  // The first of the likeliest is often the root of the rest, so later ones must not push it out.
  const root = [...made.values()].find((one) => likelihood(one) === likelihood(candidates[0])) as Made;
  const offered = new Set([...candidates.slice(0, MAX_OFFERED - 1), root]);
  return `The ${value} may have come (a guess) from ${[...offered].map(causeOf).join(", or from ")}`;
}
