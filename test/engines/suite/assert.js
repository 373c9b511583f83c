const show = (value) => JSON.stringify(value, (_, item) => (typeof item === "bigint" ? `${item}n` : item));

export function assertEqual(actual, expected) {
  if (show(actual) !== show(expected)) throw new Error(`expected ${show(expected)}, got ${show(actual)}`);
}

export function assertExact(exception, Kind, details) {
  assertEqual([exception.name, exception.resolution, exception.details], [Kind.name, "exact", details]);
  assertEqual(exception instanceof Kind, true);
}
