export { explain } from "./explain.js";
export type { Format } from "./format.js";
export {
  classify,
  type FloatClass,
  fromBits,
  getPayload,
  quiet,
  setPayload,
  setPayloadSignaling,
  toBits,
  totalOrder,
} from "./operations.js";
