// Plain helpers with no test framework, so that every engine can load them.

export function bitsAt(array, index = 0) {
  const Bits = array.BYTES_PER_ELEMENT === 8 ? BigUint64Array : Uint32Array;
  return BigInt(new Bits(array.buffer, array.byteOffset, array.length)[index]);
}

/** A typed array that holds exactly these bit patterns. */
export function arrayOfBits(patterns, Type = Float64Array) {
  const bits = Type === Float64Array ? BigUint64Array.from(patterns) : Uint32Array.from(patterns, Number);
  return new Type(bits.buffer);
}

const cell = new Float64Array(1);

export function bitsOf(value) {
  cell[0] = value;
  return bitsAt(cell);
}

/** What `run` throws. */
export function raised(run) {
  try {
    run();
  } catch (error) {
    return error;
  }
  throw new Error(`nothing was thrown by ${run}`);
}
