// What a traced module calls after each step of an expression whose value is NaN. Each export takes three
// operands (repeating the last where there are fewer), the result and the site, and returns the result.
// A NaN comes back quiet and with the sign that it had, which `copysign` can show.
// Before a conversion to an integer, it calls the same exports with the complement of the site.
import { encode64, tagOf32, tagOf64 } from "../layout";

export { HEAD_32, HEAD_64, HEAD_MASK_32, HEAD_MASK_64, LOST_IN_F16 } from "../layout";

declare function birth64(site: i32, a: f64, b: f64, c: f64): u64;
declare function birth32(site: i32, a: f32, b: f32, c: f32): u32;
/** Returns whether the host need not hear of this tag at this site again. */
declare function use(site: i32, bits: u64): bool;

/** A site has two: for the NaNs that it makes, then for those that reach it with no tag. */
@unmanaged
class Tally {
  carrier: u64;
  /** How many more births may take the carrier without a word to the host. */
  credit: u32;
  uncollected: u32;
  /** In the list of those with births to collect. */
  next: usize;
  latestBirth: u64;
}

const TALLY_SIZE: usize = 32;
const KNOWN_USE_BITS = 12;
/** Pairs of a site and a tag, by their hash. */
const KNOWN_USES = memory.data(8 << KNOWN_USE_BITS, 8);
const TALLIES: usize = 1 << 16;

let clock: u64 = 0;
let firstUncollected: usize = 0;
/** Part of each known use, above its tag. */
let round: u32 = 0;

function tallyAt(index: i32): Tally {
  return changetype<Tally>(TALLIES + usize(index) * TALLY_SIZE);
}

export function reserve(sites: i32): void {
  if (memory.grow(i32((TALLY_SIZE * 2 * usize(sites)) >> 16) + 1) < 0) unreachable();
}

export function allow(index: i32, carrier: u64, credit: u32): void {
  tallyAt(index).carrier = carrier;
  tallyAt(index).credit = credit;
}

/** The index of a tally with births to collect, or -1. Its count must be taken next. */
export function takeTally(): i32 {
  const address = firstUncollected;
  if (address === 0) return -1;
  firstUncollected = changetype<Tally>(address).next;
  return i32((address - TALLIES) / TALLY_SIZE);
}

export function takeCount(index: i32): u32 {
  const count = tallyAt(index).uncollected;
  tallyAt(index).uncollected = 0;
  return count;
}

export function latestBirth(index: i32): f64 {
  return f64(tallyAt(index).latestBirth);
}

export function forgetUses(): void {
  round += 1 << 18;
}

function tagOf<T>(x: T): u32 {
  if (sizeof<T>() === 4) return tagOf32(reinterpret<u32>(x));
  return tagOf64(u32(reinterpret<u64>(x)), u32(reinterpret<u64>(x) >> 32));
}

function noteUse<T>(x: T, site: i32): void {
  const tag = tagOf<T>(x);
  if (tag === 0) return;
  const key = (u64(site) << 32) | round | tag;
  const known = KNOWN_USES + 8 * usize((key * 0x9e3779b97f4a7c15) >> (64 - KNOWN_USE_BITS));
  if (load<u64>(known) === key) return;
  if (use(site, sizeof<T>() === 4 ? encode64(tag, 0) : reinterpret<u64>(<f64>x))) store<u64>(known, key);
}

function born<T>(a: T, b: T, c: T, site: i32): T {
  const tally = tallyAt(2 * site + i32(a !== a || b !== b || c !== c));
  if (tally.credit === 0) {
    if (sizeof<T>() === 4) return <T>reinterpret<f32>(birth32(site, <f32>a, <f32>b, <f32>c));
    return <T>reinterpret<f64>(birth64(site, a, b, c));
  }
  tally.credit--;
  tally.latestBirth = ++clock;
  if (tally.uncollected++ === 0) {
    tally.next = firstUncollected;
    firstUncollected = changetype<usize>(tally);
  }
  if (sizeof<T>() === 4) return <T>reinterpret<f32>(u32(tally.carrier));
  return <T>reinterpret<f64>(tally.carrier);
}

function quieted<T>(x: T): T {
  if (sizeof<T>() === 4) return <T>reinterpret<f32>(reinterpret<u32>(x) | 0x400000); // the quiet bit
  return <T>reinterpret<f64>(reinterpret<u64>(x) | 0x8000000000000); // the quiet bit
}

function settle<T>(a: T, b: T, c: T, result: T, site: i32): T {
  if (result === result) return result;
  if (site < 0) {
    inline.always(noteUse<T>(result, ~site));
    return result;
  }
  let carrier = tagOf<T>(a) ? a : tagOf<T>(b) ? b : c;
  if (!tagOf<T>(carrier)) carrier = inline.always(born<T>(a, b, c, site));
  return copysign<T>(quieted<T>(carrier), result);
}

const LANES = memory.data(64, 16);

function settleLanes<T>(a: v128, b: v128, c: v128, result: v128, site: i32): v128 {
  v128.store(LANES, a);
  v128.store(LANES, b, 16);
  v128.store(LANES, c, 32);
  v128.store(LANES, result, 48);
  for (let lane = LANES; lane < LANES + 16; lane += sizeof<T>()) {
    const settled = inline.always(
      settle<T>(load<T>(lane), load<T>(lane, 16), load<T>(lane, 32), load<T>(lane, 48), site),
    );
    store<T>(lane, settled, 48);
  }
  return v128.load(LANES, 48);
}

// Inlined, so that each is exactly one stack frame for the host to hide.

export function settleF32(a: f32, b: f32, c: f32, result: f32, site: i32): f32 {
  return inline.always(settle<f32>(a, b, c, result, site));
}

export function settleF64(a: f64, b: f64, c: f64, result: f64, site: i32): f64 {
  return inline.always(settle<f64>(a, b, c, result, site));
}

export function settleF32x4(a: v128, b: v128, c: v128, result: v128, site: i32): v128 {
  return inline.always(settleLanes<f32>(a, b, c, result, site));
}

export function settleF64x2(a: v128, b: v128, c: v128, result: v128, site: i32): v128 {
  return inline.always(settleLanes<f64>(a, b, c, result, site));
}
