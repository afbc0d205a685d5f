/* Casciola's modified scheme (6) for the rational basis, with rho_i = R(i,j-1)/(t_(i+j) - t_i) and
 * the shape parameters p_i = w_i/w_(i+1):
 *
 *   X(i,j) = (x - t_i) rho_i + (t_(i+j+1) - x) rho_(i+1) p_i,      R(i,j) = X(i,j) / sum_k X(k,j)
 *
 * Section 5 puts 1 in place of a zero weight in p_i, and leaves its X out of the sum. The sum is a
 * multiple of the denominator of degree j, which can vanish where that of degree p does not. */
#include "scheme/span.h"

void TYPED(shape_parameters)(num *shape, const struct span *span) {
    num *one = span->scratch;
    num_set_si(one, 1, span->ar);
    for (slong i = 0; i < span->degree; i++) {
        const num *w = span->weights + i;
        num_div(shape + i, num_is_zero(w) ? one : w, num_is_zero(w + 1) ? one : w + 1, span->ar);
    }
    span_record(span, "p", 0, shape, 0, span->degree - 1, 1);
}

static kn_status normalise(num *basis, slong j, const struct span *span) {
    slong p = span->degree;
    num *sum = span->scratch;
    bool first = true;
    num_set_si(sum, 0, span->ar);
    for (slong i = p - j; i <= p; i++) {
        if (!num_is_zero(span->weights + i)) {
            hand_down(sum, basis + i, first, span->ar);
            first = false;
        }
    }
    kn_status status = check_divisor(sum, span->ar);
    if (status != KN_OK) {
        return FAIL(span->error, status,
                    "level %ld: the sum of the X of order %ld, the denominator of the rational "
                    "basis of that order,",
                    j, j + 1);
    }
    for (slong i = p - j; i <= p; i++) {
        num_div(basis + i, basis + i, sum, span->ar);
    }
    return KN_OK;
}

kn_status TYPED(casciola_6)(void *values, const struct span *span) {
    slong p = span->degree;
    num *basis = values;
    num *shape = span->scratch + SPAN_TEMPORARIES;
    TYPED(shape_parameters)(shape, span);
    num_set_si(basis + p, 1, span->ar);
    span_record(span, "R", 0, basis + p, p, p, 1);
    for (slong j = 1; j <= p; j++) {
        for (slong i = p - j + 1; i <= p; i++) {
            distances d = span_distances(span, i, i + j);
            num *rho = d.spare;
            num_div(rho, basis + i, d.width, span->ar);
            num_mul(basis + i, d.left, rho, span->ar);
            num_mul(d.right, d.right, rho, span->ar);
            num_mul(d.right, d.right, shape + i - 1, span->ar);
            hand_down(basis + i - 1, d.right, i == p - j + 1, span->ar);
        }
        span_record(span, "X", j, basis + p - j, p - j, p, 1);
        kn_status status = normalise(basis, j, span);
        if (status != KN_OK) {
            return status;
        }
        span_record(span, "R", j, basis + p - j, p - j, p, 1);
    }
    return KN_OK;
}
