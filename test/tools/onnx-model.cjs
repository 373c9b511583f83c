// Writes small ONNX models, as protocol buffers, with float tensors only.
const varint = (value) => (value < 128 ? [value] : [(value & 127) | 128, ...varint(value >>> 7)]);
const integer = (field, value) => Buffer.from([...varint(field << 3), ...varint(value)]);

function message(field, ...parts) {
  const body = Buffer.concat(parts.map((part) => Buffer.from(part)));
  return Buffer.concat([Buffer.from([...varint((field << 3) | 2), ...varint(body.length)]), body]);
}

const FLOAT = 1;

function valueInfo(field, name, dims) {
  const shape = message(2, ...dims.map((size) => message(1, integer(1, size))));
  return message(field, message(1, name), message(2, message(1, integer(1, FLOAT), shape)));
}

/**
 * A model from input `x` to output `y`. `nodes` are `[operator, inputs, output]`, and `weights` are
 * `Float32Array`s by name. Every tensor has the shape `dims`.
 */
function onnxModel({ dims, nodes, weights = {} }) {
  const graph = message(
    7,
    ...nodes.map(([operator, inputs, output]) =>
      message(1, ...inputs.map((name) => message(1, name)), message(2, output), message(4, operator)),
    ),
    message(2, "graph"),
    ...Object.entries(weights).map(([name, { buffer, byteOffset, byteLength }]) =>
      message(
        5,
        ...dims.map((size) => integer(1, size)),
        integer(2, FLOAT),
        message(8, name),
        message(9, new Uint8Array(buffer, byteOffset, byteLength)),
      ),
    ),
    valueInfo(11, "x", dims),
    valueInfo(12, "y", dims),
  );
  return new Uint8Array(Buffer.concat([integer(1, 8), graph, message(8, integer(2, 13))]));
}

module.exports = { onnxModel };
