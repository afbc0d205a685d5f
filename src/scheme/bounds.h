/* The rounding bounds that Coq checks: proofs/README.md states them, and `make proofs` fails if
 * these constants differ from the theorems'.
 *
 * They hold for the value (no derivative) of a curve or a basis function, at a parameter inside the
 * domain, with positive weights, in an arithmetic that rounds to nearest, when no operation
 * underflows or overflows and ku < 1. */
#ifndef SCHEME_BOUNDS_H
#define SCHEME_BOUNDS_H

#include "number/flint.h"

typedef enum {
    BOUND_NONE,          /* none is proved */
    BOUND_COMPONENTWISE, /* |error| <= gamma(k) S, with S the sum of |c_i| times basis value i */
    BOUND_NORMWISE       /* |error| <= gamma(k) M, with M the largest |c_i| alive */
} bound_scale;

/* For a basis value, S is the value itself and M is 1. For a rational spline, S here is no larger
 * than the S of the grades, so the bound holds against that too. */
typedef struct {
    bound_scale scale;
    slong roundings; /* k = slope * degree + offset */
    slong slope;
    slong offset;
    const char *theorem; /* its name in proofs/; NULL with BOUND_NONE */
} proved_bound;

/* The bound for a basis value or a curve value by the scheme of that name. */
proved_bound proved_bound_for(const char *scheme_name, slong degree, bool basis, bool rational);

#endif
