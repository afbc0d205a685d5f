/* The matrix T of scheme/transitions.h: the iterated integrals of the weight functions from the
 * start of a span. Remembers the spans that it was last asked about. For typed files only. */
#ifndef TCHEBYCHEFF_INTEGRALS_H
#define TCHEBYCHEFF_INTEGRALS_H

#include "number/num.h"
#include "tchebycheff/cells.h"

typedef struct integrated_span integrated_span;

/* The caller fills in the first three members, and the rest start as 0. */
typedef struct {
    cell_request request;
    slong kept;
    slong *scales; /* in series, w_k is taken times 2^scales[k], which no basis depends on */
    integrated_span *spans;
    slong count;
    slong series_work; /* of the last span that was integrated; 0 if it needed no series */
} integrator;

void TYPED(integrator_clear)(integrator *self);

/* Far from 0, an exponential weight would overflow a float. A power of 2 brings it near 1 at x, and
 * changes no bit of a basis. True if the scales changed, which voids all earlier results. */
bool TYPED(integrator_scale)(integrator *self, const fmpq_t x);

/* result = phi matrix, or with `solve` the inverse of phi times it. Both are lower triangular, with
 * 1 on the diagonal. */
void TYPED(triangular_product)(num *result, const num *phi, const num *matrix, slong size,
                               bool solve, const arith *ar);

/* In exact arithmetic these fail with KN_UNDECIDED where a step leaves the rationals. */
static inline kn_status fail_irrational(kn_error *error) {
    return FAIL(error, KN_UNDECIDED, "a step of the integration is not rational");
}

/* T at the end of [a, b), valid until the next call. */
kn_status TYPED(integrals_over)(const num **matrix, integrator *self, const fmpq_t a,
                                const fmpq_t b, kn_error *error);

/* T at x, with a jump at x unless the limit is from the left. */
kn_status TYPED(integrals_at)(num *matrix, integrator *self, const fmpq_t a, const fmpq_t b,
                              const fmpq_t x, bool left, kn_error *error);

/* The first Taylor coefficients of w_k at x, each rounded once. */
kn_status TYPED(weight_jet)(num *jet, const integrator *self, slong k, const fmpq_t x, bool left,
                            slong length, kn_error *error);

#endif
