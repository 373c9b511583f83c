// The tests of `marked.ts`, for a vector whose lanes are of type `T`. One test covers all lanes, and where it
// fails, each lane is taken as a scalar, from the first.
import { settle } from "./deferral";
import { Guard } from "./guard";
import { Operation } from "./operation";

/** Moves each lane down by one, and the first to the end. A lane's index must be a constant, so loops turn instead. */
function turned<T>(x: v128): v128 {
  if (sizeof<T>() === 4) return f32x4.shuffle(x, x, 1, 2, 3, 0);
  return f64x2.shuffle(x, x, 1, 0);
}

function settleLanes<T>(operation: Operation, a: v128, b: v128, result: v128, defers: bool): v128 {
  for (let left = 16 / sizeof<T>(); left > 0; left--) {
    const x = v128.extract_lane<T>(a, 0);
    const y = v128.extract_lane<T>(b, 0);
    const lane = v128.extract_lane<T>(result, 0);
    if (defers) result = v128.replace_lane<T>(result, 0, settle<T>(operation, x, y, lane));
    else Guard.operandsAndResult<T>(operation, x, y, lane);
    a = turned<T>(a);
    b = turned<T>(b);
    result = turned<T>(result);
  }
  return result;
}

function raiseInLanes<T>(operation: Operation, a: v128, b: v128): void {
  for (let left = 16 / sizeof<T>(); left > 0; left--) {
    Guard.operands<T>(operation, v128.extract_lane<T>(a, 0), v128.extract_lane<T>(b, 0));
    a = turned<T>(a);
    b = turned<T>(b);
  }
}

// biome-ignore lint/complexity/noStaticOnlyClass: TypeScript tools accept `@inline` on methods alone
export class Vectors {
  @inline private static hasNaN<T>(x: v128): bool {
    return i8x16.bitmask(v128.ne<T>(x, x)) !== 0;
  }

  @inline private static isFinite<T>(x: v128): bool {
    return !Vectors.hasNaN<T>(v128.sub<T>(x, x));
  }

  @inline private static firstNaN<T>(result: v128, a: v128, b: v128): v128 {
    return v128.bitselect(a, v128.bitselect(b, result, v128.ne<T>(b, b)), v128.ne<T>(a, a));
  }

  @inline static use<T>(operation: Operation, result: v128, a: v128, b: v128): v128 {
    if (i8x16.bitmask(v128.or(v128.ne<T>(a, a), v128.ne<T>(b, b))) === 0) return result;
    raiseInLanes<T>(operation, a, b);
    return unreachable();
  }

  @inline static result<T>(operation: Operation, result: v128, a: v128, b: v128): v128 {
    if (!Vectors.isFinite<T>(result)) settleLanes<T>(operation, a, b, result, false);
    return result;
  }

  @inline static deferResult<T>(operation: Operation, result: v128, a: v128, b: v128): v128 {
    return Vectors.isFinite<T>(result) ? result : settleLanes<T>(operation, a, b, result, true);
  }

  /** For `min` and `max`, whose result is a NaN where an operand is, but may lack its payload. */
  @inline static restore<T>(_operation: Operation, result: v128, a: v128, b: v128): v128 {
    return Vectors.hasNaN<T>(result) ? Vectors.firstNaN<T>(result, a, b) : result;
  }

  /** For `pmin` and `pmax`, which give the first operand where either is a NaN. */
  @inline static passOnSecond<T>(_operation: Operation, result: v128, a: v128, b: v128): v128 {
    return Vectors.hasNaN<T>(b) ? Vectors.firstNaN<T>(result, a, b) : result;
  }

  @inline static passOn<T>(_operation: Operation, result: v128, a: v128, b: v128): v128 {
    return Vectors.firstNaN<T>(result, a, b);
  }
}
