/* The host program may have chosen a decimal comma, another rounding mode, flushing of
 * subnormals (as -ffast-math does), or a narrow range of exponents for MPFR. Every public function
 * runs between these two calls, which give its thread the defaults; all code inside relies on them.
 */
#ifndef NUMBER_AMBIENT_H
#define NUMBER_AMBIENT_H

#include <fenv.h>
#include <locale.h>

typedef struct {
    fenv_t floating_point;
    locale_t host_locale;
    locale_t c_locale;
    long least_exponent, most_exponent; /* MPFR's */
    unsigned flags;
} ambient;

void ambient_enter(ambient *saved);
void ambient_leave(ambient *saved);

#endif
