/* Bister and Prautzsch's Definition 1, for any weight functions. For typed files only.
 *
 * Write A(i,k) = w_k N(i,k), and F(i,k) for the integral of A(i,k) up to x over its whole area,
 * which climbs from 0 to 1 on [t_i, t_(i+k+1)]. The definition is then
 *
 *   N(i,k) = F(i,k-1) - F(i+1,k-1),
 *
 * and its rule for repeated knots says that F is a step where that interval is a point.
 *
 * The weights enter through a triangular matrix T of iterated integrals from the start of a span:
 * T(j,j) = 1, and T(m+1,j) is the integral of w_m T(m,j). On the span N(i,k) is a combination of
 * row k of T. Integrating it against w_k gives the same combination of row k + 1, plus a constant.
 */
#ifndef SCHEME_TRANSITIONS_H
#define SCHEME_TRANSITIONS_H

#include "number/num.h"
#include "number/error.h"

typedef struct {
    bool known;
    slong index;
    num *area;         /* of A(i,k) */
    num *combinations; /* for each of the k + 1 spans, the k + 2 factors of row k + 1 */
} transition;

/* Remembers the functions F that were last asked for. The caller fills in the first five members,
 * and the rest start as 0. */
typedef struct {
    const arith *ar;
    slong levels; /* F(i,k) for k < levels; T has levels + 1 rows, of levels + 1 numbers */
    void *context;
    bool (*is_empty)(void *context, slong span);
    /* T at the end of a span, valid until the next call. */
    kn_status (*integrals)(const num **matrix, void *context, slong span, kn_error *error);
    slong kept; /* of each level; at least levels + 2 */
    transition *slots;
} transitions;

void TYPED(transitions_clear)(transitions *table);

/* F(i,k), valid until another function of that level is asked for. */
kn_status TYPED(transition_of)(const transition **result, transitions *table, slong k, slong i,
                               kn_error *error);

/* N(span - k, k) .. N(span, k), given T at x. At the end of the span, those F that end there are
 * exactly 1. */
kn_status TYPED(transitions_basis)(num *basis, transitions *table, slong k, slong span,
                                   const num *matrix, bool at_end, kn_error *error);

#endif
