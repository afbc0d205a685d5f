/* De Boor's BSPLVB, which is algorithm A2.2 of Piegl and Tiller's The NURBS Book. Each distance
 * from x to a knot is taken once, and a difference of knots is the sum of two of them:
 *
 *   share_i = N(i,j-1) / ((t_(i+j) - x) + (x - t_i))
 *   N(i,j) = (x - t_i) share_i + (t_(i+j+1) - x) share_(i+1) */
#include "scheme/span.h"

kn_status TYPED(bsplvb)(void *values, const struct span *span) {
    const arith *ar = span->ar;
    slong p = span->degree;
    num *basis = values;
    num *share = span->scratch;
    num *saved = span->scratch + 1;
    num *term = span->scratch + 2;
    num *distance = span->scratch + SPAN_TEMPORARIES; /* to each knot */
    num_set_si(basis + p, 1, ar);
    span_record(span, "N", 0, basis + p, p, p, 1);
    for (slong j = 1; j <= p; j++) {
        num_sub(distance + p + 1 - j, span->x, span->knots + p + 1 - j, ar);
        num_sub(distance + p + j, span->knots + p + j, span->x, ar);
        num_set_si(saved, 0, ar);
        for (slong i = p - j + 1; i <= p; i++) {
            num_add(share, distance + i + j, distance + i, ar);
            /* Far outside the span, the two rounded distances can cancel. */
            kn_status status = check_divisor(share, ar);
            if (status != KN_OK) {
                return FAIL(span->error, status, "level %ld: the divisor right + left", j);
            }
            num_div(share, basis + i, share, ar);
            num_mul(term, distance + i + j, share, ar);
            num_add(basis + i - 1, saved, term, ar);
            num_mul(saved, distance + i, share, ar);
        }
        num_set(basis + p, saved);
        span_record(span, "N", j, basis + p - j, p - j, p, 1);
    }
    return KN_OK;
}
