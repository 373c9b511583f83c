// Compiled against the packed install. Each @ts-expect-error fails the test if its line is accepted.
import { attempt, checked, DeferredException, deferring, defineException, Overflow, unwrapOr } from "snan";
import { checked as arrays, createArena } from "snan/array";
import { classify, toBits } from "snan/bits";
import { swallowed } from "snan/test";
import { type LinkedException, link } from "snan/wasm";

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

const Range = defineException("Range", (d: { x: number; limit?: number }) => `${d.x}`);
const Either = defineException<{ low: number } | { high: number } | undefined>("Either", "either");
const Loose = defineException("Loose", ({ x }) => `${x}`);
const Numbers = defineException<Record<string, number>>("Numbers", "numbers");
const inVariable = { 1: { kind: Range, fields: ["x", "limit"] }, 2: { kind: Plain } };
const constant = { 1: { kind: Range, fields: ["x"] } } as const;
const annotated: Record<number, LinkedException> = inVariable;
const parameter: Parameters<typeof link>[0] = inVariable;

link();
link({});
link({ 1: { kind: Range, fields: ["x", "limit"] }, 2: { kind: Either, fields: ["low", "high"] } });
link({ 1: { kind: Plain, fields: ["a"] }, 2: { kind: Loose, fields: ["b"] }, 3: { kind: Range } });
link({ [-1]: { kind: Numbers, fields: ["c"] }, 2: { kind: Range, fields: [] } });
link(inVariable);
link(constant);
link(annotated);
link(parameter);
link({ ...inVariable, 3: { kind: Range, fields: ["x"] } });
link({ 1: inVariable[1], 2: { kind: Range, fields: ["limit"] } });
export const wrapped = <Table extends Record<number, LinkedException>>(table: Table) => link(table);
export const optional = (table?: Record<number, LinkedException>) => link(table);
export const chosen = (first: boolean) =>
  link(first ? { 1: { kind: Range, fields: ["x"] } } : { 2: { kind: Range, fields: ["limit"] } });
export const computed = (code: number) => link({ [code]: { kind: Range, fields: ["x"] } });

// @ts-expect-error: a misspelt field
link({ 1: { kind: Range, fields: ["x", "limt"] } });
// @ts-expect-error: a field of another entry's kind
link({ 1: { kind: Range, fields: ["low"] }, 2: { kind: Either, fields: ["low"] } });
// @ts-expect-error: an untyped kind does not excuse a typed one
link({ 1: { kind: Plain, fields: ["a"] }, 2: { kind: Range, fields: ["a"] }, 3: { kind: Loose } });
// @ts-expect-error: `fields` itself is misspelt
link({ 1: { kind: Range, feilds: ["x"] } });
// @ts-expect-error: not a kind
link({ 1: { kind: Error, fields: ["x"] } });

export const lost: Promise<{ path: string; result: string }[]> = swallowed(async (x: number) => `${x}`, 1);
// @ts-expect-error: the arguments are the function's
swallowed((x: number) => x, "1");

export function underStrict(): void {
  checked.uses({ strict: true });
}
