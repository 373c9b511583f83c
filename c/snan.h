/* Deferred exceptions and checked operations, for C and C++ compiled to wasm32. link() from "snan/wasm"
   provides the imports. On other targets, as in a test, a raise aborts. Each operation is snan_NAME for double and snan_NAMEf for float. */
#ifndef SNAN_H
#define SNAN_H

#include <stdint.h>

#if __FINITE_MATH_ONLY__
#error "snan: -ffast-math and -ffinite-math-only remove the tests for NaN; add -fno-finite-math-only"
#endif

/* Where the module is imported as an ES module, define this as the file that exports the imports. */
#ifndef SNAN_IMPORT_MODULE
#define SNAN_IMPORT_MODULE "snan"
#endif

#ifdef __EMSCRIPTEN__
/* emcc links every import itself: pass it --js-library with the emscripten.js beside this file. */
#define SNAN_IMPORT(name)
#else
#define SNAN_IMPORT(name) __attribute__((import_module(SNAN_IMPORT_MODULE), import_name(name)))
#endif
/* Inlined even at -O0, so that an exception's stack starts at the caller. */
#define SNAN_INLINE static inline __attribute__((always_inline, unused))
#define SNAN_NORETURN __attribute__((noreturn))

/* Generated: numbers, by scripts/generate.js. */
enum {
  SNAN_UNWRAP, SNAN_ADD, SNAN_SUB, SNAN_MUL, SNAN_DIV, SNAN_REM, SNAN_POW, SNAN_ATAN2, SNAN_HYPOT, SNAN_MIN,
  SNAN_MAX, SNAN_COPY_SIGN, SNAN_IMUL, SNAN_LT, SNAN_LE, SNAN_GT, SNAN_GE, SNAN_COMPARE, SNAN_CLAMP,
  SNAN_NEG, SNAN_TO_INT32, SNAN_CLZ32, SNAN_FROUND, SNAN_F16ROUND, SNAN_ABS, SNAN_ACOS, SNAN_ACOSH,
  SNAN_ASIN, SNAN_ASINH, SNAN_ATAN, SNAN_ATANH, SNAN_CBRT, SNAN_CEIL, SNAN_COS, SNAN_COSH, SNAN_EXP,
  SNAN_EXPM1, SNAN_FLOOR, SNAN_LOG, SNAN_LOG10, SNAN_LOG1P, SNAN_LOG2, SNAN_ROUND, SNAN_SIGN, SNAN_SIN,
  SNAN_SINH, SNAN_SQRT, SNAN_TAN, SNAN_TANH, SNAN_TRUNC,
};
/* End of generated lines. */

#ifndef __wasm__
#include "snan-native.h"
#else
#ifdef __cplusplus
extern "C" {
#endif
SNAN_IMPORT("defer") uint64_t snan_defer_bits(int32_t code, double a, double b);
SNAN_IMPORT("defer32") uint32_t snan_defer32_bits(int32_t code, double a, double b);
SNAN_IMPORT("raise") SNAN_NORETURN void snan_host_raise(int32_t operation, uint64_t bits);
SNAN_IMPORT("raise32") SNAN_NORETURN void snan_host_raise32(int32_t operation, uint32_t bits);
SNAN_IMPORT("fail") SNAN_NORETURN void snan_host_fail(int32_t operation, double a, double b, double result);
SNAN_IMPORT("outermost") int32_t snan_host_outermost(void);
extern unsigned char __global_base, __data_end, __heap_base;
#ifdef __cplusplus
}
#endif
#endif

/* The stack. A throw skips the epilogues that pop it, so a raise first takes back what throws have left. */

#if !defined(__wasm__) || defined(__EMSCRIPTEN__) || defined(__PIC__)
/* The loader owns the stack, and may keep data anywhere on it. Under Emscripten, emscripten.js takes it back. */
SNAN_INLINE void snan_reclaim_stack(void) {}
#else
/* Glue code may hold a few bytes at the top. Asking the host is slow, so as much again may pile up first. */
enum { SNAN_STACK_RESERVE = 1024 };

