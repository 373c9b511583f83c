// The helpers of the TypeScript `checked`, for f64 and f32. `T` is inferred from the operands.
// f32 goes through `Math` and is rounded, as in TypeScript: `Mathf.sin` is wrong for arguments near 2^89.
import { Format, fromBits, toBits } from "../bits";
import { Guard } from "./guard";
import "./marked";
import { Operation } from "./operation";

// biome-ignore lint/complexity/noStaticOnlyClass: TypeScript tools accept `@inline` on methods alone
export class checked {
  /** A marker: in its block, a NaN raises where it is ordered, or becomes an integer or text. */
  @inline static uses(): void {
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

  @inline static add<T>(a: T, b: T): T {
    return Guard.result<T>(Operation.Add, a, b, a + b);
  }

  @inline static sub<T>(a: T, b: T): T {
    return Guard.result<T>(Operation.Sub, a, b, a - b);
  }

  @inline static mul<T>(a: T, b: T): T {
    return Guard.result<T>(Operation.Mul, a, b, a * b);
  }

  @inline static div<T>(a: T, b: T): T {
    return Guard.result<T>(Operation.Div, a, b, a / b);
  }

  @inline static rem<T>(a: T, b: T): T {
    return Guard.result<T>(Operation.Rem, a, b, a % b);
  }

  @inline static min<T>(a: T, b: T): T {
    return Guard.result<T>(Operation.Min, a, b, min<T>(a, b));
  }

  @inline static max<T>(a: T, b: T): T {
    return Guard.result<T>(Operation.Max, a, b, max<T>(a, b));
  }

  @inline static atan2<T>(a: T, b: T): T {
    return Guard.result<T>(Operation.Atan2, a, b, <T>Math.atan2(a, b));
  }

  @inline static pow<T>(a: T, b: T): T {
    Guard.operands<T>(Operation.Pow, a, b);
    return Guard.result<T>(Operation.Pow, a, b, <T>Math.pow(a, b));
  }

  @inline static hypot<T>(a: T, b: T): T {
    Guard.operands<T>(Operation.Hypot, a, b);
    return Guard.result<T>(Operation.Hypot, a, b, <T>Math.hypot(a, b));
  }

  @inline static copySign<T>(a: T, b: T): T {
    Guard.operands<T>(Operation.CopySign, a, b);
    return copysign<T>(a, b);
  }

  @inline static imul<T>(a: T, b: T): T {
    Guard.operands<T>(Operation.Imul, a, b);
    return <T>Math.imul(a, b);
  }

  @inline static lt<T>(a: T, b: T): bool {
    Guard.operands<T>(Operation.Lt, a, b);
    return a < b;
  }

  @inline static le<T>(a: T, b: T): bool {
    Guard.operands<T>(Operation.Le, a, b);
    return a <= b;
  }

  @inline static gt<T>(a: T, b: T): bool {
    Guard.operands<T>(Operation.Gt, a, b);
    return a > b;
  }

  @inline static ge<T>(a: T, b: T): bool {
    Guard.operands<T>(Operation.Ge, a, b);
    return a >= b;
  }

  @inline static compare<T>(a: T, b: T): i32 {
    Guard.operands<T>(Operation.Compare, a, b);
    return i32(a > b) - i32(a < b);
  }

  @inline static clamp<T>(x: T, low: T, high: T): T {
    Guard.operands<T>(Operation.Clamp, x, low);
    if (!(low <= high)) Guard.fail<T>(Operation.Clamp, low, high, x);
    return min<T>(max<T>(x, low), high);
  }

  @inline static toInt32<T>(x: T): i32 {
    Guard.operands<T>(Operation.ToInt32, x, x);
    return i32(Math.imul(x, 1));
  }

  @inline static clz32<T>(x: T): T {
    Guard.operands<T>(Operation.Clz32, x, x);
    return <T>Math.clz32(x);
  }

  @inline static neg<T>(x: T): T {
    return Guard.result<T>(Operation.Neg, x, x, -x);
  }

  @inline static fround<T>(x: T): T {
    return Guard.result<T>(Operation.Fround, x, x, <T>f32(x));
  }

  @inline static f16round<T>(x: T): T {
    return Guard.result<T>(Operation.F16round, x, x, <T>fromBits(toBits(x, Format.F16), Format.F16));
  }

  @inline static abs<T>(x: T): T {
    return Guard.result<T>(Operation.Abs, x, x, abs<T>(x));
  }

  @inline static acos<T>(x: T): T {
    return Guard.result<T>(Operation.Acos, x, x, <T>Math.acos(x));
  }

  @inline static acosh<T>(x: T): T {
    return Guard.result<T>(Operation.Acosh, x, x, <T>Math.acosh(x));
  }

  @inline static asin<T>(x: T): T {
    return Guard.result<T>(Operation.Asin, x, x, <T>Math.asin(x));
  }

  @inline static asinh<T>(x: T): T {
    return Guard.result<T>(Operation.Asinh, x, x, <T>Math.asinh(x));
  }

  @inline static atan<T>(x: T): T {
    return Guard.result<T>(Operation.Atan, x, x, <T>Math.atan(x));
  }

  @inline static atanh<T>(x: T): T {
    return Guard.result<T>(Operation.Atanh, x, x, <T>Math.atanh(x));
  }

  @inline static cbrt<T>(x: T): T {
    return Guard.result<T>(Operation.Cbrt, x, x, <T>Math.cbrt(x));
  }

  @inline static ceil<T>(x: T): T {
    return Guard.result<T>(Operation.Ceil, x, x, ceil<T>(x));
  }

  @inline static cos<T>(x: T): T {
    return Guard.result<T>(Operation.Cos, x, x, <T>Math.cos(x));
  }

  @inline static cosh<T>(x: T): T {
    return Guard.result<T>(Operation.Cosh, x, x, <T>Math.cosh(x));
  }

  @inline static exp<T>(x: T): T {
    return Guard.result<T>(Operation.Exp, x, x, <T>Math.exp(x));
  }

  @inline static expm1<T>(x: T): T {
    return Guard.result<T>(Operation.Expm1, x, x, <T>Math.expm1(x));
  }

  @inline static floor<T>(x: T): T {
    return Guard.result<T>(Operation.Floor, x, x, floor<T>(x));
  }

  @inline static log<T>(x: T): T {
    return Guard.result<T>(Operation.Log, x, x, <T>Math.log(x));
  }

  @inline static log10<T>(x: T): T {
    return Guard.result<T>(Operation.Log10, x, x, <T>Math.log10(x));
  }

  @inline static log1p<T>(x: T): T {
    return Guard.result<T>(Operation.Log1p, x, x, <T>Math.log1p(x));
  }

  @inline static log2<T>(x: T): T {
    return Guard.result<T>(Operation.Log2, x, x, <T>Math.log2(x));
  }

  @inline static round<T>(x: T): T {
    return Guard.result<T>(Operation.Round, x, x, <T>Math.round(x));
  }

  @inline static sign<T>(x: T): T {
    return Guard.result<T>(Operation.Sign, x, x, <T>Math.sign(x));
  }

  @inline static sin<T>(x: T): T {
    return Guard.result<T>(Operation.Sin, x, x, <T>Math.sin(x));
  }

  @inline static sinh<T>(x: T): T {
    return Guard.result<T>(Operation.Sinh, x, x, <T>Math.sinh(x));
  }

  @inline static sqrt<T>(x: T): T {
    return Guard.result<T>(Operation.Sqrt, x, x, sqrt<T>(x));
  }

  @inline static tan<T>(x: T): T {
    return Guard.result<T>(Operation.Tan, x, x, <T>Math.tan(x));
  }

  @inline static tanh<T>(x: T): T {
    return Guard.result<T>(Operation.Tanh, x, x, <T>Math.tanh(x));
  }

  @inline static trunc<T>(x: T): T {
    return Guard.result<T>(Operation.Trunc, x, x, trunc<T>(x));
  }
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
