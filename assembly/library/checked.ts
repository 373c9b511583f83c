// The helpers of the TypeScript `checked`, for f64 and f32. `T` is inferred from the operands.
// f32 goes through `Math` and is rounded, as in TypeScript: `Mathf.sin` is wrong for arguments near 2^89.
// biome-ignore-all format: most of the file is generated
import { Format, fromBits, toBits } from "../bits";
import { Guard } from "./guard";
import "./marked";
import { Operation } from "./operation";
import "./vectors";

export class UsesOptions {
  /** A deferred exception also raises as a condition. */
  strict: bool = false;
}

// biome-ignore lint/complexity/noStaticOnlyClass: TypeScript tools accept `@inline` on methods alone
export class checked {
  /** A marker: in its block, a NaN raises where it is ordered, or becomes an integer or text. */
  @inline static uses(_options: UsesOptions | null = null): void {
    ERROR(
      "snan: checked.uses() was not compiled. Run asc with --transform snan/asc, and put the marker first in its block.",
    );
  }

  /** A marker: in its block, plain operators and `Math` raise as these helpers do. */
  @inline static operators(): void {
    ERROR(
      "snan: checked.operators() was not compiled. Run asc with --transform snan/asc, and put the marker first in its block.",
    );
  }

  @inline static clamp<T>(x: T, low: T, high: T): T {
    Guard.operands<T>(Operation.Clamp, x, low);
    if (!(low <= high)) Guard.fail<T>(Operation.Clamp, low, high, x);
    return min<T>(max<T>(x, low), high);
  }

