/* Casciola's (5), the rational de Boor algorithm, with b = i + p - j + 1 and the weights of (4):
 *
 *   c_i^[j] = ((x - t_i) c_i^[j-1] w_i^[j-1] + (t_b - x) c_(i-1)^[j-1] w_(i-1)^[j-1])
 *             / ((t_b - t_i) w_i^[j])
 *
 * A given weight of 0 multiplies its point, a direction, as 1 (section 5). The paper has no such
 * rule for a computed weight in (5), so there the scheme breaks down. */
#include "scheme/span.h"

static void weigh(num *result, const num *distance, const num *point, const num *weight,
                  const arith *ar) {
    num_mul(result, distance, point, ar);
    if (!num_is_zero(weight)) {
        num_mul(result, result, weight, ar);
    }
}

kn_status TYPED(casciola_5)(void *values, const struct span *span) {
    slong p = span->degree;
    slong width = span->width;
    num *points = values;
    num *above = span->scratch + SPAN_TEMPORARIES;
    num *row = above + p + 1;
    nums_set(above, span->weights, p + 1);
    span_record(span, "w", 0, above, 0, p, 1);
    span_record(span, "c", 0, points, 0, p, width);
    for (slong j = 1; j <= p; j++) {
        TYPED(weight_step)(row, above, j, span);
        for (slong i = p; i >= j; i--) {
            kn_status status = check_divisor(row + i, span->ar);
            if (status != KN_OK) {
                return FAIL(span->error, status, "level %ld: the weight w_%ld^[%ld]", j,
                            span->first + i, j);
            }
            distances d = span_distances(span, i, i + p - j + 1);
            num_mul(d.width, d.width, row + i, span->ar);
            for (num *c = points + i * width; c < points + (i + 1) * width; c++) {
                weigh(d.spare, d.right, c - width, above + i - 1, span->ar);
                weigh(c, d.left, c, above + i, span->ar);
                num_add(c, c, d.spare, span->ar);
                num_div(c, c, d.width, span->ar);
            }
        }
        span_record(span, "c", j, points + j * width, j, p, width);
        nums_set(above + j, row + j, p + 1 - j);
    }
    return KN_OK;
}
