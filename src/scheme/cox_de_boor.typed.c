/* The Cox-de Boor recurrence for the basis (Shaini, Rexhepi and Rufati, (9); Joy, (3)):
 *
 *   N(i,j) = (x - t_i)/(t_(i+j) - t_i) N(i,j-1) + (t_(i+j+1) - x)/(t_(i+j+1) - t_(i+1)) N(i+1,j-1)
 *
 * and their form (5), which takes the second factor as 1 - rho(i+1), where rho(i) is the first. */
#include "scheme/span.h"

static inline void step(num *basis, slong j, bool one_minus_rho, const struct span *span) {
    slong p = span->degree;
    for (slong i = p - j + 1; i <= p; i++) {
        distances factor = span_factors(span, i, i + j, one_minus_rho);
        num_mul(factor.right, factor.right, basis + i, span->ar);
        num_mul(basis + i, factor.left, basis + i, span->ar);
        hand_down(basis + i - 1, factor.right, i == p - j + 1, span->ar);
    }
}

static inline kn_status triangle(num *basis, bool one_minus_rho, const struct span *span) {
    slong p = span->degree;
    num_set_si(basis + p, 1, span->ar);
    for (slong j = 0; j <= p; j++) {
        step(basis, j, one_minus_rho, span);
        span_record(span, "N", j, basis + p - j, p - j, p, 1);
    }
    return KN_OK;
}

void TYPED(cox_de_boor_step)(num *basis, slong j, const struct span *span) {
    step(basis, j, false, span);
}

kn_status TYPED(cox_de_boor)(void *values, const struct span *span) {
    return triangle(values, false, span);
}

kn_status TYPED(cox_de_boor_rho)(void *values, const struct span *span) {
    return triangle(values, true, span);
}
