/* Horner's rule on the power basis of a span [a, b], as a CAD kernel caches it:
 *
 *   value = c_0 + s (c_1 + s (c_2 + ...)),  s = (x - a)/(b - a)
 *
 * The engine converts a span or a patch once, in the working arithmetic, and keeps the result. */
#include "scheme/span.h"

void TYPED(power_form)(void *coefficients, void *points, const struct span *span) {
    struct span at_start = *span;
    at_start.x = span->knots + span->degree;
    num *length = span->scratch + SPAN_TEMPORARIES - 2;
    num_sub(length, at_start.x + 1, at_start.x, span->ar);
    TYPED(taylor_coefficients)(coefficients, points, length, &at_start);
}

/* c_(k-1) <- k c_k / (b - a), in the place of c_k. */
void TYPED(power_derivative)(void *coefficients, slong step, const struct span *span) {
    slong p = span->degree;
    num *length = span->scratch;
    num *power = span->scratch + 1;
    num_sub(length, span->knots + p + 1, span->knots + p, span->ar);
    num *c = (num *)coefficients + step * span->width;
    for (slong k = 1; k <= p - step + 1; k++) {
        num_set_si(power, k, span->ar);
        for (const num *end = c + span->width; c < end; c++) {
            num_mul(c, c, power, span->ar);
            num_div(c, c, length, span->ar);
        }
    }
}

kn_status TYPED(horner)(void *values, const struct span *span) {
    slong p = span->degree;
    slong width = span->width;
    num *coefficients = values;
    num *sum = coefficients + p * width;
    distances d = span_left_distance(span, p, p + 1);
    num_div(d.left, d.left, d.width, span->ar);
    span_record(span, "H", 0, coefficients, 0, p, width);
    span_record(span, "tau", 1, d.left, p, p, 1);
    for (slong k = p - 1; k >= 0; k--) {
        for (slong c = 0; c < width; c++) {
            num_mul(sum + c, sum + c, d.left, span->ar);
            num_add(sum + c, sum + c, coefficients + k * width + c, span->ar);
        }
        span_record(span, "H", p - k, sum, k, k, width);
    }
    return KN_OK;
}
