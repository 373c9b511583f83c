/* In a project that has snan installed:
   clang --target=wasm32 -O3 -nostdlib -Wl,--no-entry -I "$(npm root)/snan/c" -o physics.wasm physics.c */
#include "snan.h"

#ifdef __wasm__
#define EXPORT(name) __attribute__((export_name(name)))
#else
#define EXPORT(name)
#endif

enum { TOO_FAST = 1 };
static const double LIGHT_SPEED = 299792458.0;

__attribute__((noinline)) static double lorentz_factor(double speed) {
  if (speed >= LIGHT_SPEED) return snan_defer(TOO_FAST, speed, LIGHT_SPEED);
  double beta = speed / LIGHT_SPEED;
  return 1 / __builtin_sqrt(1 - beta * beta);
}

EXPORT("momentum") double momentum(double mass, double speed) {
  return snan_unwrap(lorentz_factor(speed) * mass * speed);
}

EXPORT("beta") float beta(float speed) {
  return snan_unwrap32(speed < LIGHT_SPEED ? (float)(speed / LIGHT_SPEED) : snan_defer32(TOO_FAST, speed, LIGHT_SPEED));
}

EXPORT("density") double density(double mass, double volume) {
  return snan_div(mass, volume);
}
