// What a traced module calls after each step of an expression whose value is NaN. Each export takes three
// operands (repeating the last where there are fewer), the result and the site, and returns the result.
// A NaN comes back quiet and with the sign that it had, which `copysign` can show.
import { tagOf32, tagOf64 } from "../layout";

declare function birth64(site: i32, a: f64, b: f64, c: f64): u64;
declare function birth32(site: i32, a: f32, b: f32, c: f32): u32;

function isTagged<T>(x: T): bool {
  if (sizeof<T>() === 4) return tagOf32(reinterpret<u32>(x)) !== 0;
  return tagOf64(u32(reinterpret<u64>(x)), u32(reinterpret<u64>(x) >> 32)) !== 0;
}

function quieted<T>(x: T): T {
  if (sizeof<T>() === 4) return <T>reinterpret<f32>(reinterpret<u32>(x) | 0x400000); // the quiet bit
  return <T>reinterpret<f64>(reinterpret<u64>(x) | 0x8000000000000); // the quiet bit
}

function settle<T>(a: T, b: T, c: T, result: T, site: i32): T {
  if (result === result) return result;
  let carrier = isTagged<T>(a) ? a : isTagged<T>(b) ? b : c;
  if (!isTagged<T>(carrier)) {
    if (sizeof<T>() === 4) carrier = <T>reinterpret<f32>(birth32(site, <f32>a, <f32>b, <f32>c));
    else carrier = <T>reinterpret<f64>(birth64(site, a, b, c));
  }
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
