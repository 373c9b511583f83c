import { expect, test } from "vitest";
import { demangle } from "../../../../src/trace/wasm/debug-info/demangle.js";

test.each([
  ["_Znwm", "operator new"],
  ["_ZN1VdaEPv", "V::operator delete[]"],
  ["_ZN1VlSEi", "V::operator<<="],
  ["_Zli3_kme", 'operator"" _km'],
  ["_ZNK1VcvdEv", "V::operator double"],
  ["_ZNK1VcvPKcEv", "V::operator char const*"],
  ["_ZNK1VcvPT_IiEEv", "V::operator int*"],
  ["_ZNK2ns1VcvNS_1WEEv", "ns::V::operator ns::W"],
  ["_ZNK1VcvMS_KFivEEv", "V::operator int (V::*)() const"],
  ["_ZZ4mainENK3$_1cvPFddEEv", "main::{lambda}::operator double (*)(double)"],
  ["_ZZ2twIdEDTplfp_fp_ET_ENKUlvE_clEv", "tw::{lambda}::operator()"],
  ["_ZZ2twIdEDTplfp_fp_ET_EN1L1fEd", "tw::L::f"],
  ["_ZSt4sortIPdZ4mainE3$_0EvT_S2_T0_", "std::sort"],
  ["_ZN3BoxIZ1fvE1L_0E3getEv", "Box::get"],
  ["_ZNK1gMUlT_E_clIeEEDaS0_", "g::{lambda}::operator()"],
  ["_ZN3$_01fEd", "{unnamed type}::f"],
  ["_ZN1AUt_1fEv", "A::{unnamed type}::f"],
  ["_ZN1AIXsr1BIiEE5valueEE1fEv", "A::f"],
  ["_ZNSaIcED2Ev", "std::allocator::~allocator"],
  ["_ZN1BCI21AEi", "B::B"],
  ["_ZThn8_N1A1fEv", "non-virtual thunk to A::f"],
])("%s is %s", (symbol, name) => expect(demangle(symbol)).toBe(name));

test.each(["_ZN1AcvS9_Ev", "_ZN1AcvT_Ev", "_ZN1AcvDtLi1EEEv", "_ZN1A", `_Z1fI${"P".repeat(4000)}iE`])(
  "a name that cannot be read in full stays as it is (case %#)",
  (symbol) => expect(demangle(symbol)).toBe(symbol),
);
