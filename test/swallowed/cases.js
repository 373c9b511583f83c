// What `swallowed` must find on every engine. Each case gives the paths expected, then the call.
export function rateOf(flows) {
  let [low, high] = [0, 1];
  while (high - low > 1e-12) {
    const rate = (low + high) / 2;
    if (flows.reduce((sum, flow, year) => sum + flow / (1 + rate) ** year, 0) < 0) high = rate;
    else low = rate;
  }
  return (low + high) / 2;
}

class Tank {
  #unit = 2;
  level = 3;
  isFull = () => this.level * this.#unit > 5;
}

function double(values) {
  for (let i = 0; i < values.length; i++) values[i] *= 2;
}

const ring = { limit: 3 };
ring.next = ring;

export const CASES = {
  "a bisection": [["0.0", "0.1", "0.2"], rateOf, [-100, 60, 60]],
  arithmetic: [[], (a, { b }) => ({ sum: [a + b] }), 1, { b: 2 }],
  "a limit": [["0.limit"], ({ x, limit }) => (x > limit ? 0 : x), { x: 1, limit: 5, unused: 7 }],
  "a far threshold": [["0"], (x) => x > 1e9, 1],
  "a guard that lets NaN by": [["0"], (x) => void (x < 0 && JSON.parse("")), 1],
  "a throw": [[], (x) => (Number.isNaN(x) ? JSON.parse("") : x > 0), 1],
  "a promise": [["1"], async (a, b) => a + ((await b) | 0), 1, 2],
  text: [["0"], (x) => `$${x}`, 1],
  "a date": [["0"], (x) => new Date(x), 1],
  "float arrays": [["0.1", "1.0"], (a, b) => a[1] > b[0], Float32Array.of(1, 2), Float64Array.of(1)],
  "an integer array": [[], (a) => a[0] > 0, Int32Array.of(1)],
  "a Map and a Set": [["0.EUR", "1.0"], (m, s) => s.has(m.get("EUR")), new Map([["EUR", 2]]), new Set([2])],
  "a class instance": [["0.level"], (tank) => tank.isFull(), new Tank()],
  "a frozen object": [["0.x"], ({ x }) => x > 0, Object.freeze({ x: 1 })],
  "a cycle": [["0.limit"], (node) => node.next.next.limit > 1, ring],
  "an out-parameter": [["2"], (out, a, b) => void out.splice(0, 2, a, b > 0 ? 1 : 0), [5, 0], 1, 2],
  "work in place": [[], double, [0, 1, 2]],
  "a repair in place": [["0.0"], (a) => void a.fill(a[0] || 0), Float64Array.of(1)],
  "a NaN that is always there": [["0"], (x) => ({ spread: NaN, high: x > 0 }), 1],
  "noise that passes it on": [[], (x) => x + Math.random(), 1],
};
