// Programs as people write them. Each takes a price, which may be a failure, and gives a figure that depends on it.
const sum = (values) => values.reduce((a, b) => a + b, 0);

class Line {
  #discount = 0.1;
  constructor(price, count) {
    this.price = price;
    this.count = count;
  }
  get total() {
    return this.price * this.count * (1 - this.#discount);
  }
}

export const PROGRAMS = {
  "a formula": (price) => (price * 3 + 4.5) / 1.2,
  "map and reduce": (price) => sum([1.5, price, 2.5].map((x) => x * 1.2)),
  "an array literal": (price) => [0.5, price][1] - 1,
  "an object literal": (price) => ({ net: price, tax: 0.2 }).net * 1.2,
  "a list of records": (price) => sum([{ cost: 2.5 }, { cost: price }].map(({ cost }) => cost)),
  "a spread record": (price) => ({ ...{ net: price * 2 }, tax: 0.5 }).net + 1,
  "a spread list": (price) => Math.max(...[1.5, ...[price]]),
  destructuring(price) {
    const [first, { second = 0 }] = [1.5, { second: price }];
    return first + second;
  },
  push(price) {
    const totals = [0.5];
    totals.push(price * 2);
    return totals.at(-1);
  },
  fill: (price) => sum(new Array(3).fill(price)),
  "flat and concat": (price) => sum([[1.5], [price]].flat().concat(2.5)),
  "a running total"(price) {
    let total = 0.5;
    for (const x of [1.5, price, 3.5]) total += x;
    return total;
  },
  "a matrix product"(price) {
    const a = [
      [1.5, 2.5],
      [price, 0.5],
    ];
    return a.map((row) => a[0].map((_, j) => sum(row.map((x, k) => x * a[k][j]))))[1][1];
  },
  "a matrix in place"(price) {
    const grid = Array.from({ length: 2 }, () => [0.5, 0.5]);
    grid[1][0] = price;
    for (const row of grid) for (let j = 0; j < 2; j++) row[j] *= 2;
    return grid[1][0];
  },
  "a class": (price) => new Line(price, 3).total,
  "a field that is updated"(price) {
    const account = { balance: 10.5 };
    account.balance -= price;
    account.balance++;
    return account.balance;
  },
  "a Map"(price) {
    const totals = new Map([["tea", 1.5]]);
    totals.set("tea", (totals.get("tea") ?? 0) + price);
    return sum([...totals.values()]);
  },
  "a Set": (price) => sum([...new Set([1.5, price])]),
  "entries of a record": (price) =>
    sum(Object.values(Object.fromEntries(Object.entries({ price }).map(([key, x]) => [key, x * 2])))),
  "a closure"(price) {
    let count = 0.5;
    const add = (x) => {
      count += x;
    };
    add(price);
    return count;
  },
  "a generator"(price) {
    function* payments() {
      yield 1.5;
      yield price / 12;
    }
    return sum([...payments()]);
  },
  "rest parameters": (price) => ((...all) => sum(all) / all.length)(1.5, price),
  recursion(price) {
    const grown = (x, years) => (years === 0 ? x : grown(x * 1.05, years - 1));
    return grown(price, 3);
  },
  rounding: (price) => Math.round(Math.min(Math.abs(-price), 100) * 100) / 100,
  "a distance": (price) => Math.hypot(price, 2) ** 2 + Math.acos(price / 100),
  await: async (price) => (await Promise.resolve(price)) * 2,
  "Promise.all": async (price) => sum(await Promise.all([1.5, price].map(async (x) => x + 1))),
  "a Float64Array"(price) {
    const column = new Float64Array(3);
    column[1] = price * 2;
    let total = 0;
    for (let i = 0; i < column.length; i++) total += column[i];
    return total;
  },
  "a Float32Array"(price) {
    const [a, b] = [new Float32Array(2), new Float32Array(2)];
    a[0] = price;
    for (let i = 0; i < 2; i++) b[i] = a[i] * 2 + 1;
    return b[0] / 2;
  },
  "a float array that accumulates"(price) {
    const bins = new Float64Array(2);
    bins[1] += price;
    bins[0] = bins[1];
    return -bins[0];
  },
};
