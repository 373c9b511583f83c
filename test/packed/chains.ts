// Compiled against the packed install: one test of a kind must leave room for the next.
// biome-ignore-all lint/suspicious/noExplicitAny: `any` is one of the cases
import {
  DeferredException,
  DivisionByZero,
  defineException,
  type ExceptionKind,
  inspect,
  isException,
  Overflow,
  UntaggedNaN,
} from "snan";

const NoKey = defineException("NoKey", (d: { key: string }) => d.key);
const BadKey = defineException("BadKey", (d: { key: string }) => d.key);
const NoRow = defineException("NoRow", (d: { row: number }) => `${d.row}`);
const Loose = defineException("Loose", ({ id }) => `${id}`);
const Plain = defineException("Plain", "no details");
const Bare = defineException("Bare", "none either");
type NoKey = InstanceType<typeof NoKey>;
type NoRow = InstanceType<typeof NoRow>;
type Label = string | undefined;

export function exception(e: DeferredException): Label {
  if (e instanceof Plain) return e.message;
  if (e instanceof Bare) return e.message;
  if (e instanceof Loose) return e.details?.id;
  if (e instanceof UntaggedNaN) return e.message;
  if (e instanceof NoKey) return e.details?.key;
  if (e instanceof BadKey) return e.details?.key;
  if (e instanceof Overflow) return e.details?.operation;
  if (e instanceof DivisionByZero) return e.details?.operation;
  return e instanceof NoRow ? e.details?.row.toFixed() : e.message;
}

export function subjects<E extends DeferredException>(
  opaque: unknown,
  error: Error,
  loose: any,
  maybe: DeferredException | undefined,
  generic: E,
  either: NoKey | NoRow,
  cell: DeferredException | number,
): Label[] {
  return [
    opaque instanceof NoKey
      ? opaque.details?.key
      : opaque instanceof NoRow
        ? opaque.details?.row.toFixed()
        : `${opaque}`,
    error instanceof Plain
      ? error.origin
      : error instanceof NoRow
        ? error.details?.row.toFixed()
        : error.message,
    loose instanceof NoKey
      ? loose.details?.key
      : loose instanceof NoRow
        ? loose.details?.row.toFixed()
        : loose.a,
    maybe instanceof NoKey
      ? maybe.details?.key
      : maybe instanceof NoRow
        ? maybe.details?.row.toFixed()
        : maybe?.message,
    generic instanceof NoKey
      ? generic.details?.key
      : generic instanceof NoRow
        ? generic.details?.row.toFixed()
        : generic.message,
    either instanceof NoKey
      ? either.details?.key
      : either instanceof NoRow
        ? either.details?.row.toFixed()
        : either.message,
    cell instanceof NoKey
      ? cell.details?.key
      : cell instanceof NoRow
        ? cell.details?.row.toFixed()
        : cell instanceof DeferredException
          ? cell.message
          : cell.toFixed(),
  ];
}

export function twice(e: unknown, known: DeferredException): Label {
  if (e instanceof NoKey || e instanceof BadKey) return e instanceof NoKey ? e.message : e.details?.key;
  if (e instanceof Plain || e instanceof Bare) return e instanceof Plain ? e.name : e.message;
  if (known instanceof NoKey || known instanceof BadKey)
    return known instanceof NoKey ? known.message : known.details?.key;
  if (!(e instanceof DeferredException)) return undefined;
  return e instanceof NoRow ? e.details?.row.toFixed() : e.message;
}

export function carried(x: number, opaque: unknown, map: Map<string, number>): Label[] {
  return [
    NoKey.is(x) ? inspect(x).details?.key : BadKey.is(x) ? inspect(x).details?.key : x.toFixed(),
    isException(x)
      ? Plain.is(x)
        ? ""
        : NoRow.is(x)
          ? inspect(x).details?.row.toFixed()
          : inspect(x).message
      : "",
    NoKey.is(x) || BadKey.is(x) ? (NoKey.is(x) ? "" : inspect(x).details?.key + x.toFixed()) : "",
    Plain.is(x) || Bare.is(x) ? (Plain.is(x) ? "" : x.toFixed()) : "",
    NoKey.is(x) || NoRow.is(x)
      ? NoKey.is(x)
        ? inspect(x).details?.key
        : inspect(x).details?.row.toFixed()
      : "",
    Plain.is(opaque)
      ? ""
      : Bare.is(opaque)
        ? ""
        : NoRow.is(opaque)
          ? inspect(opaque).details?.row.toFixed()
          : "",
    isException(map) ? (Plain.is(map) ? "" : NoKey.is(map) ? inspect(map).details?.key : `${map.size}`) : "",
  ];
}

export function inspected(x: number): Label {
  if (!NoKey.is(x) && !NoRow.is(x)) return undefined;
  const e = inspect(x);
  return e instanceof NoKey ? e.details?.key : e instanceof NoRow ? e.details?.row.toFixed() : e.message;
}

// A union with something else still loses the kind that was tested for.
export const result = (r: Overflow | number): Label =>
  r instanceof Overflow ? r.details?.operation : r.toFixed();
export const plain = (r: InstanceType<typeof Plain> | number): Label =>
  r instanceof Plain ? r.message : r.toFixed();

class Left extends NoKey {
  left = "";
}
class Right extends NoKey {
  right = "";
}
export const subclass = (e: unknown): Label => (e instanceof Left ? e.left : undefined);
export const subclasses = (e: Left | Right): Label => (e instanceof Left ? e.left : e.right);

export const narrowed = (e: DeferredException) => (e instanceof NoKey ? e : undefined);
export const listed = (e: DeferredException, kinds: ExceptionKind[]): boolean =>
  kinds.some((kind) => e instanceof kind);
export function ofKind<D>(e: DeferredException, kind: ExceptionKind<D>): D | undefined {
  return e instanceof kind ? e.details : undefined;
}
export function ofAny<D>(e: unknown, kind: ExceptionKind<D>): D | undefined {
  return e instanceof kind ? e.details : undefined;
}
export const found = (errors: unknown[]): NoKey[] => errors.filter((e) => e instanceof NoKey);
export const again = (e: NoKey): [number, Map<string, number>] => [
  e.defer(),
  e.deferObject({ awaitable: true }),
];

export function refused(e: DeferredException, loose: any): void {
  // @ts-expect-error: another kind's details
  if (e instanceof NoKey) e.details?.row;
  // @ts-expect-error: the same for any
  if (loose instanceof NoKey) loose.details?.row;
  // @ts-expect-error: nothing is known of the rest
  if (!(e instanceof NoKey)) e.details?.key;
}
