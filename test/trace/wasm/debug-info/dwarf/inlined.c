// The source of the modules beside it. For N of 4 and 5:
// clang --target=wasm32 -O2 -gdwarf-N -ffunction-sections -fdebug-compilation-dir=/project -nostdlib -Wl,--no-entry -o inlined-N.wasm inlined.c
static inline double inner(double x) {
  return __builtin_sqrt(x);
}

static inline double middle(double x, int count) {
  double sum = 0;
  for (int i = 0; i < count; i++) sum += inner(x + i);
  return sum;
}

__attribute__((export_name("outer"))) double outer(double x, int count) {
  return middle(x, count) + 1;
}

__attribute__((export_name("half"))) double half(double x) {
  return x / 2;
}
