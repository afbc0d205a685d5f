/* Casciola's scheme (4) for the rational basis. First the triangle of weights, with
 * b = i + p - h + 1:
 *
 *   w_i^[h] = ((x - t_i) w_i^[h-1] + (t_b - x) w_(i-1)^[h-1]) / (t_b - t_i)
 *
 * then, for degree j and h = p - j, with rho_i = R(i,j-1) / ((t_(i+j) - t_i) w_i^[h+1]):
 *
 *   R(i,j) = (x - t_i) w_i^[h] rho_i + (t_(i+j+1) - x) w_i^[h] rho_(i+1)
 *
 * Section 5 puts 1 in place of each weight that is 0. */
#include "scheme/span.h"

void TYPED(weight_step)(num *row, const num *above, slong h, const struct span *span) {
    slong p = span->degree;
    for (slong i = p; i >= h; i--) {
        distances d = span_distances(span, i, i + p - h + 1);
        num_mul(d.left, d.left, above + i, span->ar);
        num_mul(d.right, d.right, above + i - 1, span->ar);
        num_add(d.left, d.left, d.right, span->ar);
        num_div(row + i, d.left, d.width, span->ar);
    }
    span_record(span, "w", h, row + h, h, p, 1);
}

/* A weight inside the triangle multiplies at one degree and divides at the next, so the result is
 * the same if 1 also replaces a ball that only might be 0. */
static void replace_zeros(num *row, slong h, const struct span *span) {
    for (slong i = h; i <= span->degree; i++) {
        if (check_divisor(row + i, span->ar) != KN_OK) {
            num_set_si(row + i, 1, span->ar);
        }
    }
}

static void basis_step(num *basis, slong j, const num *weights, const num *below,
                       const struct span *span) {
    slong p = span->degree;
    for (slong i = p - j + 1; i <= p; i++) {
        distances d = span_distances(span, i, i + j);
        num *rho = d.spare;
        num_mul(rho, d.width, below + i, span->ar);
        num_div(rho, basis + i, rho, span->ar);
        num_mul(d.left, d.left, weights + i, span->ar);
        num_mul(basis + i, d.left, rho, span->ar);
        num_mul(d.right, d.right, weights + i - 1, span->ar);
        num_mul(d.right, d.right, rho, span->ar);
        hand_down(basis + i - 1, d.right, i == p - j + 1, span->ar);
    }
}

kn_status TYPED(casciola_4)(void *values, const struct span *span) {
    slong p = span->degree;
    slong stride = p + 1;
    num *triangle = span->scratch + SPAN_TEMPORARIES;
    nums_set(triangle, span->weights, p + 1);
    span_record(span, "w", 0, triangle, 0, p, 1);
    for (slong h = 1; h <= p; h++) {
        TYPED(weight_step)(triangle + h * stride, triangle + (h - 1) * stride, h, span);
    }
    /* The last weight is the denominator. Section 5 would replace it too, and so give finite
     * numbers at a pole. */
    kn_status status = check_divisor(triangle + p * stride + p, span->ar);
    if (status != KN_OK) {
        return FAIL(span->error, status, "level %ld: the last weight of the triangle", p);
    }
    for (slong h = 0; h < p; h++) {
        replace_zeros(triangle + h * stride, h, span);
    }
    num *basis = values;
    num_set_si(basis + p, 1, span->ar);
    for (slong j = 0; j <= p; j++) {
        const num *weights = triangle + (p - j) * stride;
        basis_step(basis, j, weights, weights + stride, span);
        span_record(span, "R", j, basis + p - j, p - j, p, 1);
    }
    return KN_OK;
}
