// V8 drops a NaN's payload when it is put into an array of numbers. An array that has held anything else keeps it.

/** Changes how the array is laid out, and nothing that a program can see. */
export function generalise(array: unknown[]): void {
  const first = Object.getOwnPropertyDescriptor(array, 0);
  if (first?.writable) {
    array[0] = null;
    array[0] = first.value;
  } else if (!first && Object.getOwnPropertyDescriptor(array, "length")?.writable) {
    const { length } = array;
    array[length] = null;
    array.length = length;
  }
}
