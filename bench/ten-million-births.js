let last;
for (let i = 1; i <= 10_000_000; i++) last = Math.sqrt(-i);
console.log(last);
