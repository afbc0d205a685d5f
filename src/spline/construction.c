#include "spline/construction.h"

#include "number/memory.h"

void construction_init(construction *made, slong point_count, slong dimension, bool rational,
                       const arith *ar) {
    *made = (construction){.ar = {.kind = ar->kind, .bits = ar->bits},
                           .point_count = point_count,
                           .dimension = dimension};
    made->points = dimension > 0 ? values_new(point_count * dimension, ar) : NULL;
    made->weights = rational ? values_new(point_count, ar) : NULL;
}

/* NULL for NULL. Clears *finite if a value is not. */
static fmpq *exact_copy(bool *finite, const void *values, slong count, const arith *ar) {
    fmpq *copy = values != NULL ? rationals_new(count) : NULL;
    for (slong i = 0; copy != NULL && i < count; i++) {
        *finite = values_get(copy + i, values, i, ar) && *finite;
    }
    return copy;
}

kn_status fail_not_finite(const char *what, const arith *ar, kn_error *error) {
    if (arith_is_floating(ar)) {
        return FAIL(error, KN_UNDEFINED, "%s overflows %s; use --arith exact", what,
                    arith_name(ar).text);
    }
    return FAIL(error, KN_UNDECIDED,
                "%s cannot bound %s, since a divisor is a ball around 0; raise the precision, or "
                "use --arith exact",
                arith_name(ar).text, what);
}

kn_status construction_finish(construction *made, spline_data shape, kn_error *error) {
    bool finite = true;
    fmpq *points =
        exact_copy(&finite, made->points, made->point_count * made->dimension, &made->ar);
    fmpq *weights = exact_copy(&finite, made->weights, made->point_count, &made->ar);
    shape.dimension = made->dimension;
    shape.points = points;
    shape.weights = weights;
    kn_status status = finite ? spline_new(&made->spline, &shape, &no_limits, error)
                              : fail_not_finite("a control point", &made->ar, error);
    rationals_free(points, made->point_count * made->dimension);
    rationals_free(weights, made->point_count);
    return status;
}

kn_spline *construction_release(construction *made) {
    kn_spline *spline = made->spline;
    values_free(made->points, made->point_count * made->dimension, &made->ar);
    values_free(made->weights, made->point_count, &made->ar);
    *made = (construction){0};
    return spline;
}

void construction_free(construction *made) {
    spline_free(construction_release(made));
}

arith arith_metered(const arith *ar, arith_meter *meter, const limits *bounds) {
    *meter = (arith_meter){.work_limit = limit_of(bounds, LIMIT_WORK)};
    return (arith){ar->kind, ar->bits, ar->meter != NULL ? ar->meter : meter};
}

kn_status check_work(const arith *ar, const limits *bounds, kn_error *error) {
    if (!meter_is_exhausted(ar->meter)) {
        return KN_OK;
    }
    (void)limit_check(bounds, LIMIT_WORK, WORD_MAX, "the work of computing this exactly", error);
    error_append(error, ", or use --arith f64 or --arith ball:BITS");
    return KN_LIMIT;
}

void computation_start(computation *work, const arith *ar, const limits *bounds) {
    *work = (computation){.bounds = bounds,
                          .advice = ar->kind == ARITH_EXACT ? "use --arith f64 or --arith ball:BITS"
                                                            : NULL};
    work->ar = arith_metered(ar, &work->meter, bounds);
}

kn_status rationals_round(fmpq *numbers, slong count, const char *what, const arith *ar,
                          kn_error *error) {
    for (slong i = 0; i < count; i++) {
        if (!arith_round(numbers + i, ar)) {
            return FAIL(error, KN_INVALID, "%s %s overflows %s", what,
                        excerpt_of_rational(numbers + i).text, arith_name(ar).text);
        }
    }
    return KN_OK;
}
