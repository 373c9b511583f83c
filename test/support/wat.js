import createWabt from "wabt";

const wabt = await createWabt();
const FEATURES = Object.fromEntries(
  "exceptions threads function_references tail_call annotations gc memory64 multi_memory extended_const relaxed_simd"
    .split(" ")
    .map((name) => [name, true]),
);

export function assemble(text, { names = false } = {}) {
  const module = wabt.parseWat("module.wat", new TextEncoder().encode(text), FEATURES);
  try {
    module.resolveNames();
    return module.toBinary({ write_debug_names: names }).buffer;
  } finally {
    module.destroy();
  }
}
