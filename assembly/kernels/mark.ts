// Says where the NaNs are, one bit for each element. It has no branch, so many NaNs cost no more than few.

const ELEMENTS_PER_MARK = 16;

function nansAt<T>(pointer: usize): v128 {
  const x = v128.load(pointer);
  return v128.ne<T>(x, x);
}

/** For each of four elements, 32 ones where it is a NaN. */
function nansOfFour<T>(pointer: usize): v128 {
  const low = inline.always(nansAt<T>(pointer));
  return sizeof<T>() === 4 ? low : i16x8.narrow_i32x4_s(low, inline.always(nansAt<T>(pointer + 16)));
}

function nansOfEight<T>(pointer: usize): v128 {
  const low = inline.always(nansOfFour<T>(pointer));
  return i16x8.narrow_i32x4_s(low, inline.always(nansOfFour<T>(pointer + 4 * sizeof<T>())));
}

/** Sets bit `i` of the bits at `marks` where element `i` is a NaN, and clears it elsewhere. */
export function mark<T>(a: usize, count: usize, marks: usize): void {
  const step = ELEMENTS_PER_MARK * sizeof<T>();
  for (const end = a + count * sizeof<T>(); a < end; a += step, marks += sizeof<u16>()) {
    const low = inline.always(nansOfEight<T>(a));
    const high = inline.always(nansOfEight<T>(a + step / 2));
    store<u16>(marks, i8x16.bitmask(i8x16.narrow_i16x8_s(low, high)));
  }
}
