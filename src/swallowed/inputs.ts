// Chooses the numbers in the arguments to try, and the finite values to try in their place.
import { typedArrayName } from "../core/engine/describe.js";
import { type Contents, type Inventory, isContainer, joinPath, nameAt } from "./contents.js";

export interface Input {
  readonly path: string;
  readonly container: object;
  readonly index: number;
  readonly value: number;
}

const SAMPLE_SIZE = 64;
/** For the rows of a table that is itself sampled. */
const NESTED_SAMPLE_SIZE = 4;
const SEED = 754;

/** A linear congruential generator, so that every run on every engine tries the same inputs. */
function seededRandom(): () => number {
  let state = SEED;
  return () => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return state / 2 ** 32;
  };
}

/** Both ends are always tried, since loops often treat them apart. */
function sample(length: number, size: number, random: () => number): number[] {
  if (length <= size) return Array.from({ length }, (_, index) => index);
  const chosen = new Set([0, length - 1]);
  while (chosen.size < size) chosen.add(Math.floor(random() * length));
  return [...chosen].sort((a, b) => a - b);
}

/** In the order in which they are written. An integer array has no room for an exception. */
export function inputsOf(args: unknown[], inventory: Inventory): Input[] {
  const random = seededRandom();
  const inputs: Input[] = [];
  const seen = new Set<object>();
  const pending: (Input | { container: object; size: number })[] = [{ container: args, size: SAMPLE_SIZE }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    if ("path" in next) inputs.push(next);
    if ("path" in next || seen.has(next.container)) continue;
    const { container } = next;
    seen.add(container);
    const contents = inventory.get(container) as Contents & { path: string };
    const { values, keys, path } = contents;
    if (!Array.isArray(values) && !typedArrayName(values)?.startsWith("Float")) continue;
    const indices = sample(values.length, keys || container === args ? values.length : next.size, random);
    const size = indices.length < values.length ? NESTED_SAMPLE_SIZE : next.size;
    for (const index of indices.reverse()) {
      const value = values[index];
      if (isContainer(value)) pending.push({ container: value, size });
      else if (typeof value === "number") {
        pending.push({ path: joinPath(path, nameAt(contents, index)), container, index, value });
      }
    }
  }
  return inputs;
}

const FAR_VALUES = [1e3, -1e3, 1e6, -1e6, 1e30, -1e30];

/**
 * The search stops at the first that changes the outcome. Near values come first, so that a tolerance is
 * seldom tried as 0, or a count as 1e30, either of which could keep a loop going.
 */
export function otherValues(value: number): number[] {
  const half = Number.isInteger(value) ? Math.trunc(value / 2) : value / 2;
  const values = [value * 2, value + 1, half, value - 1, 1, 0.5, 0, -value, -1, ...FAR_VALUES];
  return [...new Set(values)].filter((other) => Number.isFinite(other) && other !== value);
}
