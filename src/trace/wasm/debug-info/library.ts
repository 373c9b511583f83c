// Tells a standard library's code from the user's, by its file where that is known and else by its name.
import type { SourceFrame } from "./dwarf.js";

const MATHS_FILE =
  /(musl|libc-bottom-half)\/(src\/|sources\/)?(math|complex)[/.]|\/libm(-[\d.]+)?\/src\/|^~lib\/(util\/)?math\.ts$|\/std\/src\/f(32|64)\.rs$/;
const STANDARD_FILE =
  /^\/rustc\/|^\/rust\/deps\/|(^|\/)library\/(core|std|alloc)\/src\/|compiler[-_]builtins|\/include\/(.*\/)?c\+\+\/|\/clang\/[\d.]+\/include\/|sysroot\/include\/|^\/usr\/include\/|libc-(top|bottom)-half\/|system\/lib\/(libc|compiler-rt)|^~lib\/[\w-]+\.ts$/;

const C_MATHS =
  /^(c?(a?(sin|cos|tan)h?|exp|log|pow|sqrt)|atan2|sincos|exp(2|10|m1)|log(2|10|1p|b)|cbrt|hypot|fmod|rem(ainder|quo)|[lt]gamma|erfc?|fma|fdim|ldexp|scalbn|[jy][01n])[fl]?(_r)?$/;
const MATHS_NAME =
  /^__(math_\w+|rem_pio2\w*|(sin|cos|tan)(df|l)?|expo2f?|lgammaf?_r)$|^(compiler_builtins::math|libm)::|^~lib\/(util\/)?math\/|^std::f(32|64)::|^<f(32|64)>::/;
const STANDARD_NAME =
  /^<?(&|mut )*(core|std|alloc|compiler_builtins)::|^<&?f(32|64) as core::|^~lib\/[\w-]+\/[A-Z]\w*[#.<]/;

/** `(x - x) / (x - x)` and `(x - x) / 0`, up to the division: how libm makes the NaN of a domain error. */
const DOMAIN_ERROR =
  /(?<difference>(?<get>20..)\k<get>(93|a1))(\k<difference>|22(?<local>..)20\k<local>|43(00){4}|44(00){8})(95|a3)$/;
const LONGEST_DOMAIN_ERROR = 15;

const pathOf = (file: string): string => file.replaceAll("\\", "/");

export function isMaths({ name = "", file }: SourceFrame): boolean {
  if (file === undefined) return C_MATHS.test(name) || MATHS_NAME.test(name);
  return MATHS_FILE.test(pathOf(file)) || (STANDARD_FILE.test(pathOf(file)) && isMaths({ name }));
}

export function isLibrary(frame: SourceFrame): boolean {
  const { name = "", file } = frame;
  return isMaths(frame) || (file === undefined ? STANDARD_NAME.test(name) : STANDARD_FILE.test(pathOf(file)));
}

/** For a module with no names. `offset` is that of an instruction. */
export function isDomainError(bytes: Uint8Array, offset: number): boolean {
  const before = bytes.subarray(Math.max(0, offset + 1 - LONGEST_DOMAIN_ERROR), offset + 1);
  return DOMAIN_ERROR.test(Array.from(before, (byte) => byte.toString(16).padStart(2, "0")).join(""));
}

/** A library's function as its callers write it. */
export function calledAs(name: string): string {
  return name
    .replace(/^(?:std|core)::f\d\d::<impl (f\d\d)>|^<(f\d\d)>/, "$1$2")
    .replace(/^~lib\/math\/Native(Mathf?)/, "$1");
}
