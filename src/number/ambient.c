#include "number/ambient.h"

void ambient_enter(ambient *saved) {
    (void)fegetenv(&saved->floating_point);
    (void)fesetenv(FE_DFL_ENV);
    saved->c_locale = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    saved->host_locale = uselocale(saved->c_locale);
}

void ambient_leave(ambient *saved) {
    (void)uselocale(saved->host_locale);
    if (saved->c_locale != (locale_t)0) {
        freelocale(saved->c_locale);
    }
    (void)fesetenv(&saved->floating_point);
}
