#include "spline/spline.h"

#include "number/memory.h"
#include "spline/doubles.h"

const char *const spline_kinds[1 + MAX_AXES] = {NULL, "curve", "surface", "volume"};

static kn_status check_counts(const axis_data *data, const limits *bounds, kn_error *error) {
    if (data->degree < 0) {
        return FAIL(error, KN_INVALID, "the degree is %ld, but cannot be negative", data->degree);
    }
    TRY(limit_check(bounds, LIMIT_DEGREE, data->degree, "the degree", error));
    slong spare = data->periodic ? 1 : data->degree + 1;
    if (data->points > 0 && data->knot_count != data->points + spare) {
        return FAIL(error, KN_INVALID,
                    "wrong count of knots: %ld points of degree %ld need %ld knots (%s), but there "
                    "are %ld",
                    data->points, data->degree, data->points + spare,
                    data->periodic ? "points + 1, when periodic" : "points + degree + 1",
                    data->knot_count);
    }
    if (data->knot_count < 2 * spare) {
        return FAIL(error, KN_INVALID,
                    "too few knots and points: degree %ld needs at least %ld knots and %ld points, "
                    "but there are %ld knots",
                    data->degree, 2 * spare, spare, data->knot_count);
    }
    return KN_OK;
}

static kn_status check_knots(const axis_data *data, kn_error *error) {
    const fmpq *knots = data->knots;
    for (slong i = 1; i < data->knot_count; i++) {
        if (fmpq_cmp(knots + i, knots + i - 1) < 0) {
            return FAIL(
                error, KN_INVALID,
                "decreasing knots: knots[%ld] = %s is less than knots[%ld] = %s; knots must "
                "be non-decreasing",
                i, excerpt_of_rational(knots + i).text, i - 1,
                excerpt_of_rational(knots + i - 1).text);
        }
    }
    slong start = data->periodic ? 0 : data->degree;
    slong end = data->knot_count - 1 - start;
    if (fmpq_equal(knots + start, knots + end)) {
        return FAIL(error, KN_INVALID, "the domain is empty: knots[%ld] and knots[%ld] are both %s",
                    start, end, excerpt_of_rational(knots + start).text);
    }
    return KN_OK;
}

static axis make_axis(const axis_data *data) {
    slong degree = data->degree;
    if (!data->periodic) {
        slong count = data->knot_count - degree - 1;
        return (axis){.degree = degree,
                      .functions = count,
                      .points = count,
                      .knots = rationals_copy(data->knots, data->knot_count)};
    }
    slong count = data->knot_count - 1;
    fmpq *knots = rationals_new(count + 2 * degree + 1);
    fmpq *base = knots + degree;
    for (slong i = 0; i <= count; i++) {
        fmpq_set(base + i, data->knots + i);
    }
    fmpq_t period;
    fmpq_init(period);
    fmpq_sub(period, base + count, base);
    for (slong i = 1; i <= degree; i++) {
        fmpq_sub(base - i, base + count - i, period);
        fmpq_add(base + count + i, base + i, period);
    }
    fmpq_clear(period);
    return (axis){.degree = degree,
                  .functions = count + degree,
                  .points = count,
                  .knots = knots,
                  .periodic = true};
}

kn_status spline_check_shape(const spline_data *data, const limits *bounds, kn_error *error) {
    slong numbers = FLINT_MAX(data->dimension, 1);
    for (int a = 0; a < data->axes; a++) {
        TRY(status_along(check_counts(data->axis + a, bounds, error), data->axes, a, error));
        const weight_functions *functions = data->axis[a].weight_functions;
        if (functions != NULL && data->weights != NULL) {
            return FAIL(error, KN_INVALID,
                        "a spline may have \"weights\" or \"weight_functions\", but not both");
        }
        if (functions != NULL && functions->count != data->axis[a].degree + 1) {
            return FAIL(error, KN_INVALID, "%ld weight functions do not make degree %ld",
                        functions->count, data->axis[a].degree);
        }
        numbers = saturating_product(numbers, data->axis[a].knot_count);
    }
    if (data->points != NULL && data->dimension < 1) {
        return FAIL(error, KN_INVALID, "a point needs at least one coordinate");
    }
    return limit_check(bounds, LIMIT_COUNT, numbers, "the count of numbers in the spline", error);
}

static kn_spline *assemble(const spline_data *data) {
    kn_spline *made = allocate(1, sizeof *made);
    made->axes = data->axes;
    for (int a = data->axes; a < MAX_AXES; a++) {
        made->axis[a] = (axis){.functions = 1, .points = 1};
    }
    for (int a = 0; a < data->axes; a++) {
        made->axis[a] = make_axis(data->axis + a);
        made->axis[a].weight_functions = weight_functions_copy(data->axis[a].weight_functions);
    }
    slong count = spline_point_count(made);
    made->dimension = data->points != NULL ? data->dimension : 0;
    made->points = rationals_copy(data->points, count * made->dimension);
    made->weights = rationals_copy(data->weights, count);
    made->weights_positive = true;
    for (slong i = 0; made->weights != NULL && i < count; i++) {
        made->weights_positive = made->weights_positive && fmpq_sgn(made->weights + i) > 0;
    }
    return made;
}

