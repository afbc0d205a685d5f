/* a_k = unit^k/k! sum_i c_i^(k) N(i,p-k)(centre), where c^(k) are the coefficients of derivative k.
 * One Cox-de Boor triangle serves every k, so a piece costs about three evaluations. */
#include "scheme/taylor.h"

#include "scheme/window.h"

void TYPED(taylor_coefficients)(num *coefficients, num *points, const num *unit,
                                const struct span *span) {
    const arith *ar = span->ar;
    slong p = span->degree;
    slong stride = p + 1;

    num *triangle = span->scratch + SPAN_TEMPORARIES; /* row j: the basis of degree j */
    num_set_si(triangle + p, 1, ar);
    for (slong j = 1; j <= p; j++) {
        num *row = triangle + j * stride;
        nums_set(row + stride - j, row - j, j);
        TYPED(cox_de_boor_step)(row, j, span);
    }

    num *factor = span->scratch + SPAN_TEMPORARIES - 1;
    for (slong k = 0; k <= p; k++) {
        if (k > 0) {
            num_set_si(factor, p - k + 1, ar);
            num_set_si(span->scratch, k, ar);
            num_div(factor, factor, span->scratch, ar);
            num_mul(factor, factor, unit, ar);
            TYPED(difference_step)(points, k, factor, span);
        }
        struct span lower = span_lowered(span, k);
        const num *basis = triangle + (p - k) * stride + k;
        TYPED(combine)(coefficients + k * span->width, points + k * span->width, basis, &lower);
    }
}

void TYPED(taylor_piece)(void *coefficients, const kn_spline *curve, window_content content,
                         slong span_index, const void *centre, const void *unit, const arith *ar) {
    window alive;
    TYPED(window_init)(&alive, curve, content, spline_has_weights(curve), 0, ar);
    TYPED(window_load)(&alive, (const slong[MAX_AXES]){span_index, 0});
    struct span span = window_span(&alive, 0, centre);
    TYPED(taylor_coefficients)(coefficients, alive.coefficients, unit, &span);
    TYPED(window_clear)(&alive);
}
