// `snan/assembly`: the library for a user's own AssemblyScript. `snan/wasm` is its host side.
export {
  classify,
  FloatClass,
  Format,
  fromBits,
  getPayload,
  quiet,
  setPayload,
  setPayloadSignaling,
  toBits,
  totalOrder,
} from "./bits";
export { checked, unchecked } from "./library/checked";
export { deferring } from "./library/deferring";
export { defer, defer32, isException, unwrap } from "./library/values";
