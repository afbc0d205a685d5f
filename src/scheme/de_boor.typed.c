/* De Boor's algorithm for a point (Shaini, Rexhepi and Rufati, (14)), with b = i + p - j + 1:
 *
 *   P(i,j) = (t_b - x)/(t_b - t_i) P(i-1,j-1) + (x - t_i)/(t_b - t_i) P(i,j-1)
 *
 * Joy's form (4), which calls the second factor tau and takes the first as 1 - tau; and the form
 * that fuses the second product with the sum. */
#include "scheme/span.h"

typedef enum { TWO_FACTORS, ONE_MINUS_TAU, FUSED } pyramid_form;

static inline kn_status pyramid(num *points, pyramid_form form, const struct span *span) {
    slong p = span->degree;
    slong width = span->width;
    span_record(span, "P", 0, points, 0, p, width);
    for (slong j = 1; j <= p; j++) {
        for (slong i = p; i >= j; i--) {
            distances factor = span_factors(span, i, i + p - j + 1, form == ONE_MINUS_TAU);
            span_record(span, "tau", j, factor.left, i, i, 1);
            for (num *c = points + i * width; c < points + (i + 1) * width; c++) {
                num_mul(factor.spare, factor.right, c - width, span->ar);
                if (form == FUSED) {
                    num_fma(c, factor.left, c, factor.spare, span->ar);
                } else {
                    num_mul(c, factor.left, c, span->ar);
                    num_add(c, factor.spare, c, span->ar);
                }
            }
        }
        span_record(span, "P", j, points + j * width, j, p, width);
    }
    return KN_OK;
}

kn_status TYPED(de_boor)(void *values, const struct span *span) {
    return pyramid(values, TWO_FACTORS, span);
}

kn_status TYPED(de_boor_tau)(void *values, const struct span *span) {
    return pyramid(values, ONE_MINUS_TAU, span);
}

kn_status TYPED(de_boor_fma)(void *values, const struct span *span) {
    return pyramid(values, FUSED, span);
}
