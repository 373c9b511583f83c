// Compiled against the packed install: what the tests narrow, and what they must leave alone.
// biome-ignore-all lint/suspicious/noExplicitAny: `any` is one of the cases
import {
  type DeferredException,
  defineException,
  type ExceptionKind,
  inspect,
  isException,
  Overflow,
} from "snan";

const Missing = defineException("Missing", (d: { sku: string }) => d.sku);
const Loose = defineException("Loose", ({ sku }) => `no price for ${sku}`);
const Plain = defineException("Plain", "no details");

export const deferred: number[] = [Loose.defer({ sku: 1 }), Plain.defer(), Plain.defer({ id: 1 })];
export const kinds: ExceptionKind[] = [Loose, Plain];
export const anyKinds: ExceptionKind<any>[] = [Missing, Loose, Plain, Overflow];
export const sameKind: ExceptionKind<{ sku: string }> = Missing;

export function details(x: number): string | undefined {
  if (Missing.is(x)) return inspect(x).details?.sku;
  if (Overflow.is(x)) return inspect(x).details?.operation;
  return isException(x) ? inspect(x).message : x.toFixed();
}

export function nested(x: number): string | undefined {
  if (!isException(x)) return x.toFixed();
  if (Plain.is(x) || Loose.is(x)) return inspect(x).message;
  return Missing.is(x) ? inspect(x).details?.sku : x.toFixed() + inspect(x)?.message;
}

export function reassigned(x: number): number {
  if (isException(x)) {
    let copy = x;
    copy = 0;
    const list = [x];
    list.push(1);
    x = copy;
  }
  return x;
}

export function others<T, N extends number>(
  loose: any,
  opaque: unknown,
  generic: T,
  bounded: N,
  union: "a" | 1 | undefined,
  map: Map<string, number>,
  empty: object,
): unknown[] {
  const literal = { size: 1 };
  return [
    isException(loose) ? loose.a : loose.b,
    Missing.is(loose) ? loose.a : loose.b,
    isException(opaque) ? [inspect(opaque).message, opaque as number, opaque === 1] : (opaque as string),
    isException(opaque) && typeof opaque === "number" ? opaque.toFixed() : opaque === null,
    isException(opaque) && opaque instanceof Map ? opaque.size : opaque,
    Missing.is(opaque) ? inspect(opaque).details?.sku : opaque,
    Missing.is(generic) ? inspect(generic).details?.sku : generic,
    isException(generic) ? inspect(generic).message : (generic satisfies T),
    isException(bounded) ? inspect(bounded).message : bounded.toFixed(),
    isException(union) ? union === "a" : union?.toString(),
    isException(map) ? inspect(map).message + map.size : map.size,
    isException(empty) ? inspect(empty).message : empty.toString(),
    isException(literal) ? literal.size : literal.size,
  ];
}

export const failed: number[] = deferred.filter(isException).concat(deferred.filter(Missing.is), 1);
export const exceptions: (DeferredException | undefined)[] = deferred.map(inspect);
export const tests: ((value: unknown) => boolean)[] = [isException, Missing.is];
export const inferred = deferred.filter((x) => Missing.is(x));

export function refused(x: number, loose: any, empty: object): void {
  // @ts-expect-error: not tested, so it may be no exception
  inspect(x).message;
  // @ts-expect-error: the same for any
  inspect(loose).message;
  // @ts-expect-error: the same for an object
  inspect(empty).message;
  // @ts-expect-error: the details are typed
  if (Missing.is(x)) inspect(x).details?.price;
  // @ts-expect-error: the details are there only where the exception is exact
  if (Missing.is(x)) inspect(x).details.sku;
  // @ts-expect-error: a string says nothing of the details
  if (Plain.is(x)) inspect(x).details?.sku;
}
