#include "scheme/bounds.h"

#include "number/memory.h"

/* A scheme that gives points finds a basis value as the curve of a unit vector, and Casciola's take
 * a polynomial spline as one with unit weights: there one theorem serves both cases. */
typedef enum { BASIS = 1, CURVE = 2, ANY_VALUE = 3 } value_kinds;
typedef enum { POLYNOMIAL = 1, RATIONAL = 2, ANY_SPLINE = 3 } spline_classes;

static const struct {
    const char *scheme_name;
    spline_classes splines;
    value_kinds values;
    bound_scale scale;
    int slope;
    int offset;
    const char *theorem;
} theorems[] = {
    {"cox-de-boor", POLYNOMIAL, BASIS, BOUND_COMPONENTWISE, 5, 0, "cox_de_boor_basis_error"},
    {"cox-de-boor", POLYNOMIAL, CURVE, BOUND_COMPONENTWISE, 6, 1, "cox_de_boor_curve_error"},
    {"cox-de-boor", RATIONAL, BASIS, BOUND_COMPONENTWISE, 11, 3,
     "cox_de_boor_rational_basis_error"},
    {"cox-de-boor", RATIONAL, CURVE, BOUND_COMPONENTWISE, 12, 4, "cox_de_boor_quotient_error"},
    {"cox-de-boor-rho", POLYNOMIAL, BASIS, BOUND_NORMWISE, 8, 0, "cox_de_boor_rho_basis_error"},
    {"cox-de-boor-rho", POLYNOMIAL, CURVE, BOUND_NORMWISE, 8, 2, "cox_de_boor_rho_curve_error"},
    {"de-boor", POLYNOMIAL, ANY_VALUE, BOUND_COMPONENTWISE, 5, 0, "de_boor_curve_error"},
    {"de-boor", RATIONAL, ANY_VALUE, BOUND_COMPONENTWISE, 10, 2, "de_boor_quotient_error"},
    {"de-boor-tau", POLYNOMIAL, ANY_VALUE, BOUND_NORMWISE, 8, 0, "de_boor_tau_curve_error"},
    {"casciola-4", ANY_SPLINE, BASIS, BOUND_COMPONENTWISE, 12, 0, "casciola_4_basis_error"},
    {"casciola-4", ANY_SPLINE, CURVE, BOUND_COMPONENTWISE, 13, 1, "casciola_4_curve_error"},
    {"casciola-5", ANY_SPLINE, ANY_VALUE, BOUND_COMPONENTWISE, 12, 0, "casciola_5_curve_error"},
    {"casciola-6", ANY_SPLINE, BASIS, BOUND_COMPONENTWISE, 15, 0, "casciola_6_basis_error"},
    {"casciola-6", ANY_SPLINE, CURVE, BOUND_COMPONENTWISE, 16, 1, "casciola_6_curve_error"},
};

proved_bound proved_bound_for(const char *scheme_name, slong degree, bool basis, bool rational) {
    for (slong i = 0; i < LENGTH_OF(theorems); i++) {
        if (strcmp(theorems[i].scheme_name, scheme_name) == 0 &&
            (theorems[i].splines & (rational ? RATIONAL : POLYNOMIAL)) != 0 &&
            (theorems[i].values & (basis ? BASIS : CURVE)) != 0) {
            return (proved_bound){theorems[i].scale,
                                  theorems[i].slope * degree + theorems[i].offset,
                                  theorems[i].slope, theorems[i].offset, theorems[i].theorem};
        }
    }
    return (proved_bound){.scale = BOUND_NONE};
}

proved_bound proved_bound_of(const char *scheme_name, const bound_case *wanted) {
    return wanted->axes == 1 && wanted->derivative[0] == 0
               ? proved_bound_for(scheme_name, wanted->degree[0], wanted->basis, wanted->rational)
               : (proved_bound){.scale = BOUND_NONE};
}
