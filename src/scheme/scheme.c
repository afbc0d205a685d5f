#include "scheme/scheme.h"

#include "number/memory.h"

TYPED_DECLARE(scheme_kernel, cox_de_boor);
TYPED_DECLARE(scheme_kernel, cox_de_boor_rho);
TYPED_DECLARE(scheme_kernel, de_boor);
TYPED_DECLARE(scheme_kernel, de_boor_tau);
TYPED_DECLARE(scheme_kernel, divided_differences);
TYPED_DECLARE(scheme_kernel, casciola_4);
TYPED_DECLARE(scheme_kernel, casciola_5);
TYPED_DECLARE(scheme_kernel, casciola_6);
TYPED_DECLARE(scheme_kernel, bister_prautzsch);

const scheme schemes[] = {
    {"cox-de-boor", "the basis, by two non-negative factors", true, false,
     TYPED_TABLE(cox_de_boor)},
    {"cox-de-boor-rho", "the basis, by rho and 1 - rho", true, false, TYPED_TABLE(cox_de_boor_rho)},
    {"de-boor", "the point, by two non-negative factors", false, false, TYPED_TABLE(de_boor)},
    {"de-boor-tau", "the point, by tau and 1 - tau", false, false, TYPED_TABLE(de_boor_tau)},
    {"divided-differences", "the basis, by its definition", true, false,
     TYPED_TABLE(divided_differences)},
    {"casciola-4", "the rational basis, through a triangle of weights", true, true,
     TYPED_TABLE(casciola_4)},
    {"casciola-5", "the point, by the rational de Boor algorithm", false, true,
     TYPED_TABLE(casciola_5)},
    {"casciola-6", "the rational basis, normalised at every order", true, true,
     TYPED_TABLE(casciola_6)},
    {"bister-prautzsch", "the basis, by repeated integration", true, false,
     TYPED_TABLE(bister_prautzsch)},
};

const slong scheme_count = LENGTH_OF(schemes);

const scheme *scheme_named(const char *name) {
    for (slong i = 0; i < scheme_count; i++) {
        if (strcmp(schemes[i].name, name) == 0) {
            return schemes + i;
        }
    }
    return NULL;
}

const scheme *scheme_default(bool basis) {
    return scheme_named(basis ? "cox-de-boor" : "de-boor");
}
