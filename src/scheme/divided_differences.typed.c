/* The basis by its definition (Shaini, Rexhepi and Rufati, (1) to (3)), with f(s) = (s - x)_+^p:
 *
 *   N(i,p) = f[t_(i+1), ..., t_(i+p+1)] - f[t_i, ..., t_(i+p)]
 *
 * f is cut off by position, not by value: the knots up to the span's start count as at most x, and
 * the others as beyond it. That gives the span's own polynomial, from either side of a knot. */
#include "scheme/binomial.h"
#include "scheme/span.h"

/* (1): over order + 1 copies of knot i, f^(order)(t_i)/order! = C(p, order) (t_i - x)^(p - order).
 */
static void confluent_difference(num *result, slong i, slong order, const struct span *span) {
    slong p = span->degree;
    if (i <= p) {
        num_set_si(result, 0, span->ar);
        return;
    }
    num *distance = span->scratch;
    num_sub(distance, span->knots + i, span->x, span->ar);
    num_set_binomial(result, p, order, span->ar);
    for (slong power = 0; power < p - order; power++) {
        num_mul(result, result, distance, span->ar);
    }
}

kn_status TYPED(divided_differences)(void *values, const struct span *span) {
    slong p = span->degree;
    num *width = span->scratch;
    num *table = span->scratch + SPAN_TEMPORARIES; /* table[i] = f[t_i, ..., t_(i+order)] */
    for (slong order = 0; order <= p; order++) {
        slong last = 2 * p + 1 - order;
        for (slong i = 0; i <= last; i++) {
            if (span->knot_ranks[i] == span->knot_ranks[i + order]) {
                confluent_difference(table + i, i, order, span);
            } else { /* (2) */
                num_sub(table + i, table + i + 1, table + i, span->ar);
                num_sub(width, span->knots + i + order, span->knots + i, span->ar);
                num_div(table + i, table + i, width, span->ar);
            }
        }
        span_record(span, "f", order, table, 0, last, 1);
    }
    num *basis = values;
    for (slong i = 0; i <= p; i++) {
        num_sub(basis + i, table + i + 1, table + i, span->ar);
    }
    span_record(span, "N", p, basis, 0, p, 1);
    return KN_OK;
}
