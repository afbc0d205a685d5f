/* Bister and Prautzsch's Definition 1 on pieces in Bernstein form, for any weight functions. For
 * typed files only; transitions.h has the notation.
 *
 * The Bernstein functions B(j,k) of a span are the N(j,k) of its two ends, repeated. With a_j the
 * area of w_k B(j,k), the integral of w_k times the sum of c_j B(j,k) has the partial sums of
 * c_j a_j for its coefficients at level k + 1. No term is negative, so F and 1 - F, summed from
 * their own ends, both have small relative errors. Only
 *
 *   N(i,k) = F(i,k-1) - F(i+1,k-1) = (1 - F(i+1,k-1)) - (1 - F(i,k-1))
 *
 * subtracts, and each coefficient takes the form with the smaller terms. */
#ifndef SCHEME_BISTER_PRAUTZSCH_BERNSTEIN_H
#define SCHEME_BISTER_PRAUTZSCH_BERNSTEIN_H

#include "number/num.h"

/* The functions of one level on the 2p + 1 spans around span p, indexed as in span.h. */
typedef struct {
    const arith *ar;
    slong degree;
    slong level;
    bool *empty; /* of each span */
    num *coefficients;
} bernstein_pieces;

/* Multiplies the coefficients of function i by their areas, or by any one multiple of these. */
typedef void bernstein_weigher(const bernstein_pieces *pieces, slong i, const void *context);

/* The level + 1 coefficients of function i on a span from i to i + level that is not empty. */
static inline num *bernstein_piece(const bernstein_pieces *pieces, slong i, slong span) {
    slong order = pieces->degree + 1;
    return pieces->coefficients + (i * order + span - i) * order;
}

/* Level 0, from ranks of the 2p + 2 knots that are equal where they are. */
bernstein_pieces TYPED(bernstein_pieces_new)(slong degree, const slong *ranks, const arith *ar);
void TYPED(bernstein_pieces_clear)(bernstein_pieces *pieces);

void TYPED(bernstein_pieces_raise)(bernstein_pieces *pieces, bernstein_weigher *weigh,
                                   const void *context);

#endif
