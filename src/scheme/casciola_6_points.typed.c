/* The scheme for the coefficients that Casciola derives from (6) at the end of section 4, and does
 * not print. It has the shape parameters p_i = w_i/w_(i+1) in place of the weights. Putting (6)
 * into the sum of c_i R(i,m) and collecting the terms of each lower function gives, with b = i + p
 * - j + 1 and s_i = (x - t_i) + (t_b - x) p_(i-1):
 *
 *   c_i^[j] = ((x - t_i) c_i + (t_b - x) p_(i-1) c_(i-1)) / s_i
 *   p_i^[j] = p_i q_i / q_(i+1),   where q_i = s_i/(t_b - t_i) = w_i^[j]/w_i^[j-1]
 *
 * Section 5 puts 1 in place of a zero weight in p_i, and leaves its term out of s_i. As (5) does,
 * the scheme breaks down where a computed weight is 0. */
#include "scheme/span.h"

/* Makes d.right the factor of c_(i-1), and d.spare s_i. */
static void sum_factors(distances d, const num *shape, slong i, slong j, const struct span *span) {
    num_mul(d.right, d.right, shape + i - 1, span->ar);
    bool has_own = j > 1 || !num_is_zero(span->weights + i);
    num_set_si(d.spare, 0, span->ar);
    if (has_own) {
        num_set(d.spare, d.left);
    }
    if (j > 1 || !num_is_zero(span->weights + i - 1)) {
        hand_down(d.spare, d.right, !has_own, span->ar);
    }
}

kn_status TYPED(casciola_6_points)(void *values, const struct span *span) {
    slong p = span->degree;
    slong width = span->width;
    num *points = values;
    num *shape = span->scratch + SPAN_TEMPORARIES;
    num *next_q = shape + p;
    TYPED(shape_parameters)(shape, span);
    span_record(span, "c", 0, points, 0, p, width);
    for (slong j = 1; j <= p; j++) {
        for (slong i = p; i >= j; i--) {
            distances d = span_distances(span, i, i + p - j + 1);
            num *term = d.spare + 1;
            sum_factors(d, shape, i, j, span);
            kn_status status = check_divisor(d.spare, span->ar);
            if (status != KN_OK) {
                return FAIL(span->error, status, "level %ld: the weight w_%ld^[%ld]", j,
                            span->first + i, j);
            }
            for (num *c = points + i * width; c < points + (i + 1) * width; c++) {
                num_mul(term, d.right, c - width, span->ar);
                num_mul(c, d.left, c, span->ar);
                num_add(c, c, term, span->ar);
                num_div(c, c, d.spare, span->ar);
            }
            if (j < p) {
                num_div(term, d.spare, d.width, span->ar);
                if (i < p) {
                    num_mul(shape + i, shape + i, term, span->ar);
                    num_div(shape + i, shape + i, next_q, span->ar);
                }
                num_set(next_q, term);
            }
        }
        span_record(span, "c", j, points + j * width, j, p, width);
        span_record(span, "p", j, shape + j, j, p - 1, 1);
    }
    return KN_OK;
}
