export function npyFile(header, data = [], version = 1) {
  const text = Buffer.from(`${header}\n`);
  const length = Buffer.alloc(version === 1 ? 2 : 4);
  length.writeUIntLE(text.length, 0, length.length);
  return Buffer.concat([
    Buffer.from("\x93NUMPY", "latin1"),
    Buffer.of(version, 0),
    length,
    text,
    Buffer.from(data),
  ]);
}

export function npyHeader(descr, shape, isFortranOrder = false) {
  return `{'descr': '${descr}', 'fortran_order': ${isFortranOrder ? "True" : "False"}, 'shape': (${shape.map((extent) => `${extent},`).join(" ")}), }`;
}
