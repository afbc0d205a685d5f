/* Arithmetic as in K times the precision. For typed files only.
 *
 * A K-fold number is K numbers side by side, whose sum it is: what plain arithmetic would have
 * computed, then span->corrections = K - 1 corrections. Part f gathers the terms of order u^f, with
 * the rounding errors made in part f - 1, so only the last part loses any. Nothing is renormalised.
 *
 * Errors are found exactly, short of underflow and overflow. Rationals make none, and a ball
 * encloses its own, so there every correction is 0. */
#ifndef SCHEME_FOLDS_H
#define SCHEME_FOLDS_H

#include "scheme/span.h"
#include "spline/locate.h"

/* The functions below keep the first FOLDS_OWN numbers of the span's scratch. A caller has room for
 * FOLDS_SPARE K-fold numbers after those. */
enum {
    MOST_FOLDS = 4,
    FOLDS_OWN = 32,
    FOLDS_SPARE = 3,
    FOLDS_SCRATCH = FOLDS_OWN + FOLDS_SPARE * MOST_FOLDS
};

static inline num *folds_spare(const struct span *span, slong which) {
    return span->scratch + FOLDS_OWN + which * MOST_FOLDS;
}

/* product + lost = a b. The results are not the operands. */
static inline void num_two_product(num *product, num *lost, const num *a, const num *b,
                                   const arith *ar) {
    num_mul(product, a, b, ar);
    if (arith_is_floating(ar)) {
        num_neg(lost, product);
        num_fma(lost, a, b, lost, ar);
    } else {
        num_set_si(lost, 0, ar);
    }
}

void TYPED(folds_set_integer)(num *result, const fmpz *n, const struct span *span);

/* a - b, of two plain numbers. */
void TYPED(folds_distance)(num *result, const num *a, const num *b, const struct span *span);

/* In these four, the result may be any operand but a divisor. */
void TYPED(folds_sub)(num *result, const num *a, const num *b, const struct span *span);
void TYPED(folds_mul)(num *result, const num *a, const num *b, const struct span *span);

/* s a + r b. If s has no corrections and r one, the operations that are not on zeros are those of
 * Hermes's Algorithm 4.2, in his order. */
void TYPED(folds_blend)(num *result, const num *s, const num *a, const num *r, const num *b,
                        const struct span *span);

/* The divisor's first part must be near its sum, and not 0. */
void TYPED(folds_div)(num *result, const num *a, const num *divisor, const struct span *span);

/* Makes the first part near the sum, which does not change. */
void TYPED(folds_normalise)(num *parts, const struct span *span);

/* The sum, by Ogita, Rump and Oishi's SumK. Overwrites the parts. */
void TYPED(folds_round)(num *result, num *parts, const struct span *span);

/* As quotient.h's, on K-fold numbers; `width` counts the numerators' parts. */
kn_status TYPED(compensated_quotient_rule)(num *table, slong width, const slong order[MAX_AXES],
                                           const struct span *span);

#endif
