#include "scheme/bounds.h"

#include "number/memory.h"

/* A scheme that gives points finds a basis value as the curve of a unit vector, and Casciola's take
 * a polynomial spline as one with unit weights: there one theorem serves both cases. */
typedef enum { BASIS = 1, CURVE = 2, ANY_VALUE = 3 } value_kinds;
typedef enum { POLYNOMIAL = 1, RATIONAL = 2, ANY_SPLINE = 3 } spline_classes;

/* For the values of curves. */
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

/* These hold for every order of derivative, with so many roundings along each axis. */
static const struct {
    const char *scheme_name;
    bound_scale scale;
    int slope;
    int offset;
    bool bounds_basis; /* a curve's basis has a bound without the p + 1 roundings of the sum */
} kernels[] = {
    {"cox-de-boor", BOUND_COMPONENTWISE, 6, 1, true},
    {"cox-de-boor-rho", BOUND_NORMWISE, 8, 2, false},
    {"bsplvb", BOUND_COMPONENTWISE, 7, 1, true},
    {"de-boor", BOUND_COMPONENTWISE, 5, 0, false},
    {"de-boor-tau", BOUND_NORMWISE, 8, 0, false},
    {"de-boor-fma", BOUND_COMPONENTWISE, 5, 0, false},
};

static proved_bound linear_bound(bound_scale scale, slong slope, slong offset, const char *theorem,
                                 const bound_case *wanted) {
    proved_bound bound = {scale, offset, slope, offset, theorem};
    for (int a = 0; a < wanted->axes; a++) {
        bound.roundings += slope * wanted->degree[a];
    }
    return bound;
}

static proved_bound kernel_bound(slong k, const bound_case *wanted, bool value) {
    bound_scale scale = kernels[k].scale;
    slong slope = kernels[k].slope;
    slong offset = (slong)kernels[k].offset * wanted->axes;
    if (wanted->rational && (scale != BOUND_COMPONENTWISE || (!value && wanted->axes > 1))) {
        return (proved_bound){.scale = BOUND_NONE};
    }
    if (wanted->rational && !value) {
        return linear_bound(scale, 16, 16, "rational_derivative_error", wanted);
    }
    if (wanted->rational) {
        return linear_bound(scale, 2 * slope, 2 * offset + 2, "rational_spline_error", wanted);
    }
    return wanted->basis && wanted->axes == 1 && kernels[k].bounds_basis
               ? linear_bound(scale, slope - 1, 0, "polynomial_basis_error", wanted)
               : linear_bound(scale, slope, offset, "polynomial_spline_error", wanted);
}

proved_bound proved_bound_of(const char *scheme_name, const bound_case *wanted) {
    bool value = true;
    for (int a = 0; a < wanted->axes; a++) {
        value = value && wanted->derivative[a] == 0;
    }
    for (slong i = 0; value && wanted->axes == 1 && i < LENGTH_OF(theorems); i++) {
        if (strcmp(theorems[i].scheme_name, scheme_name) == 0 &&
            (theorems[i].splines & (wanted->rational ? RATIONAL : POLYNOMIAL)) != 0 &&
            (theorems[i].values & (wanted->basis ? BASIS : CURVE)) != 0) {
            return linear_bound(theorems[i].scale, theorems[i].slope, theorems[i].offset,
                                theorems[i].theorem, wanted);
        }
    }
    for (slong k = 0; k < LENGTH_OF(kernels); k++) {
        if (strcmp(kernels[k].scheme_name, scheme_name) == 0) {
            return kernel_bound(k, wanted, value);
        }
    }
    return (proved_bound){.scale = BOUND_NONE};
}
