#include "files/rational_function.h"

#include "number/memory.h"

static slong coefficient_count(const rational_function *f) {
    return (f->degree + 1) * (f->dimension + 1);
}

rational_function rational_function_new(slong degree, slong dimension) {
    return (rational_function){degree, dimension, rationals_new((degree + 1) * (dimension + 1)),
                               rationals_new(2)};
}

void rational_function_clear(rational_function *f) {
    rationals_free(f->coefficients, coefficient_count(f));
    rationals_free(f->interval, 2);
    *f = (rational_function){0};
}

kn_status check_change_of_basis(const arith_meter *meter, const limits *bounds, kn_error *error) {
    return limit_check(bounds, LIMIT_WORK, meter_is_exhausted(meter) ? WORD_MAX : 0,
                       "the work of an exact change of basis", error);
}

kn_status rational_function_spline(kn_spline **curve, const rational_function *f,
                                   const limits *bounds, kn_error *error) {
    *curve = NULL;
    slong order = f->degree + 1;
    slong width = f->dimension + 1;
    fmpq *rows = rationals_copy(f->coefficients, order * width);
    arith_meter meter = {.work_limit = limit_of(bounds, LIMIT_WORK)};
    power_to_bernstein_exact(rows, f->degree, width, f->interval, f->interval + 1,
                             &(arith){.kind = ARITH_EXACT, .meter = &meter});
    fmpq *knots = rationals_new(2 * order);
    fmpq *points = rationals_new(order * f->dimension);
    fmpq *weights = rationals_new(order);
    for (slong j = 0; j < order; j++) {
        fmpq_set(knots + j, f->interval);
        fmpq_set(knots + order + j, f->interval + 1);
        fmpq_set(weights + j, rows + j * width + f->dimension);
        for (slong c = 0; c < f->dimension; c++) {
            fmpq *coordinate = points + j * f->dimension + c;
            fmpq_set(coordinate, rows + j * width + c);
            if (!fmpq_is_zero(weights + j)) { /* otherwise the point is a direction */
                fmpq_div(coordinate, coordinate, weights + j);
            }
        }
    }
    spline_data data = {
        .axes = 1,
        .axis = {{.degree = f->degree, .knots = knots, .knot_count = 2 * order, .points = order}},
        .dimension = f->dimension,
        .points = f->dimension > 0 ? points : NULL,
        .weights = weights};
    kn_status status = meter_is_exhausted(&meter) ? check_change_of_basis(&meter, bounds, error)
                                                  : spline_new(curve, &data, bounds, error);
    rationals_free(weights, order);
    rationals_free(points, order * f->dimension);
    rationals_free(knots, 2 * order);
    rationals_free(rows, order * width);
    return status;
}

kn_status rational_function_rounded(rational_function *result, const rational_function *f,
                                    const arith *ar, kn_error *error) {
    slong count = coefficient_count(f);
    *result = *f;
    result->coefficients = rationals_copy(f->coefficients, count);
    result->interval = rationals_copy(f->interval, 2);
    for (slong i = 0; i < count + 2; i++) {
        fmpq *x = i < count ? result->coefficients + i : result->interval + (i - count);
        if (!arith_round(x, ar)) {
            return FAIL(error, KN_INVALID, "rounded to %s: the number %s overflows",
                        arith_name(ar).text, excerpt_of_rational(x).text);
        }
    }
    if (fmpq_equal(result->interval, result->interval + 1)) {
        return FAIL(error, KN_INVALID, "rounded to %s: the interval is empty", arith_name(ar).text);
    }
    return KN_OK;
}