static __attribute__((noinline, cold, unused)) uintptr_t snan_stack_after_throw(uintptr_t pointer) {
  int stack_first = pointer && pointer <= (uintptr_t)&__global_base;
  uintptr_t bottom = stack_first ? 0 : (uintptr_t)&__data_end;
  uintptr_t top = (uintptr_t)(stack_first ? &__global_base : &__heap_base);
  /* A thread or a coroutine has a stack of its own, whose top is unknown. */
  if (pointer < bottom || pointer > top) return pointer;
  if (top - pointer < 2 * SNAN_STACK_RESERVE) return pointer;
  if (snan_host_outermost()) return (top - SNAN_STACK_RESERVE) & ~(uintptr_t)15;
  /* Outer frames are live, so this throw leaks. Where a run of such throws is about to reach static data, a
     pointer of 0 makes the next frame trap, until an outer function returns and puts its own pointer back. */
  static uintptr_t last_pointer, last_step;
  uintptr_t step = last_pointer > pointer ? last_pointer - pointer : 0;
  uintptr_t expected = step < last_step ? step : last_step;
  last_pointer = pointer;
  last_step = step;
  return !stack_first && pointer - bottom < expected + SNAN_STACK_RESERVE ? 0 : pointer;
}

SNAN_INLINE void snan_reclaim_stack(void) {
  uintptr_t pointer;
  __asm__ volatile(".globaltype __stack_pointer, i32\nglobal.get __stack_pointer\nlocal.set %0" : "=r"(pointer));
  pointer = snan_stack_after_throw(pointer);
  __asm__ volatile("local.get %0\nglobal.set __stack_pointer" : : "r"(pointer) : "memory");
}
#endif

SNAN_INLINE SNAN_NORETURN void snan_raise(int32_t operation, uint64_t bits) {
  snan_reclaim_stack();
  snan_host_raise(operation, bits);
}

SNAN_INLINE SNAN_NORETURN void snan_raise32(int32_t operation, uint32_t bits) {
  snan_reclaim_stack();
  snan_host_raise32(operation, bits);
}

SNAN_INLINE SNAN_NORETURN void snan_fail(int32_t operation, double a, double b, double result) {
  snan_reclaim_stack();
  snan_host_fail(operation, a, b, result);
}

/* Values. */

typedef union { double value; uint64_t bits; } snan_f64;
typedef union { float value; uint32_t bits; } snan_f32;

/* A signalling NaN for the exception that the host linked to `code`, with `a` and `b` as its details. */
SNAN_INLINE double snan_defer(int32_t code, double a, double b) {
  snan_f64 x;
  x.bits = snan_defer_bits(code, a, b);
  return x.value;
}

SNAN_INLINE float snan_defer32(int32_t code, double a, double b) {
  snan_f32 x;
  x.bits = snan_defer32_bits(code, a, b);
  return x.value;
}

/* Whether consuming the value, a double or a float, would raise: any NaN. */
SNAN_INLINE int snan_is_exception(double x) { return x != x; }

SNAN_INLINE void snan_operands(int32_t operation, double a, double b) {
  if (!__builtin_isunordered(a, b)) return;
  snan_f64 x = {a != a ? a : b};
  snan_raise(operation, x.bits);
}

SNAN_INLINE void snan_operandsf(int32_t operation, float a, float b) {
  if (!__builtin_isunordered(a, b)) return;
  snan_f32 x = {a != a ? a : b};
  snan_raise32(operation, x.bits);
}

/* Returns the value, or raises its exception in the host. */
SNAN_INLINE double snan_unwrap(double x) { return snan_operands(SNAN_UNWRAP, x, x), x; }
SNAN_INLINE float snan_unwrap32(float x) { return snan_operandsf(SNAN_UNWRAP, x, x), x; }
SNAN_INLINE float snan_unwrapf(float x) { return snan_unwrap32(x); }

/* JavaScript's results, where C has no such function or another rule. No operand is NaN. */

SNAN_INLINE double snan_js_min(double a, double b) { return a < b || (a == b && __builtin_signbit(a)) ? a : b; }
SNAN_INLINE double snan_js_max(double a, double b) { return a > b || (a == b && __builtin_signbit(b)) ? a : b; }

