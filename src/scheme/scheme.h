/* The table of schemes. */
#ifndef SCHEME_SCHEME_H
#define SCHEME_SCHEME_H

#include "number/arith.h"

struct span;

/* A scheme on one span (span.h), in one arithmetic. A basis kernel writes the degree + 1 functions
 * that are alive. A point kernel takes their coefficients, span->width numbers each, and leaves the
 * spline's value in place of the last. */
typedef kn_status scheme_kernel(void *values, const struct span *span);

/* For a point kernel that runs on something other than plain control points. A conversion makes its
 * coefficients from the points, which it may overwrite, once for each span. A differentiation turns
 * those of derivative step - 1 into those of derivative `step`, at the indices from `step` on. */
typedef void scheme_conversion(void *coefficients, void *points, const struct span *span);
typedef void scheme_differentiation(void *coefficients, slong step, const struct span *span);

typedef struct {
    const char *name;
    const char *summary;
    bool gives_basis;
    bool takes_weights; /* otherwise it runs on homogeneous points, and the result is divided */
    int corrections;    /* K - 1, if it works as in K times the precision (folds.h) */
    scheme_kernel *kernel[ARITH_KINDS];
    scheme_conversion *convert[ARITH_KINDS];            /* or NULL */
    scheme_differentiation *differentiate[ARITH_KINDS]; /* or NULL */
} scheme;

extern const scheme schemes[];
extern const slong scheme_count;

/* NULL if there is none of that name. */
const scheme *scheme_named(const char *name);

/* Cox-de Boor for a basis, and de Boor for a value. */
const scheme *scheme_default(bool basis);

/* Hermes's multiplier q for K = corrections + 1, which is at most 4. On one Bezier span over [0,
 * 1], the relative error of a value is at most u + q u^K cond, but for higher powers of u. */
double scheme_multiplier(int corrections, slong degree);

#endif
