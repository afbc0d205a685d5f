/* De Boor's algorithm on K-fold numbers (folds.h). The distances to the knots and their ratios are
 * compensated like the points, and so are the steps to a derivative and the quotient rule.
 *
 * On one Bezier span over [0, 1] the ratios are x and 1 - x, exactly. This is then the compensated
 * de Casteljau algorithm, bit for bit: Jiang and others' for K = 2, and Hermes's for any K. */
#include "scheme/folds.h"
#include "scheme/quotient.h"

static void record_level(const num *points, slong j, const struct span *span) {
    static const char *const names[MOST_FOLDS] = {"P", "e1", "e2", "e3"};
    for (int f = 0; f <= span->corrections; f++) {
        span_record(span, names[f], j, points + j * span->width + f, j, span->degree, span->width);
    }
}

kn_status TYPED(compensated_de_boor)(void *values, const struct span *span) {
    slong p = span->degree;
    slong width = span->width;
    slong parts = span->corrections + 1;
    num *points = values;
    num *left = folds_spare(span, 0);
    num *right = folds_spare(span, 1);
    num *length = folds_spare(span, 2);
    record_level(points, 0, span);
    for (slong j = 1; j <= p; j++) {
        for (slong i = p; i >= j; i--) {
            const num *end = span->knots + i + p - j + 1;
            TYPED(folds_distance)(left, span->x, span->knots + i, span);
            TYPED(folds_distance)(right, end, span->x, span);
            TYPED(folds_distance)(length, end, span->knots + i, span);
            TYPED(folds_div)(left, left, length, span);
            TYPED(folds_div)(right, right, length, span);
            span_record(span, "tau", j, left, i, i, parts);
            for (num *c = points + i * width; c < points + (i + 1) * width; c += parts) {
                TYPED(folds_blend)(c, left, c, right, c - width, span);
            }
        }
        record_level(points, j, span);
    }
    return KN_OK;
}

/* As difference_step. */
void TYPED(compensated_differences)(void *coefficients, slong step, const struct span *span) {
    slong p = span->degree;
    slong width = span->width;
    num *points = coefficients;
    num *factor = folds_spare(span, 0);
    num *length = folds_spare(span, 1);
    fmpz_t degree;
    fmpz_init_set_si(degree, p - step + 1);
    TYPED(folds_set_integer)(factor, degree, span);
    fmpz_clear(degree);
    for (slong i = p; i >= step; i--) {
        TYPED(folds_distance)(length, span->knots + i + p - step + 1, span->knots + i, span);
        for (num *c = points + i * width; c < points + (i + 1) * width;
             c += span->corrections + 1) {
            TYPED(folds_sub)(c, c, c - width, span);
            TYPED(folds_mul)(c, c, factor, span);
            TYPED(folds_div)(c, c, length, span);
        }
    }
}

/* The product of C(k, i) over the axes, for the orders of rows r and s. False if it is 0. */
static bool set_binomials(num *result, slong r, slong s, const slong order[MAX_AXES],
                          const struct span *span) {
    slong k[MAX_AXES];
    slong i[MAX_AXES];
    quotient_orders(k, r, order);
    quotient_orders(i, s, order);
    fmpz_t product;
    fmpz_t binomial;
    fmpz_init_set_ui(product, 1);
    fmpz_init(binomial);
    for (int a = 0; a < MAX_AXES; a++) {
        fmpz_bin_uiui(binomial, (ulong)k[a], (ulong)i[a]);
        fmpz_mul(product, product, binomial);
    }
    TYPED(folds_set_integer)(result, product, span);
    fmpz_clear(product);
    fmpz_clear(binomial);
    return !num_is_zero(result);
}

kn_status TYPED(compensated_quotient_rule)(num *table, slong width, const slong order[MAX_AXES],
                                           const struct span *span) {
    slong parts = span->corrections + 1;
    slong stride = width + parts;
    slong rows = quotient_rows(order);
    num *factor = folds_spare(span, 0);
    num *term = folds_spare(span, 1);
    for (slong r = 0; r < rows; r++) {
        TYPED(folds_normalise)(table + r * stride + width, span);
    }
    TRY(check_divisor(table + width, span->ar));
    for (slong r = 0; r < rows && !meter_is_exhausted(span->ar->meter); r++) {
        num *row = table + r * stride;
        for (slong s = 1; s <= r; s++) {
            const num *weight = table + s * stride + width;
            if (num_is_zero(weight) || !set_binomials(factor, r, s, order, span)) {
                continue;
            }
            TYPED(folds_mul)(factor, factor, weight, span);
            for (num *c = row; c < row + width; c += parts) {
                TYPED(folds_mul)(term, factor, c - s * stride, span);
                TYPED(folds_sub)(c, c, term, span);
            }
        }
        for (num *c = row; c < row + width; c += parts) {
            TYPED(folds_div)(c, c, table + width, span);
        }
    }
    return KN_OK;
}
