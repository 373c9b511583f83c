import { crc32, deflateRawSync } from "node:zlib";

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

export function npyOf(descr, values, shape = [values.length]) {
  return npyFile(npyHeader(descr, shape), values.buffer);
}

export function safetensorsHeader(header) {
  const text = Buffer.from(JSON.stringify(header));
  return Buffer.concat([Buffer.from(BigUint64Array.of(BigInt(text.length)).buffer), text]);
}

/** `tensors` maps each name to `[dtype, typed array, shape?]`. */
export function safetensorsFile(tensors) {
  let end = 0;
  const entries = Object.entries(tensors).map(([name, [dtype, values, shape = [values.length]]]) => {
    end += values.byteLength;
    return [name, { dtype, shape, data_offsets: [end - values.byteLength, end] }];
  });
  return Buffer.concat([
    safetensorsHeader({ __metadata__: { format: "pt" }, ...Object.fromEntries(entries.reverse()) }),
    ...Object.values(tensors).map(([, values]) => Buffer.from(values.buffer)),
  ]);
}

/** `claimed` stands in for each member's true size. */
export function zipFile(members, { method = 8, claimed } = {}) {
  const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);
  const halves = (...values) => Buffer.from(Uint16Array.from(values).buffer);
  const [bodies, directory] = [[], []];
  let offset = 0;
  for (const [text, data] of Object.entries(members)) {
    const [name, stored] = [Buffer.from(text), method === 8 ? deflateRawSync(data) : data];
    const common = [
      halves(20, 0x800, method, 0, 0),
      words(crc32(data), stored.length, claimed ?? data.length),
      halves(name.length, 0),
    ];
    bodies.push(words(0x04034b50), ...common, name, stored);
    directory.push(words(0x02014b50), halves(20), ...common, halves(0, 0, 0), words(0, offset), name);
    offset += 30 + name.length + stored.length;
  }
  const [listing, count] = [Buffer.concat(directory), Object.keys(members).length];
  const end = [words(0x06054b50, 0), halves(count, count), words(listing.length, offset), halves(0)];
  return Buffer.concat([...bodies, listing, ...end]);
}
