/* The rounding bounds that Coq checks: proofs/README.md states them, and `make proofs` fails if
 * these constants differ from the theorems'.
 *
 * They hold at a parameter inside the domain, with positive weights, in an arithmetic that rounds
 * to nearest, when no operation underflows or overflows and ku < 1. */
#ifndef SCHEME_BOUNDS_H
#define SCHEME_BOUNDS_H

#include "spline/spline.h"

/* S and M are those of docs/checking.md without the allowances, and so are no larger than what
 * check/scales.h gives. For a rational value S lacks the denominator's term too. For a rational
 * derivative it has the second-order term of the arithmetic's own precision, and needs gamma(k)
 * < 1. */
typedef enum {
    BOUND_NONE,          /* none is proved */
    BOUND_COMPONENTWISE, /* |error| <= gamma(k) S */
    BOUND_NORMWISE       /* |error| <= gamma(k) M */
} bound_scale;

/* What is computed. Entries past `axes` are ignored. */
typedef struct {
    int axes;
    slong degree[MAX_AXES];
    slong derivative[MAX_AXES];
    bool basis;
    bool rational;
} bound_case;

typedef struct {
    bound_scale scale;
    slong roundings; /* k = slope * (the sum of the degrees) + offset */
    slong slope;
    slong offset;
    const char *theorem; /* its name in proofs/; NULL with BOUND_NONE */
} proved_bound;

/* The bound for the scheme of that name. */
proved_bound proved_bound_of(const char *scheme_name, const bound_case *wanted);

#endif
