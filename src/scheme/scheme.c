#include "scheme/scheme.h"

#include "number/memory.h"

#define BASIS .gives_basis = true
#define POINT .gives_basis = false
#define WEIGHTS .takes_weights = true
#define FOLDS(k) .corrections = (k)-1, .differentiate = TYPED_TABLE(compensated_differences)
#define POWERS .convert = TYPED_TABLE(power_form), .differentiate = TYPED_TABLE(power_derivative)

/* The kernel, its name, a summary, and what it is like. A new row goes last: a row's place gives it
 * its colour in pictures. */
/* clang-format off */
#define SCHEMES(ROW) \
    ROW(cox_de_boor, "cox-de-boor", "the basis, by two non-negative factors", BASIS) \
    ROW(cox_de_boor_rho, "cox-de-boor-rho", "the basis, by rho and 1 - rho", BASIS) \
    ROW(de_boor, "de-boor", "the point, by two non-negative factors", POINT) \
    ROW(de_boor_tau, "de-boor-tau", "the point, by tau and 1 - tau", POINT) \
    ROW(divided_differences, "divided-differences", "the basis, by its definition", BASIS) \
    ROW(casciola_4, "casciola-4", "the rational basis, through a triangle of weights", \
        BASIS, WEIGHTS) \
    ROW(casciola_5, "casciola-5", "the point, by the rational de Boor algorithm", POINT, WEIGHTS) \
    ROW(casciola_6, "casciola-6", "the rational basis, normalised at every order", BASIS, WEIGHTS) \
    ROW(bister_prautzsch, "bister-prautzsch", "the basis, by repeated integration", BASIS) \
    ROW(bsplvb, "bsplvb", "the basis, by one division an entry (A2.2)", BASIS) \
    ROW(de_boor_fma, "de-boor-fma", "the point, by fused multiply-adds", POINT) \
    ROW(compensated_de_boor, "compensated-de-boor", "the point, as in twice the precision", \
        POINT, FOLDS(2)) \
    ROW(compensated_de_boor, "compensated-de-boor-3", "the point, as in 3 times the precision", \
        POINT, FOLDS(3)) \
    ROW(compensated_de_boor, "compensated-de-boor-4", "the point, as in 4 times the precision", \
        POINT, FOLDS(4)) \
    ROW(horner, "horner", "the point, by Horner's rule on the span's power basis", POINT, POWERS) \
    ROW(bister_prautzsch_bernstein, "bister-prautzsch-bernstein", \
        "the basis, by integration in Bernstein form", BASIS) \
    ROW(casciola_6_points, "casciola-6-points", "the point, by the shape parameters of (6)", \
        POINT, WEIGHTS)
/* clang-format on */

#define DECLARE(function, ...) TYPED_DECLARE(scheme_kernel, function);
#define ENTRY(function, called, words, ...) \
    {.name = (called), .summary = (words), .kernel = TYPED_TABLE(function), __VA_ARGS__},

SCHEMES(DECLARE) /* NOLINT(readability-redundant-declaration): rows share a kernel */
TYPED_DECLARE(scheme_differentiation, compensated_differences);
TYPED_DECLARE(scheme_differentiation, power_derivative);
TYPED_DECLARE(scheme_conversion, power_form);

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

double scheme_multiplier(int corrections, slong degree) {
    /* Of C(n, 1), C(n, 2), ...: the table that ends section 4 of his paper. */
    static const double factors[4][4] = {{3}, {15, 9}, {150, 135, 27}, {2250, 2475, 810, 81}};
    double sum = 0;
    double binomial = 1;
    for (int k = 0; k <= corrections; k++) {
        binomial = binomial * (double)(degree - k) / (k + 1);
        sum += factors[corrections][k] * binomial;
    }
    return sum;
}
