#include "scheme/scheme.h"

#include "number/memory.h"

/* The kernel, its name, whether it gives the basis and takes weights, and a summary. */
/* clang-format off */
#define SCHEMES(ROW) \
    ROW(cox_de_boor, "cox-de-boor", true, false, "the basis, by two non-negative factors") \
    ROW(cox_de_boor_rho, "cox-de-boor-rho", true, false, "the basis, by rho and 1 - rho") \
    ROW(de_boor, "de-boor", false, false, "the point, by two non-negative factors") \
    ROW(de_boor_tau, "de-boor-tau", false, false, "the point, by tau and 1 - tau") \
    ROW(divided_differences, "divided-differences", true, false, "the basis, by its definition") \
    ROW(casciola_4, "casciola-4", true, true, "the rational basis, through a triangle of weights") \
    ROW(casciola_5, "casciola-5", false, true, "the point, by the rational de Boor algorithm") \
    ROW(casciola_6, "casciola-6", true, true, "the rational basis, normalised at every order") \
    ROW(bister_prautzsch, "bister-prautzsch", true, false, "the basis, by repeated integration")
/* clang-format on */

#define DECLARE(kernel, ...) TYPED_DECLARE(scheme_kernel, kernel);
#define ENTRY(kernel, name, basis, weights, summary) \
    {name, summary, basis, weights, TYPED_TABLE(kernel)},

SCHEMES(DECLARE)
const scheme schemes[] = {SCHEMES(ENTRY)};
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
