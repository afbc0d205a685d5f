/* Values and derivatives on one span, by any kernel. A derivative of order k is a spline of degree
 * p - k: a point kernel gets its coefficients, and a basis kernel's result is raised to degree p by
 *
 *   N'(i,j) = j N(i,j-1)/(t_(i+j) - t_i) - j N(i+1,j-1)/(t_(i+j+1) - t_(i+1)). */
#include "scheme/span.h"

void TYPED(difference_step)(num *coefficients, slong step, const num *factor,
                            const struct span *span) {
    slong p = span->degree;
    slong width = span->width;
    num *distance = span->scratch;
    for (slong i = p; i >= step; i--) {
        num_sub(distance, span->knots + i + p - step + 1, span->knots + i, span->ar);
        for (num *c = coefficients + i * width; c < coefficients + (i + 1) * width; c++) {
            num_sub(c, c, c - width, span->ar);
            num_mul(c, c, factor, span->ar);
            num_div(c, c, distance, span->ar);
        }
    }
}

static void differentiate_basis(num *basis, slong j, const struct span *span) {
    slong p = span->degree;
    num *share = span->scratch;
    num *factor = span->scratch + 1;
    num_set_si(factor, j, span->ar);
    for (slong i = p - j + 1; i <= p; i++) {
        num_sub(share, span->knots + i + j, span->knots + i, span->ar);
        num_mul(basis + i, basis + i, factor, span->ar);
        num_div(basis + i, basis + i, share, span->ar);
        num_neg(share, basis + i);
        hand_down(basis + i - 1, share, i == p - j + 1, span->ar);
    }
    span_record(span, "dN", j, basis + p - j, p - j, p, 1);
}

static kn_status by_basis(num *value, const num *coefficients, num *basis, slong order,
                          scheme_kernel *kernel, const struct span *span) {
    struct span lower = span_lowered(span, order);
    TRY(kernel(basis + order, &lower));
    for (slong j = lower.degree + 1; j <= span->degree; j++) {
        differentiate_basis(basis, j, span);
    }
    TYPED(combine)(value, coefficients, basis, span);
    return KN_OK;
}

static kn_status by_points(num *value, const num *coefficients, num *points, slong order,
                           const scheme *method, const struct span *span) {
    scheme_differentiation *differentiate = method->differentiate[span->ar->kind];
    slong p = span->degree;
    num *factor = span->scratch + SPAN_TEMPORARIES - 1;
    nums_set(points, coefficients, (p + 1) * span->width);
    for (slong step = 1; step <= order; step++) {
        if (differentiate != NULL) {
            differentiate(points, step, span);
        } else {
            num_set_si(factor, p - step + 1, span->ar);
            TYPED(difference_step)(points, step, factor, span);
        }
        if (method->convert[span->ar->kind] == NULL) {
            span_record(span, "dP", step, points + step * span->width, step, p, span->width);
        }
    }
    struct span lower = span_lowered(span, order);
    kn_status status = method->kernel[span->ar->kind](points + order * span->width, &lower);
    nums_set(value, points + p * span->width, span->width);
    return status;
}

void TYPED(combine)(num *value, const num *coefficients, const num *basis,
                    const struct span *span) {
    num *term = span->scratch;
    for (slong i = 0; i <= span->degree; i++) {
        for (slong c = 0; c < span->width; c++) {
            num_mul(term, coefficients + i * span->width + c, basis + i, span->ar);
            hand_down(value + c, term, i == 0, span->ar);
        }
    }
}

kn_status TYPED(span_evaluate)(num *value, const num *coefficients, num *work, slong order,
                               const scheme *method, const struct span *span) {
    if (order > span->degree) {
        for (slong c = 0; c < span->width; c++) {
            num_set_si(value + c, 0, span->ar);
        }
        return KN_OK;
    }
    scheme_kernel *kernel = method->kernel[span->ar->kind];
    return method->gives_basis ? by_basis(value, coefficients, work, order, kernel, span)
                               : by_points(value, coefficients, work, order, method, span);
}
