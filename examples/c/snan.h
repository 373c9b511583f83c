/* The header that snan ships: the one in this checkout, or else the one that -I names. */
#if __has_include("../../c/snan.h")
#include "../../c/snan.h"
#else
#include_next <snan.h>
#endif
