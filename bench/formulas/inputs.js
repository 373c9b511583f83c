// For each kernel: an input of a given size, the size to time, and a change that makes the kernel fail.

const series = (length, element) => Float64Array.from({ length }, (_, i) => element(i + 1));
const list = (length, element) => Array.from({ length }, (_, i) => element(i + 1));

export const INPUTS = {
  dot: {
    size: 4096,
    create: (size) => ({ a: series(size, Math.sin), b: series(size, Math.cos) }),
    spoil({ a, b }) {
      a[1] = Infinity;
      b[1] = 0;
    },
  },
  pathLength: {
    size: 4096,
    create: (size) => ({
      x: series(size, Math.sin),
      y: series(size, Math.cos),
      scale: series(size, (i) => 2 + Math.sin(i)),
    }),
    spoil({ scale }) {
      scale[1] = 0;
    },
  },
  nBody: {
    size: 64,
    create: (size) => ({
      dt: 1e-6,
      bodies: list(size, (i) => ({
        x: i * Math.sin(i),
        y: i * Math.cos(i),
        z: Math.sin(3 * i),
        vx: Math.cos(i),
        vy: Math.sin(i),
        vz: Math.cos(3 * i),
        mass: 2 + Math.sin(5 * i),
      })),
    }),
    spoil({ bodies: [first, second] }) {
      second.x = first.x;
      second.y = first.y;
      second.z = first.z;
    },
  },
  blackScholes: {
    size: 1024,
    create: (size) => ({
      options: list(size, (i) => ({
        spot: 100 + 20 * Math.sin(i),
        strike: 100 + 20 * Math.cos(i),
        years: 1.5 + Math.sin(3 * i),
        rate: 0.03 + 0.01 * Math.cos(5 * i),
        volatility: 0.3 + 0.1 * Math.sin(7 * i),
      })),
    }),
    spoil({ options }) {
      options[1].years = -0.5;
    },
  },
  stores: {
    size: 4096,
    create: (size) => ({ a: series(size, Math.sin), b: new Float64Array(size) }),
    spoil({ a }) {
      a[1] = NaN;
    },
  },
  drawdown: {
    size: 4096,
    create: (size) => ({ prices: series(size, (i) => 100 + i / 100 + 10 * Math.sin(i / 30)) }),
    spoil({ prices }) {
      prices[0] = NaN;
    },
  },
};