kn_status spline_new(kn_spline **spline, const spline_data *data, const limits *bounds,
                     kn_error *error) {
    *spline = NULL;
    TRY(spline_check_shape(data, bounds, error));
    for (int a = 0; a < data->axes; a++) {
        TRY(status_along(check_knots(data->axis + a, error), data->axes, a, error));
    }
    *spline = assemble(data);
    return KN_OK;
}

void spline_free(kn_spline *spline) {
    if (spline == NULL) {
        return;
    }
    for (int a = 0; a < spline->axes; a++) {
        rationals_free(spline->axis[a].knots, axis_knot_count(spline->axis + a));
        weight_functions_free(spline->axis[a].weight_functions);
        flint_free(spline->axis[a].doubles);
    }
    if (spline->doubles != NULL) {
        flint_free(spline->doubles->points);
        flint_free(spline->doubles->weights);
        spline_free(atomic_load(&spline->doubles->exact));
        flint_free(spline->doubles);
    }
    rationals_free(spline->points, spline_point_count(spline) * spline->dimension);
    rationals_free(spline->weights, spline_point_count(spline));
    flint_free(spline->source);
    flint_free(spline->source_id);
    flint_free(spline);
}

spline_data spline_data_of(const kn_spline *spline) {
    spline_data data = {.axes = spline->axes,
                        .dimension = spline->dimension,
                        .points = spline->points,
                        .weights = spline->weights};
    for (int a = 0; a < spline->axes; a++) {
        const axis *source = spline->axis + a;
        data.axis[a] = (axis_data){.degree = source->degree,
                                   .knots = source->periodic ? axis_start(source) : source->knots,
                                   .knot_count = source->periodic ? source->points + 1
                                                                  : axis_knot_count(source),
                                   .points = source->points,
                                   .periodic = source->periodic,
                                   .weight_functions = source->weight_functions};
    }
    return data;
}

static kn_status round_array(fmpq *numbers, slong count, const char *name, const arith *ar,
                             kn_error *error) {
    for (slong i = 0; numbers != NULL && i < count; i++) {
        if (!arith_round(numbers + i, ar)) {
            return FAIL(error, KN_INVALID, "the %s %s overflows", name,
                        excerpt_of_rational(numbers + i).text);
        }
    }
    return KN_OK;
}

/* Rounds a scratch copy in place, and makes a spline of that. */
static kn_status round_copy(kn_spline **result, kn_spline *copy, const arith *ar, kn_error *error) {
    spline_data data = spline_data_of(copy);
    for (int a = 0; a < copy->axes; a++) {
        axis *along = copy->axis + a;
        TRY(round_array(along->knots + (along->periodic ? along->degree : 0),
                        data.axis[a].knot_count, "knot", ar, error));
        if (!weight_functions_round(along->weight_functions, ar)) {
            return FAIL(error, KN_INVALID, "a break or a jump of a weight function overflows");
        }
    }
    slong count = spline_point_count(copy);
    TRY(round_array(copy->points, count * copy->dimension, "coordinate", ar, error));
    TRY(round_array(copy->weights, count, "weight", ar, error));
    return spline_new(result, &data, &no_limits, error);
}

kn_status spline_rounded(kn_spline **result, const kn_spline *spline, const arith *ar,
                         kn_error *error) {
    *result = NULL;
    spline_data data = spline_data_of(spline_exact(spline));
    kn_spline *copy = assemble(&data);
    kn_status status = round_copy(result, copy, ar, error);
    spline_free(copy);
    return status == KN_OK ? KN_OK : FAIL_AT(error, status, "rounded to %s", arith_name(ar).text);
}

kn_status spline_read_as(kn_spline **result, const kn_spline *spline, number_format inputs,
                         kn_error *error) {
    arith ar = arith_of_format(inputs);
    return spline_rounded(result, spline, &ar, error);
}

kn_status spline_require_polynomial(const kn_spline *spline, const char *what, kn_error *error) {
    if (spline_has_weight_functions(spline)) {
        return FAIL(error, KN_INVALID,
                    "%s needs polynomial pieces, but this spline has \"weight_functions\"", what);
    }
    return KN_OK;
}

static void number_of(fmpq_t result, const fmpq *exact, const double *doubles, slong i) {
    if (exact != NULL) {
        fmpq_set(result, exact + i);
    } else {
        rational_from_double(result, doubles != NULL ? doubles[i] : 1);
    }
}

void spline_homogeneous(fmpq_t result, const kn_spline *spline, slong index, slong c) {
    const spline_doubles *kept = spline->doubles;
    number_of(result, spline->weights, kept != NULL ? kept->weights : NULL, index);
    if (c == spline->dimension) {
        return;
    }
    fmpq_t coordinate;
    fmpq_init(coordinate);
    number_of(coordinate, spline->points, kept != NULL ? kept->points : NULL,
              index * spline->dimension + c);
    if (fmpq_is_zero(result)) {
        fmpq_one(result);
    }
    fmpq_mul(result, result, coordinate);
    fmpq_clear(coordinate);
}