SNAN_INLINE double snan_js_pow(double a, double b) {
  return __builtin_fabs(a) == 1 && __builtin_isinf(b) ? __builtin_nan("") : __builtin_pow(a, b);
}

/* Some versions of musl and wasi-libc give a number for a large negative operand. */
SNAN_INLINE double snan_js_acosh(double x) { return x < 1 ? __builtin_nan("") : __builtin_acosh(x); }

SNAN_INLINE double snan_js_round(double x) {
  double above = __builtin_ceil(x);
  return above - 0.5 > x ? above - 1 : above;
}

SNAN_INLINE uint32_t snan_js_uint32(double x) {
  if (__builtin_isinf(x)) return 0;
  return (uint32_t)(int64_t)(x - __builtin_trunc(x / 4294967296.0) * 4294967296.0);
}

SNAN_INLINE int snan_js_clz32(double x) {
  uint32_t word = snan_js_uint32(x);
  return word ? __builtin_clz(word) : 32;
}

SNAN_INLINE double snan_js_f16round(double x) {
  double size = __builtin_fabs(x);
  if (size >= 65520) return __builtin_copysign(__builtin_inf(), x);
  /* Adding a power of two whose last place is that of the f16 rounds to it. */
  snan_f64 shift = {size < 1.0 / 16384 ? 1.0 / 16384 : size};
  shift.bits = ((shift.bits >> 52) + 42) << 52;
  volatile double shifted = size + shift.value;
  return __builtin_copysign(shifted - shift.value, x);
}

/* The checked operations. One that is not called leaves no code, and no call into libm. */

#define SNAN_DEFINE(type, name, operands, operation, parameters, a, b, expression)                 \
  SNAN_INLINE type name parameters {                                                               \
    operands(operation, a, b);                                                                     \
    type result = (type)(expression);                                                              \
    /* An infinity is a failure only where the operands are finite. */                             \
    if (__builtin_isfinite(result)) return result;                                                 \
    if (result != result || (__builtin_isfinite(a) && __builtin_isfinite(b)))                      \
      snan_fail(operation, a, b, result);                                                          \
    return result;                                                                                 \
  }
