// Checks the report that a page sends. Anything that reaches the dev server can send one, so no field is
// believed unchecked.

import { USES } from "../../trace/model/events.js";
import { STATUSES, type TraceRecord } from "../../trace/model/records.js";

const MAX_RECORDS = 5000;
const MAX_ITEMS = 1000;
const MAX_TEXT = 2 ** 17;
const MAX_TOTAL_TEXT = 2 ** 23;

/** Gives a copy that holds only the known fields, or throws. */
type Reader = (value: unknown, path: string, budget: { left: number }) => unknown;

function refuse(path: string, expected: string): never {
  throw new TypeError(`${path} is not ${expected}`);
}

function when(isSound: (value: unknown) => boolean, expected: string): Reader {
  return (value, path) => (isSound(value) ? value : refuse(path, expected));
}

function spend(budget: { left: number }, size: number): void {
  budget.left -= size;
  if (budget.left < 0) throw new RangeError("it is over 8 MiB");
}

const text: Reader = (value, path, budget) => {
  if (typeof value !== "string" || value.length > MAX_TEXT) refuse(path, "text of at most 128 KiB");
  spend(budget, value.length);
  return value;
};
const whole = when((value) => Number.isSafeInteger(value) && (value as number) >= 0, "a whole number");
const time = when(Number.isFinite, "a time");
const oneOf = (...values: unknown[]): Reader => when((value) => values.includes(value), values.join(" or "));
const flag = oneOf(true, false);
const optional =
  (read: Reader): Reader =>
  (value, ...rest) =>
    value === undefined ? value : read(value, ...rest);
const position: Reader = (value, ...rest) => (value === null ? value : whole(value, ...rest));

function list(read: Reader, limit = MAX_ITEMS): Reader {
  return (value, path, budget) => {
    if (!Array.isArray(value) || value.length > limit) refuse(path, `a list of at most ${limit}`);
    spend(budget, 16 * value.length);
    return value.map((item, i) => read(item, `${path}[${i}]`, budget));
  };
}

function shape(fields: Record<string, Reader>): Reader {
  return (value, path, budget) => {
    if (typeof value !== "object" || value === null) refuse(path, "an object");
    return Object.fromEntries(
      Object.entries(fields).map(([key, read]) => [
        key,
        read(Reflect.get(value, key), `${path}.${key}`, budget),
      ]),
    );
  };
}

const spot = { file: text, line: position, column: position };
const use = shape({
  ...spot,
  generatedFile: optional(text),
  kind: oneOf(...Object.keys(USES)),
  sink: optional(text),
  time,
  isGuess: optional(oneOf(true)),
  isOfAnotherBirth: optional(flag),
  calledFrom: optional(text),
  isUnderTest: optional(oneOf(true)),
  refusal: optional(shape({ from: shape(spot), to: shape(spot) })),
});

const infinitySource = shape({
  place: shape({ ...spot, operation: text }),
  generatedFile: optional(text),
  source: optional(text),
  form: optional(oneOf("literal", "conversion")),
  isConstant: optional(flag),
  kind: text,
  count: whole,
  operands: list(text),
  culprits: list(text),
  stack: optional(text),
});
const someSources: Reader = (value, path, budget) =>
  Array.isArray(value) && value.length === 0
    ? refuse(path, "a list of sources")
    : list(infinitySource)(value, path, budget);

const RECORDS = new Map<unknown, Reader>([
  ["failure", shape({ type: text, how: text, time })],
  ["crash", shape({ type: text, spots: list(shape(spot)), functions: list(text) })],
  [
    "gap",
    shape({
      type: text,
      subject: optional(text),
      reason: text,
      isLoss: optional(oneOf(true)),
      isThrow: optional(oneOf(true)),
      sort: optional(oneOf("hot update")),
    }),
  ],
  [
    "infinity",
    shape({
      type: text,
      value: oneOf("Infinity", "-Infinity"),
      use,
      sources: someSources,
      others: whole,
      isCertain: flag,
      goesOnUntil: optional(time),
    }),
  ],
  ["stray", shape({ type: text, tag: whole, bits: optional(text), use })],
  [
    "site",
    shape({
      type: text,
      place: shape({
        ...spot,
        operation: text,
        function: optional(text),
        offset: optional(whole),
        inside: optional(text),
        within: optional(text),
      }),
      generatedFile: optional(text),
      enclosing: optional(text),
      generatedAt: optional(list(whole, 2)),
      source: optional(text),
      form: optional(oneOf("literal", "conversion")),
      isConstant: optional(flag),
      isOfConstants: optional(flag),
      expected: optional(oneOf("some", "all that escaped")),
      isUnderTest: optional(oneOf(true)),
      exception: optional(text),
      tag: whole,
      count: whole,
      time,
      lastTime: time,
      status: oneOf(...STATUSES),
      uses: list(use),
      isSameValue: flag,
      operands: list(text),
      culprits: list(text),
      passesOn: optional(text),
      notes: list(text),
      infinityNote: optional(text),
      stack: optional(text),
      isStackOfFirst: flag,
      testedIn: optional(list(text)),
    }),
  ],
]);

const record: Reader = (value, path, budget) =>
  (RECORDS.get((value as { type?: unknown } | null)?.type) ?? refuse(path, "a record"))(value, path, budget);

/** Throws an error that names the first fault, and quotes nothing of the message. */
export function recordsIn(message: unknown): TraceRecord[] {
  return list(record, MAX_RECORDS)(message, "report", { left: MAX_TOTAL_TEXT }) as TraceRecord[];
}