  // Generated: helpers, by scripts/generate.js.
  @inline static add<T>(a: T, b: T): T { return Guard.result<T>(Operation.Add, a, b, a + b); }
  @inline static sub<T>(a: T, b: T): T { return Guard.result<T>(Operation.Sub, a, b, a - b); }
  @inline static mul<T>(a: T, b: T): T { return Guard.result<T>(Operation.Mul, a, b, a * b); }
  @inline static div<T>(a: T, b: T): T { return Guard.result<T>(Operation.Div, a, b, a / b); }
  @inline static rem<T>(a: T, b: T): T { return Guard.result<T>(Operation.Rem, a, b, a % b); }
  @inline static pow<T>(a: T, b: T): T { return Guard.operandsAndResult<T>(Operation.Pow, a, b, <T>Math.pow(a, b)); }
  @inline static atan2<T>(a: T, b: T): T { return Guard.result<T>(Operation.Atan2, a, b, <T>Math.atan2(a, b)); }
  @inline static hypot<T>(a: T, b: T): T { return Guard.operandsAndResult<T>(Operation.Hypot, a, b, <T>Math.hypot(a, b)); }
  @inline static min<T>(a: T, b: T): T { return Guard.result<T>(Operation.Min, a, b, min<T>(a, b)); }
  @inline static max<T>(a: T, b: T): T { return Guard.result<T>(Operation.Max, a, b, max<T>(a, b)); }
  @inline static copySign<T>(a: T, b: T): T { return Guard.operandsAndResult<T>(Operation.CopySign, a, b, copysign<T>(a, b)); }
  @inline static imul<T>(a: T, b: T): T { return Guard.operandsAndResult<T>(Operation.Imul, a, b, <T>Math.imul(a, b)); }
  @inline static lt<T>(a: T, b: T): bool { Guard.operands<T>(Operation.Lt, a, b); return a < b; }
  @inline static le<T>(a: T, b: T): bool { Guard.operands<T>(Operation.Le, a, b); return a <= b; }
  @inline static gt<T>(a: T, b: T): bool { Guard.operands<T>(Operation.Gt, a, b); return a > b; }
  @inline static ge<T>(a: T, b: T): bool { Guard.operands<T>(Operation.Ge, a, b); return a >= b; }
  @inline static compare<T>(a: T, b: T): i32 { Guard.operands<T>(Operation.Compare, a, b); return a < b ? -1 : a > b ? 1 : 0; }
  @inline static neg<T>(a: T): T { return Guard.result<T>(Operation.Neg, a, a, -a); }
  @inline static toInt32<T>(a: T): i32 { Guard.operands<T>(Operation.ToInt32, a, a); return i32(Math.imul(a, 1)); }
  @inline static clz32<T>(a: T): T { return Guard.operandsAndResult<T>(Operation.Clz32, a, a, <T>Math.clz32(a)); }
  @inline static fround<T>(a: T): T { return Guard.result<T>(Operation.Fround, a, a, <T>f32(a)); }
  @inline static f16round<T>(a: T): T { return Guard.result<T>(Operation.F16round, a, a, <T>fromBits(toBits(a, Format.F16), Format.F16)); }
  @inline static abs<T>(a: T): T { return Guard.result<T>(Operation.Abs, a, a, abs<T>(a)); }
  @inline static acos<T>(a: T): T { return Guard.result<T>(Operation.Acos, a, a, <T>Math.acos(a)); }
  @inline static acosh<T>(a: T): T { return Guard.result<T>(Operation.Acosh, a, a, <T>Math.acosh(a)); }
  @inline static asin<T>(a: T): T { return Guard.result<T>(Operation.Asin, a, a, <T>Math.asin(a)); }
  @inline static asinh<T>(a: T): T { return Guard.result<T>(Operation.Asinh, a, a, <T>Math.asinh(a)); }
  @inline static atan<T>(a: T): T { return Guard.result<T>(Operation.Atan, a, a, <T>Math.atan(a)); }
  @inline static atanh<T>(a: T): T { return Guard.result<T>(Operation.Atanh, a, a, <T>Math.atanh(a)); }
  @inline static cbrt<T>(a: T): T { return Guard.result<T>(Operation.Cbrt, a, a, <T>Math.cbrt(a)); }
  @inline static ceil<T>(a: T): T { return Guard.result<T>(Operation.Ceil, a, a, ceil<T>(a)); }
  @inline static cos<T>(a: T): T { return Guard.result<T>(Operation.Cos, a, a, <T>Math.cos(a)); }
  @inline static cosh<T>(a: T): T { return Guard.result<T>(Operation.Cosh, a, a, <T>Math.cosh(a)); }
  @inline static exp<T>(a: T): T { return Guard.result<T>(Operation.Exp, a, a, <T>Math.exp(a)); }
  @inline static expm1<T>(a: T): T { return Guard.result<T>(Operation.Expm1, a, a, <T>Math.expm1(a)); }
  @inline static floor<T>(a: T): T { return Guard.result<T>(Operation.Floor, a, a, floor<T>(a)); }
  @inline static log<T>(a: T): T { return Guard.result<T>(Operation.Log, a, a, <T>Math.log(a)); }
  @inline static log10<T>(a: T): T { return Guard.result<T>(Operation.Log10, a, a, <T>Math.log10(a)); }
  @inline static log1p<T>(a: T): T { return Guard.result<T>(Operation.Log1p, a, a, <T>Math.log1p(a)); }
  @inline static log2<T>(a: T): T { return Guard.result<T>(Operation.Log2, a, a, <T>Math.log2(a)); }
  @inline static round<T>(a: T): T { return Guard.result<T>(Operation.Round, a, a, <T>Math.round(a)); }
  @inline static sign<T>(a: T): T { return Guard.result<T>(Operation.Sign, a, a, <T>Math.sign(a)); }
  @inline static sin<T>(a: T): T { return Guard.result<T>(Operation.Sin, a, a, <T>Math.sin(a)); }
  @inline static sinh<T>(a: T): T { return Guard.result<T>(Operation.Sinh, a, a, <T>Math.sinh(a)); }
  @inline static sqrt<T>(a: T): T { return Guard.result<T>(Operation.Sqrt, a, a, sqrt<T>(a)); }
  @inline static tan<T>(a: T): T { return Guard.result<T>(Operation.Tan, a, a, <T>Math.tan(a)); }
  @inline static tanh<T>(a: T): T { return Guard.result<T>(Operation.Tanh, a, a, <T>Math.tanh(a)); }
  @inline static trunc<T>(a: T): T { return Guard.result<T>(Operation.Trunc, a, a, trunc<T>(a)); }
  // End of generated lines.
}

// biome-ignore lint/complexity/noStaticOnlyClass: TypeScript tools accept `@inline` on methods alone
export class unchecked {
  /** A marker: it turns the markers around its block off. */
  @inline static operators(): void {
    ERROR(
      "snan: unchecked.operators() was not compiled. Run asc with --transform snan/asc, and put the marker first in its block.",
    );
  }
}
