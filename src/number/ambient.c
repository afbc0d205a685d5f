#include "number/ambient.h"

#include "number/flint.h"

void ambient_enter(ambient *saved) {
    (void)fegetenv(&saved->floating_point);
    (void)fesetenv(FE_DFL_ENV);
    saved->c_locale = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    saved->host_locale = uselocale(saved->c_locale);
    saved->least_exponent = mpfr_get_emin();
    saved->most_exponent = mpfr_get_emax();
    saved->flags = mpfr_flags_save();
    (void)mpfr_set_emin(MPFR_EMIN_DEFAULT);
    (void)mpfr_set_emax(MPFR_EMAX_DEFAULT);
    mpfr_clear_flags();
}

void ambient_leave(ambient *saved) {
    (void)mpfr_set_emin(saved->least_exponent);
    (void)mpfr_set_emax(saved->most_exponent);
    mpfr_flags_restore(saved->flags, MPFR_FLAGS_ALL);
    (void)uselocale(saved->host_locale);
    if (saved->c_locale != (locale_t)0) {
        freelocale(saved->c_locale);
    }
    (void)fesetenv(&saved->floating_point);
}
