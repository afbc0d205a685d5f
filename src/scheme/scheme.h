/* The table of schemes. */
#ifndef SCHEME_SCHEME_H
#define SCHEME_SCHEME_H

#include "number/arith.h"

struct span;

/* A scheme on one span (span.h), in one arithmetic. A basis kernel writes the degree + 1 functions
 * that are alive. A point kernel takes their coefficients, span->width numbers each, and leaves the
 * spline's value in place of the last. */
typedef kn_status scheme_kernel(void *values, const struct span *span);

typedef struct {
    const char *name;
    const char *summary;
    bool gives_basis;
    bool takes_weights; /* otherwise it runs on homogeneous points, and the result is divided */
    scheme_kernel *kernel[ARITH_KINDS];
} scheme;

extern const scheme schemes[];
extern const slong scheme_count;

/* NULL if there is none of that name. */
const scheme *scheme_named(const char *name);

/* Cox-de Boor for a basis, and de Boor for a value. */
const scheme *scheme_default(bool basis);

#endif