#define SNAN_UNARY(name, operation, expression)                                                    \
  SNAN_DEFINE(double, snan_##name, snan_operands, operation, (double a), a, a, expression)         \
  SNAN_DEFINE(float, snan_##name##f, snan_operandsf, operation, (float a), a, a, expression)
#define SNAN_BINARY(name, operation, expression)                                                   \
  SNAN_DEFINE(double, snan_##name, snan_operands, operation, (double a, double b), a, b, expression) \
  SNAN_DEFINE(float, snan_##name##f, snan_operandsf, operation, (float a, float b), a, b, expression)
#define SNAN_RELATION(name, operation, expression)                                                 \
  SNAN_INLINE int snan_##name(double a, double b) { return snan_operands(operation, a, b), expression; } \
  SNAN_INLINE int snan_##name##f(float a, float b) { return snan_operandsf(operation, a, b), expression; }
#define SNAN_OTHERS(type, suffix)                                                                  \
  SNAN_INLINE type snan_clamp##suffix(type x, type low, type high) {                               \
    snan_operands##suffix(SNAN_CLAMP, x != x ? x : low, high);                                     \
    if (low > high) snan_fail(SNAN_CLAMP, low, high, x);                                           \
    return (type)snan_js_min(snan_js_max(x, low), high);                                           \
  }                                                                                                \
  SNAN_INLINE int32_t snan_to_int32##suffix(type x) {                                              \
    snan_operands##suffix(SNAN_TO_INT32, x, x);                                                    \
    return (int32_t)snan_js_uint32(x);                                                             \
  }

/* Generated: helpers, by scripts/generate.js. */
SNAN_BINARY(add, SNAN_ADD, a + b)
SNAN_BINARY(sub, SNAN_SUB, a - b)
SNAN_BINARY(mul, SNAN_MUL, a * b)
SNAN_BINARY(div, SNAN_DIV, a / b)
SNAN_BINARY(rem, SNAN_REM, __builtin_fmod(a, b))
SNAN_BINARY(pow, SNAN_POW, snan_js_pow(a, b))
SNAN_BINARY(atan2, SNAN_ATAN2, __builtin_atan2((double)a, (double)b))
SNAN_BINARY(hypot, SNAN_HYPOT, __builtin_hypot((double)a, (double)b))
SNAN_BINARY(min, SNAN_MIN, snan_js_min(a, b))
SNAN_BINARY(max, SNAN_MAX, snan_js_max(a, b))
SNAN_BINARY(copy_sign, SNAN_COPY_SIGN, __builtin_copysign(a, b))
SNAN_BINARY(imul, SNAN_IMUL, (int32_t)(snan_js_uint32(a) * snan_js_uint32(b)))
SNAN_RELATION(lt, SNAN_LT, a < b)
SNAN_RELATION(le, SNAN_LE, a <= b)
SNAN_RELATION(gt, SNAN_GT, a > b)
SNAN_RELATION(ge, SNAN_GE, a >= b)
SNAN_RELATION(compare, SNAN_COMPARE, a < b ? -1 : a > b ? 1 : 0)
SNAN_UNARY(neg, SNAN_NEG, -a)
SNAN_UNARY(clz32, SNAN_CLZ32, snan_js_clz32(a))
SNAN_UNARY(fround, SNAN_FROUND, (float)a)
SNAN_UNARY(f16round, SNAN_F16ROUND, snan_js_f16round(a))
SNAN_UNARY(abs, SNAN_ABS, __builtin_fabs(a))
SNAN_UNARY(acos, SNAN_ACOS, __builtin_acos((double)a))
SNAN_UNARY(acosh, SNAN_ACOSH, snan_js_acosh(a))
SNAN_UNARY(asin, SNAN_ASIN, __builtin_asin((double)a))
SNAN_UNARY(asinh, SNAN_ASINH, __builtin_asinh((double)a))
SNAN_UNARY(atan, SNAN_ATAN, __builtin_atan((double)a))
SNAN_UNARY(atanh, SNAN_ATANH, __builtin_atanh((double)a))
SNAN_UNARY(cbrt, SNAN_CBRT, __builtin_cbrt((double)a))
SNAN_UNARY(ceil, SNAN_CEIL, __builtin_ceil((double)a))
SNAN_UNARY(cos, SNAN_COS, __builtin_cos((double)a))
SNAN_UNARY(cosh, SNAN_COSH, __builtin_cosh((double)a))
SNAN_UNARY(exp, SNAN_EXP, __builtin_exp((double)a))
SNAN_UNARY(expm1, SNAN_EXPM1, __builtin_expm1((double)a))
SNAN_UNARY(floor, SNAN_FLOOR, __builtin_floor((double)a))
SNAN_UNARY(log, SNAN_LOG, __builtin_log((double)a))
SNAN_UNARY(log10, SNAN_LOG10, __builtin_log10((double)a))
SNAN_UNARY(log1p, SNAN_LOG1P, __builtin_log1p((double)a))
SNAN_UNARY(log2, SNAN_LOG2, __builtin_log2((double)a))
SNAN_UNARY(round, SNAN_ROUND, snan_js_round(a))
SNAN_UNARY(sign, SNAN_SIGN, a == 0 ? a : a < 0 ? -1 : 1)
SNAN_UNARY(sin, SNAN_SIN, __builtin_sin((double)a))
SNAN_UNARY(sinh, SNAN_SINH, __builtin_sinh((double)a))
SNAN_UNARY(sqrt, SNAN_SQRT, __builtin_sqrt((double)a))
SNAN_UNARY(tan, SNAN_TAN, __builtin_tan((double)a))
SNAN_UNARY(tanh, SNAN_TANH, __builtin_tanh((double)a))
SNAN_UNARY(trunc, SNAN_TRUNC, __builtin_trunc((double)a))
/* End of generated lines. */
SNAN_OTHERS(double, )
SNAN_OTHERS(float, f)

#undef SNAN_DEFINE
#undef SNAN_UNARY
#undef SNAN_BINARY
#undef SNAN_RELATION
#undef SNAN_OTHERS

#endif
