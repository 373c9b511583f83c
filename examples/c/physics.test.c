/* The module's own tests, which run on the host:
   cc -I "$(npm root)/snan/c" -o physics.test physics.test.c -lm && ./physics.test */
#include <assert.h>
#include <stdio.h>

#include "physics.c"

int main(void) {
  assert(momentum(2, 0) == 0);
  assert(density(6, 2) == 3);
  /* A raise would abort here, so look at the value before it is unwrapped. */
  assert(snan_is_exception(lorentz_factor(3e8) * 2));
  puts("3 checks passed");
}
