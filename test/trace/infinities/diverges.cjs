let x = 2,
  change;
do {
  const next = x * x; // BORN
  change = next - x;
  x = next;
} while (change > 1e-9);
console.log(`rate: ${x.toFixed(1)}%`); // USED
