/* Stands in for the imports of snan.h outside WebAssembly, so that a module's own tests run on the host.
   A deferred value is a signalling NaN that holds its code, and a raise prints that code and aborts. */
#include <stdio.h>
#include <stdlib.h>

/* A code of 18 bits lies where narrowing keeps it. A longer one lies above a set bit, which narrowing clears. */
#define SNAN_SHORT_CODE UINT64_C(0x7ff3000000000000)
#define SNAN_LONG_CODE UINT64_C(0x7ff3800000000000)
#define SNAN_HEAD_MASK UINT64_C(0x7ff7800000000000)
enum { SNAN_NARROWED_BITS = 29, SNAN_SHORT_LIMIT = 1 << 17 };

SNAN_INLINE uint64_t snan_defer_bits(int32_t code, double a, double b) {
  (void)a, (void)b;
  if (code < -SNAN_SHORT_LIMIT || code >= SNAN_SHORT_LIMIT) return SNAN_LONG_CODE | (uint64_t)(uint32_t)code << 1 | 1;
  return SNAN_SHORT_CODE | (uint64_t)((uint32_t)code % (2 * SNAN_SHORT_LIMIT)) << SNAN_NARROWED_BITS;
}

SNAN_INLINE uint32_t snan_defer32_bits(int32_t code, double a, double b) {
  return (uint32_t)(snan_defer_bits(code, a, b) >> SNAN_NARROWED_BITS) & 0x7fffffff;
}

SNAN_INLINE const char *snan_operation_name(int32_t operation) {
  static const char *const names[] = {
    /* Generated: names, by scripts/generate.js. */
    "unwrap", "add", "sub", "mul", "div", "rem", "pow", "atan2", "hypot", "min", "max", "copySign", "imul",
    "lt", "le", "gt", "ge", "compare", "clamp", "neg", "toInt32", "clz32", "fround", "f16round", "abs",
    "acos", "acosh", "asin", "asinh", "atan", "atanh", "cbrt", "ceil", "cos", "cosh", "exp", "expm1",
    "floor", "log", "log10", "log1p", "log2", "round", "sign", "sin", "sinh", "sqrt", "tan", "tanh",
    "trunc",
    /* End of generated lines. */
  };
  return names[operation];
}

static __attribute__((noreturn, cold, unused)) void snan_host_raise(int32_t operation, uint64_t bits) {
  const char *name = snan_operation_name(operation);
  uint64_t head = bits & SNAN_HEAD_MASK;
  long code = (long)((bits >> SNAN_NARROWED_BITS) % (2 * SNAN_SHORT_LIMIT) ^ SNAN_SHORT_LIMIT) - SNAN_SHORT_LIMIT;
  if (head == SNAN_LONG_CODE) code = (int32_t)(uint32_t)(bits >> 1);
  if (head == SNAN_SHORT_CODE || (head == SNAN_LONG_CODE && bits & 1))
    fprintf(stderr, "snan: the exception with code %ld was raised by %s\n", code, name);
  else fprintf(stderr, "snan: a NaN that holds no code was raised by %s\n", name);
  abort();
}

SNAN_INLINE SNAN_NORETURN void snan_host_raise32(int32_t operation, uint32_t bits) {
  snan_host_raise(operation, UINT64_C(0x7ff0000000000000) | (uint64_t)bits << SNAN_NARROWED_BITS);
}

SNAN_INLINE const char *snan_failure_name(int32_t operation, double a, double b, double result) {
  if (operation == SNAN_CLAMP) return "RangeError";
  if (result != result) return "InvalidOperation";
  switch (operation) {
    /* Generated: poles, by scripts/generate.js. */
    case SNAN_ATANH: case SNAN_LOG: case SNAN_LOG10: case SNAN_LOG1P: case SNAN_LOG2:
    /* End of generated lines. */
      return "DivisionByZero";
    default:
      return (operation == SNAN_DIV && b == 0) || (operation == SNAN_POW && a == 0) ? "DivisionByZero" : "Overflow";
  }
}

static __attribute__((noreturn, cold, unused)) void snan_host_fail(int32_t operation, double a, double b, double result) {
  fprintf(stderr, "snan: %s in %s, with %.17g", snan_failure_name(operation, a, b, result), snan_operation_name(operation), a);
  if (a != b) fprintf(stderr, " and %.17g", b);
  fputc('\n', stderr);
  abort();
}
