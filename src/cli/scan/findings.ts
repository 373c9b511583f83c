// Presents a scan, as text or as JSON.
import { inspect } from "node:util";
import { Encoder } from "../../array/ledger/encode.js";
import { hex, payloadMeaning } from "../../bits/explain.js";
import { getPayload } from "../../bits/operations.js";
import { framesOf } from "../../core/exceptions/stack.js";
import { counted, printable } from "../../trace/report/terminal.js";
import type { NaNMap } from "./map.js";
import { indicesOf, type Layout, lengthOf } from "./npy.js";
import type { Group, Tally } from "./tally.js";

const GROUPS_SHOWN = 20;

export interface Findings {
  readonly file: string;
  readonly layout: Layout;
  readonly tally: Tally;
  readonly map: NaNMap | undefined;
}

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
  const { count, positions, bits, signalling } = group;
  const places = positions.map((position) => `[${indicesOf(position, layout).join(", ")}]`).join(" ");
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

export function asText({ file, layout, tally, map }: Findings): string {
  const { type, shape, isFortranOrder, isBigEndian } = layout;
  const traits = [
    type,
    `shape (${shape.join(", ")})`,
    isFortranOrder && "Fortran order",
    isBigEndian && "big-endian",
  ];
  const shown = mostFrequentFirst(tally).slice(0, GROUPS_SHOWN);
  const hidden = tally.total - shown.reduce((sum, { count }) => sum + count, 0);
  const lines = [
    `${file}: ${traits.filter(Boolean).join(", ")}: ${tally.total ? counted(tally.total, "NaN") : "no NaN"} in ${counted(lengthOf(layout), "value")}`,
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

export function asJson({ file, layout, tally }: Findings): string {
  const groups = mostFrequentFirst(tally).map((group) => ({
    payload: `0x${getPayload(group.bits, layout.type).toString(16)}`,
    bits: hex(group.bits, layout.type),
    count: group.count,
    signalling: group.signalling,
    positions: group.positions.map((position) => indicesOf(position, layout)),
    meaning: meaningOf(group, layout),
    exception: exceptionAsJson(group),
  }));
  const { type, shape } = layout;
  const report = { version: 1, file, type, shape, count: tally.total, groups, ungrouped: tally.ungrouped };
  // JSON leaves some control codes as they are. Their escapes mean the same, and are safe on a terminal.
  return `${printable(JSON.stringify(report))}\n`;
}
