#include "support/unit.h"

void fail_test(const char *file, int line, const char *message) {
    cr_assert_fail("%s:%d: %s", file, line, message);
    abort();
}

void assert_failure(const char *file, int line, kn_status got, kn_status expected,
                    const kn_error *error, const char *words) {
    cr_assert_eq(got, expected, "%s:%d: status %d: %s", file, line, got, error->message);
    cr_assert_not_null(strstr(error->message, words), "%s:%d: '%s' lacks '%s'", file, line,
                       error->message, words);
}

void set_rational(fmpq_t x, const char *written) {
    ASSERT_OK(parse_number(x, written, strlen(written), NULL, &error));
}

fmpq *rationals_of(slong *count, const char *written) {
    *count = 0;
    if (written == NULL) {
        return NULL;
    }
    fmpq *values = rationals_new((slong)strlen(written));
    for (const char *at = written + strspn(written, " "); *at != '\0'; at += strspn(at, " ")) {
        size_t length = strcspn(at, " ");
        ASSERT_OK(parse_number(values + *count, at, length, NULL, &error));
        ++*count;
        at += length;
    }
    return values;
}

void assert_rationals(const fmpq *got, const char *expected) {
    slong count = 0;
    fmpq *values = rationals_of(&count, expected);
    cr_assert_gt(count, 0);
    for (slong i = 0; i < count; i++) {
        cr_assert(fmpq_equal(got + i, values + i), "value %ld of '%s' is %s", i, expected,
                  excerpt_of_rational(got + i).text);
    }
    rationals_free(values, count);
}

kn_spline *curve_of(slong degree, const char *knots, const char *points, const char *weights) {
    slong counts[3];
    fmpq *arrays[] = {rationals_of(counts, knots), rationals_of(counts + 1, points),
                      rationals_of(counts + 2, weights)};
    slong functions = counts[0] - degree - 1;
    cr_assert(functions > 0 && counts[1] % functions == 0);
    cr_assert(weights == NULL || counts[2] == functions);
    spline_data data = {.axes = 1,
                        .axis = {{.degree = degree,
                                  .knots = arrays[0],
                                  .knot_count = counts[0],
                                  .points = functions}},
                        .dimension = counts[1] / functions,
                        .points = arrays[1],
                        .weights = arrays[2]};
    kn_spline *curve = NULL;
    ASSERT_OK(spline_new(&curve, &data, NULL, &error));
    for (int i = 0; i < 3; i++) {
        rationals_free(arrays[i], counts[i]);
    }
    return curve;
}

/* In (0, 3]. */
static void random_positive(fmpq_t x, generator *source, bool doubles) {
    if (doubles) {
        rational_from_double(x, 3 * (1 - random_unit(source)));
    } else {
        slong denominator = random_integer(source, 1, 7);
        fmpq_set_si(x, random_integer(source, 1, 3 * denominator), (ulong)denominator);
    }
}

static axis_data random_axis(generator *source, slong degree, spline_recipe recipe) {
    slong points = (recipe.periodic ? 1 : degree + 1) + random_integer(source, 0, 5);
    slong count = points + (recipe.periodic ? 1 : degree + 1);
    slong start = recipe.periodic ? 0 : degree;
    slong open_span = random_integer(source, start, points - 1);
    bool clamped = random_integer(source, 0, 1) == 0;
    fmpq *knots = rationals_new(count);
    fmpq_set_si(knots, random_integer(source, -6, 2), 1);
    for (slong i = 0; i + 1 < count; i++) {
        bool repeated =
            (clamped && (i < start || i >= points)) || random_integer(source, 0, 3) == 0;
        if (i == open_span || !repeated) {
            random_positive(knots + i + 1, source, recipe.doubles);
        }
        fmpq_add(knots + i + 1, knots + i + 1, knots + i);
        (void)round_rational(knots + i + 1, recipe.doubles ? FORMAT_F64 : FORMAT_WRITTEN);
    }
    return (axis_data){.degree = degree,
                       .knots = knots,
                       .knot_count = count,
                       .points = points,
                       .periodic = recipe.periodic};
}

static fmpq *random_vector(generator *source, slong count, bool signs, bool doubles) {
    fmpq *values = rationals_new(count);
    for (slong i = 0; i < count; i++) {
        random_positive(values + i, source, doubles);
        if (signs) {
            static const slong factors[] = {1, 1, 1, 1, -1, -1, -1, 0};
            fmpq_mul_si(values + i, values + i, factors[random_integer(source, 0, 7)]);
        }
    }
    return values;
}

kn_spline *random_spline(generator *source, spline_recipe recipe) {
    spline_data data = {.axes = recipe.surface ? 2 : 1,
                        .dimension = FLINT_MAX(recipe.dimension, 1)};
    slong count = 1;
    for (int a = 0; a < data.axes; a++) {
        slong degree = a == 0 ? recipe.degree : random_integer(source, 0, recipe.degree);
        data.axis[a] = random_axis(source, degree, recipe);
        count *= data.axis[a].points;
    }
    data.points = random_vector(source, count * data.dimension, true, recipe.doubles);
    if (recipe.weights != NO_WEIGHTS) {
        data.weights =
            random_vector(source, count, recipe.weights == SIGNED_WEIGHTS, recipe.doubles);
    }
    kn_spline *spline = NULL;
    ASSERT_OK(spline_new(&spline, &data, NULL, &error));
    for (int a = 0; a < data.axes; a++) {
        rationals_free((fmpq *)data.axis[a].knots, data.axis[a].knot_count);
    }
    rationals_free((fmpq *)data.points, count * data.dimension);
    rationals_free((fmpq *)data.weights, count);
    return spline;
}

void random_parameter(fmpq_t x, generator *source, const axis *a) {
    if (random_integer(source, 0, 2) == 0) {
        fmpq_set(x, a->knots + random_integer(source, a->degree, a->functions));
        return;
    }
    fmpq_sub(x, axis_end(a), axis_start(a));
    fmpq_mul_si(x, x, random_integer(source, 1, 999));
    fmpz_mul_ui(fmpq_denref(x), fmpq_denref(x), 1000);
    fmpq_canonicalise(x);
    fmpq_add(x, x, axis_start(a));
}
