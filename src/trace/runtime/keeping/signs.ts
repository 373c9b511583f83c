// A NaN's sign depends on how it was made: on x64, `x / 0` gives a negative one and `parseFloat` a positive one.
// A tagged NaN keeps that sign, so that its untraced bits can be told from it.
const float = new Float64Array(2);
const words = new Int32Array(float.buffer);
const SIGN = 1 << 31;

export function withSignOf(tagged: number, untraced: number): number {
  float[0] = tagged;
  float[1] = untraced;
  words[1] ^= (words[1] ^ words[3]) & SIGN;
  return float[0];
}
