const show = (ms) => `PT${ms / 1000}S`; // USED
console.log([[1]].flat(Infinity).slice(0, Infinity).length);
console.log(show(Infinity)); // BORN
