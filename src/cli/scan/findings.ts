// Presents the scan of one array, as text or as JSON.
import { inspect } from "node:util";
import { Encoder } from "../../array/ledger/encode.js";
import { hex, payloadMeaning } from "../../bits/explain.js";
import { getPayload } from "../../bits/operations.js";
import { framesOf } from "../../core/exceptions/stack.js";
import { counted, printable } from "../../terminal/text.js";
import { indicesOf, type Layout, lengthOf } from "./layout.js";
import type { Scanned } from "./stream.js";
import type { Group, Tally } from "./tally.js";

const GROUPS_SHOWN = 20;

function mostFrequentFirst({ groups }: Tally): Group[] {
  return [...groups.values()].sort((a, b) => b.count - a.count);
}

function meaningOf({ entry, kind, bits }: Group, { type }: Layout): string {
  if (entry) return `${entry.kind.name}: ${entry.context.wording}`;
  if (kind)
    return `${kind.name}: ${kind.message === undefined ? "" : `${kind.message}; `}its details were gone when the ledger was made`;
  return payloadMeaning(bits, type);
}

function storyOf({ entry }: Group): string[] {
  if (!entry) return [];
  const { details, context } = entry;
  const show = (label: string, value: unknown): string[] =>
    `${label}: ${inspect(value, { customInspect: false, depth: 4 })}`.split("\n");
  const origin =
    framesOf(context)
      ?.split("\n")
      .map((frame) => frame.trim()) ?? [];
  return [
    ...(details === undefined ? [] : show("details", details)),
    ...origin,
    ...("cause" in context ? show("cause", context.cause) : []),
  ];
}

function groupLines(group: Group, layout: Layout): string[] {
  const { count, positions, parts, bits, signalling } = group;
  const places = positions
    .map((position, i) => `[${indicesOf(position, layout).join(", ")}]${parts[i] ? ` (${parts[i]})` : ""}`)
    .join(" ");
  const state = signalling === 0 ? "quiet" : signalling === count ? "signalling" : `${signalling} signalling`;
  const body = [
    `at ${places}${count > positions.length ? " ..." : ""}`,
    `bits ${hex(bits, layout.type)}, ${state}`,
    ...storyOf(group),
  ];
  return [
    "",
    `${count.toLocaleString("en-US")} x ${meaningOf(group, layout)}`,
    ...body.map((line) => `  ${line}`),
  ];
}

export function asText(label: string, { layout, tally, map }: Scanned): string {
  const { type, shape, isFortranOrder, isBigEndian } = layout;
  const traits = [
    layout.isComplex ? `complex ${type}` : type,
    `shape (${shape.join(", ")})`,
    isFortranOrder && "Fortran order",
    isBigEndian && "big-endian",
  ];
  const groups = mostFrequentFirst(tally);
  const shown = groups.slice(0, GROUPS_SHOWN);
  const hidden = groups.slice(GROUPS_SHOWN).reduce((sum, { count }) => sum + count, tally.ungrouped);
  const lines = [
    `${label}: ${traits.filter(Boolean).join(", ")}: ${tally.total ? counted(tally.total, "NaN") : "no NaN"} in ${counted(lengthOf(layout), "value")}`,
    ...[...tally.kinds]
      .sort((a, b) => b[1] - a[1])
      .map(([name, count]) => `  ${name}: ${count.toLocaleString("en-US")}`),
    ...shown.flatMap((group) => groupLines(group, layout)),
    ...(hidden > 0 ? ["", `${counted(hidden, "more NaN")} with other payloads; --json lists more.`] : []),
    ...(map && tally.total > 0 ? ["", ...map.lines()] : []),
  ];
  return `${lines.map(printable).join("\n")}\n`;
}

function exceptionAsJson({ entry, kind }: Group): object | undefined {
  if (!entry) return kind && { name: kind.name, resolution: "kind", message: kind.message };
  const { details, context } = entry;
  const encode = (value: unknown): unknown => new Encoder().encode(() => value);
  const cause = "cause" in context ? encode(context.cause) : undefined;
  return {
    name: entry.kind.name,
    resolution: "exact",
    message: context.wording,
    details: encode(details),
    origin: framesOf(context),
    cause,
  };
}

export function asJson({ layout, tally }: Scanned): {
  count: number;
  ungrouped: number;
  [field: string]: unknown;
} {
  const groups = mostFrequentFirst(tally).map((group) => ({
    payload: `0x${getPayload(group.bits, layout.type).toString(16)}`,
    bits: hex(group.bits, layout.type),
    count: group.count,
    signalling: group.signalling,
    positions: group.positions.map((position) => indicesOf(position, layout)),
    parts: layout.isComplex ? group.parts : undefined,
    meaning: meaningOf(group, layout),
    exception: exceptionAsJson(group),
  }));
  const { type, shape } = layout;
  return {
    type,
    complex: layout.isComplex || undefined,
    shape,
    count: tally.total,
    groups,
    ungrouped: tally.ungrouped,
  };
}
