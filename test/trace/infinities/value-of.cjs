const perItem = (ms, count) => ms / count; // BORN
const wait = { ms: perItem(5, 0), valueOf: () => wait.ms };
const isAhead = +wait > 0;
console.log(`${wait.ms} ms`, isAhead); // USED
