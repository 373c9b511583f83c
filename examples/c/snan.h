/* The imports that link() from "snan/wasm" provides, for C compiled to wasm32. */
#ifndef SNAN_H
#define SNAN_H

#include <stdint.h>

#define SNAN_IMPORT(name) __attribute__((import_module("snan"), import_name(name)))

SNAN_IMPORT("defer") uint64_t snan_defer_bits(int32_t code, double a, double b);
SNAN_IMPORT("defer32") uint32_t snan_defer32_bits(int32_t code, double a, double b);
SNAN_IMPORT("raise") _Noreturn void snan_raise(int32_t operation, uint64_t bits);
SNAN_IMPORT("raise32") _Noreturn void snan_raise32(int32_t operation, uint32_t bits);
SNAN_IMPORT("fail") _Noreturn void snan_fail(int32_t operation, double a, double b, double result);

enum { SNAN_UNWRAP = 0, SNAN_DIV = 4 };

typedef union { double value; uint64_t bits; } snan_f64;
typedef union { float value; uint32_t bits; } snan_f32;

static inline double snan_defer(int32_t code, double a, double b) {
  return (snan_f64){.bits = snan_defer_bits(code, a, b)}.value;
}

static inline float snan_defer32(int32_t code, double a, double b) {
  return (snan_f32){.bits = snan_defer32_bits(code, a, b)}.value;
}

static inline double snan_unwrap(double x) {
  if (x != x) snan_raise(SNAN_UNWRAP, (snan_f64){.value = x}.bits);
  return x;
}

static inline float snan_unwrap32(float x) {
  if (x != x) snan_raise32(SNAN_UNWRAP, (snan_f32){.value = x}.bits);
  return x;
}

/* A model for other checked operations. */
static inline double snan_div(double a, double b) {
  double result = a / b;
  if (__builtin_isfinite(result)) return result;
  if (a != a || b != b) snan_raise(SNAN_DIV, (snan_f64){.value = a != a ? a : b}.bits);
  if (result != result || (__builtin_isfinite(a) && __builtin_isfinite(b))) snan_fail(SNAN_DIV, a, b, result);
  return result;
}

#endif
