// The unchecked loops that a user would write, plain and unrolled by hand. Lengths are multiples of four.

export const plain = {
  sum(a) {
    let sum = 0;
    for (let i = 0; i < a.length; i++) sum += a[i];
    return sum;
  },
  firstException(a) {
    for (let i = 0; i < a.length; i++) if (Number.isNaN(a[i])) return i;
    return -1;
  },
  dot(a, b) {
    let sum = 0;
    for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
    return sum;
  },
  mul(a, b, out) {
    for (let i = 0; i < a.length; i++) out[i] = a[i] * b[i];
  },
  axpy(x, y, out) {
    for (let i = 0; i < x.length; i++) out[i] = 1.5 * x[i] + y[i];
  },
};

export const unrolled = {
  sum(a) {
    let p = 0;
    let q = 0;
    let r = 0;
    let s = 0;
    for (let i = 0; i < a.length; i += 4) {
      p += a[i];
      q += a[i + 1];
      r += a[i + 2];
      s += a[i + 3];
    }
    return p + q + r + s;
  },
  firstException(a) {
    for (let i = 0; i < a.length; i += 4) if (Number.isNaN(a[i] + a[i + 1] + (a[i + 2] + a[i + 3]))) return i;
    return -1;
  },
  dot(a, b) {
    let p = 0;
    let q = 0;
    let r = 0;
    let s = 0;
    for (let i = 0; i < a.length; i += 4) {
      p += a[i] * b[i];
      q += a[i + 1] * b[i + 1];
      r += a[i + 2] * b[i + 2];
      s += a[i + 3] * b[i + 3];
    }
    return p + q + r + s;
  },
  mul(a, b, out) {
    for (let i = 0; i < a.length; i += 4) {
      out[i] = a[i] * b[i];
      out[i + 1] = a[i + 1] * b[i + 1];
      out[i + 2] = a[i + 2] * b[i + 2];
      out[i + 3] = a[i + 3] * b[i + 3];
    }
  },
  axpy(x, y, out) {
    for (let i = 0; i < x.length; i += 4) {
      out[i] = 1.5 * x[i] + y[i];
      out[i + 1] = 1.5 * x[i + 1] + y[i + 1];
      out[i + 2] = 1.5 * x[i + 2] + y[i + 2];
      out[i + 3] = 1.5 * x[i + 3] + y[i + 3];
    }
  },
};
