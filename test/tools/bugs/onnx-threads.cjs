// One -1 in a Sqrt that is large enough for two threads to share.
// The arguments are the number of threads, and the fraction of the way through at which to put it.
const ort = require("onnxruntime-web");
const { onnxModel } = require("../onnx-model.cjs");

const LENGTH = 2 ** 20;

async function main() {
  const [threads, fraction] = process.argv.slice(2).map(Number);
  ort.env.wasm.numThreads = threads;
  const session = await ort.InferenceSession.create(
    onnxModel({ dims: [LENGTH], nodes: [["Sqrt", ["x"], "y"]] }),
  );
  const index = Math.floor(fraction * (LENGTH - 1));
  const values = new Float32Array(LENGTH).fill(4).fill(-1, index, index + 1);
  const { y } = await session.run({ x: new ort.Tensor("float32", values, [LENGTH]) });
  console.log(y.data[index]);
  process.exit();
}

main();
