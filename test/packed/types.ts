// Compiled against the packed install. Each @ts-expect-error fails the test if its line is accepted.
import { attempt, checked, DeferredException, deferring, defineException, Overflow, unwrapOr } from "snan";
import { checked as arrays, createArena } from "snan/array";
import { classify, toBits } from "snan/bits";

const Missing = defineException("Missing", (d: { sku: string }) => d.sku);
const Plain = defineException("Plain", "no details");

export const values: number[] = [
  Missing.defer({ sku: "A" }),
  Plain.defer(),
  attempt(() => 1),
  unwrapOr(1, 2),
];
export const narrow: Float32Array = Missing.poison(new Float32Array(1), { sku: "A" });
export const map: Map<string, number> = Plain.deferObject<Map<string, number>>();
export const later = async (): Promise<Map<string, number>> =>
  Missing.deferObject<Map<string, number>>({ sku: "A" }, { awaitable: true, cause: map });
export const logged: string = new Missing({ sku: "A" }).toJSON().message;
export const floatClass: string = classify(toBits(1, "f16"), "f16");

export const scaled: Float32Array = arrays.mul(createArena(8).float32(2), 2, narrow);

export function handle(error: unknown): string | undefined {
  if (error instanceof Missing) return error.details?.sku;
  if (error instanceof Overflow) return error.details?.operation;
  return error instanceof DeferredException ? error.resolution : undefined;
}

// @ts-expect-error: the details are required
Missing.defer();
// @ts-expect-error: the details are typed
Missing.defer({ sku: 17 });
// @ts-expect-error: only an object can be awaitable
Missing.defer({ sku: "A" }, { awaitable: true });
// @ts-expect-error: only float arrays have slots
Plain.deferAt(new Int32Array(1), 0);
// @ts-expect-error: no coercion
checked.add("1", 2);
// @ts-expect-error: a comparison has no NaN to return
deferring.lt(1, 2);
// @ts-expect-error: mixed widths
arrays.add(new Float64Array(1), narrow);
// @ts-expect-error: mixed widths
arrays.dot(new Float64Array(1), narrow);
// @ts-expect-error: bits are a bigint
classify(1);
