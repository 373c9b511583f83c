// Gives a tagged NaN the sign that it would have had untraced, so that its untraced bits can be restored. The
// sign depends on the birth: on x64, `0 / 0` gives a negative NaN and `parseFloat` a positive one.
const float = new Float64Array(2);
const words = new Int32Array(float.buffer);
const SIGN = 1 << 31;

export function withSignOf(tagged: number, untraced: number): number {
  float[0] = tagged;
  float[1] = untraced;
  words[1] ^= (words[1] ^ words[3]) & SIGN;
  return float[0];
}
