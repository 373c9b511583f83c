// Decodes the `mappings` of a source map, and checks them against ECMA-426's grammar in the same pass.
// The usual decoders read on past a fault, and so make up places.

/** A column of the code; then a source, a line and a column in it; then a name. All count from 0. */
export type Segment = number[];

const BASE64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
const DIGITS = Int8Array.from({ length: 128 }, (_, code) => BASE64.indexOf(String.fromCharCode(code)));
const COMMA = 44;
const SEMICOLON = 59;
/** A digit holds five bits of a number. Its sixth says that more digits follow. */
const RADIX = 32;
const NUMBER_LIMIT = 2 ** 32;
const MOST_FIELDS = 5;

export function demand(isSound: boolean, fault: string): void {
  if (!isSound) throw new SyntaxError(`the source map is damaged: ${fault}`);
}

/** The lowest bit is the sign. The standard reads minus zero as the least 32-bit integer. */
function signed(bits: number): number {
  return bits & 1 ? -(bits >>> 1) || -(2 ** 31) : bits >>> 1;
}

/** Literals are quicker than `slice`. */
function segmentOf(totals: Segment, fields: number): Segment {
  if (fields === 1) return [totals[0]];
  return fields === MOST_FIELDS
    ? [totals[0], totals[1], totals[2], totals[3], totals[4]]
    : [totals[0], totals[1], totals[2], totals[3]];
}

/** Each line's segments as written, with running totals in place of differences. Throws if they are damaged. */
export function decodeMappings(text: string): Segment[][] {
  const lines: Segment[][] = [];
  const totals = [0, 0, 0, 0, 0];
  let line: Segment[] = [];
  let fields = 0;
  let bits = 0;
  let weight = 1;
  for (let at = 0; at <= text.length; at++) {
    const code = at < text.length ? text.charCodeAt(at) : SEMICOLON;
    if (code !== COMMA && code !== SEMICOLON) {
      const digit = DIGITS[code];
      demand(digit >= 0, "its mappings are not base64");
      // Any number of zeros may pad a number, and so its weight may be infinite.
      const value = digit & (RADIX - 1);
      if (value > 0) bits += value * weight;
      weight *= RADIX;
      if (digit >= RADIX) continue;
      demand(bits < NUMBER_LIMIT, "a number exceeds 32 bits");
      demand(fields < MOST_FIELDS, "a mapping has more than five fields");
      totals[fields++] += signed(bits);
      bits = 0;
      weight = 1;
      continue;
    }
    demand(weight === 1, "a number is unfinished");
    demand(fields !== 2 && fields !== 3, "a mapping has two or three fields");
    // Tools that join maps leave stray commas, which move no place.
    if (fields > 0) line.push(segmentOf(totals, fields));
    fields = 0;
    if (code === COMMA) continue;
    lines.push(line);
    line = [];
    totals[0] = 0;
  }
  return lines;
}
