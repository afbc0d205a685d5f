/* The host program may have chosen a decimal comma, another rounding mode, or flushing of
 * subnormals (as -ffast-math does). Every public function runs between these two calls, which give
 * its thread the C locale and default IEEE 754 arithmetic; all code inside relies on both. */
#ifndef NUMBER_AMBIENT_H
#define NUMBER_AMBIENT_H

#include <fenv.h>
#include <locale.h>

typedef struct {
    fenv_t floating_point;
    locale_t host_locale;
    locale_t c_locale;
} ambient;

void ambient_enter(ambient *saved);
void ambient_leave(ambient *saved);

#endif
