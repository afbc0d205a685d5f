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

kn_status construction_finish(construction *made, spline_data shape, kn_error *error) {
    bool finite = true;
    fmpq *points =
        exact_copy(&finite, made->points, made->point_count * made->dimension, &made->ar);
    fmpq *weights = exact_copy(&finite, made->weights, made->point_count, &made->ar);
    shape.dimension = made->dimension;
    shape.points = points;
    shape.weights = weights;
    kn_status status = KN_OK;
    if (finite) {
        status = spline_new(&made->spline, &shape, &no_limits, error);
    } else if (arith_is_floating(&made->ar)) {
        status = FAIL(error, KN_UNDEFINED, "a control point overflows %s; use --arith exact",
                      arith_name(&made->ar).text);
    } else {
        status = FAIL(error, KN_UNDECIDED,
                      "%s cannot bound a control point, since a divisor is a ball around 0; raise "
                      "the precision, or use --arith exact",
                      arith_name(&made->ar).text);
    }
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
