/* Whole tables against the same rows one by one, and the bounds against the scales. */
#include "support/unit.h"

#include "check/check.h"
#include "evaluate/evaluator.h"

enum { ROWS = 600, DIMENSION = 2 };

typedef struct {
    kn_spline *spline;
    check_options options;
    double at[ROWS * MAX_AXES];
    double results[ROWS * DIMENSION];
} table;

/* The true values, correctly rounded; false at a pole. */
static bool draw_table(table *t, generator *source, slong seed) {
    number_format format = seed % 3 == 0 ? FORMAT_F32 : FORMAT_F64;
    t->spline = random_spline(source, (spline_recipe){.degree = random_integer(source, 1, 4),
                                                      .dimension = DIMENSION,
                                                      .weights = (weight_kind)(seed / 3 % 3),
                                                      .doubles = true,
                                                      .surface = seed % 5 == 0,
                                                      .periodic = seed % 7 == 0});
    t->options = (check_options){
        .ask.derivative = {random_integer(source, 0, 2)},
        .inputs = FORMAT_F64,
        .format = format,
        .required = {seed % 11 == 0 ? GRADE_ROUNDED : GRADE_NORMWISE, seed % 13 == 0, 3},
        .bounds = default_limits};
    for (slong i = 0; i < (slong)ROWS * t->spline->axes; i++) {
        const axis *along = t->spline->axis + i % t->spline->axes;
        double start = round_binary(axis_start(along), FORMAT_F64);
        double end = round_binary(axis_end(along), FORMAT_F64);
        t->at[i] = start + (end - start) * (0.001 + 0.998 * random_unit(source));
    }
    evaluator *values = NULL;
    ASSERT_OK(evaluator_new(&values, t->spline, &t->options.ask, NULL, NULL, NULL, &error));
    kn_status status = evaluate(&(results){.doubles = t->results, .format = format}, values,
                                (parameters){ROWS, .doubles = t->at}, NULL);
    evaluator_free(values);
    return status == KN_OK;
}

static result_row row_of(const table *t, slong i) {
    result_row row = {.line = i + 1, .results = t->results + i * DIMENSION};
    memcpy(row.at.value, t->at + i * t->spline->axes, (size_t)t->spline->axes * sizeof(double));
    return row;
}

static check_result check_rows(const table *t, bool whole) {
    checker *marker = NULL;
    check_result result;
    ASSERT_OK(checker_new(&marker, t->spline, &t->options, &error));
    for (slong i = 0; i < (whole ? 1 : ROWS); i++) {
        result_row row = row_of(t, i);
        ASSERT_OK(whole ? checker_add_table(marker, t->at, NULL, t->results, ROWS, &error)
                        : checker_add(NULL, marker, &row, &error));
    }
    ASSERT_OK(checker_finish(&result, marker, NULL, &error));
    checker_free(marker);
    return result;
}

/* Errors are known to 2^-20 ulp, and an enclosure may depend on the parameters before it. */
static bool is_near(double a, double b) {
    return a == b || fabs(a - b) <= 0x1p-19 * fmax(a, 1);
}

static bool is_same(const check_result *a, const check_result *b) {
    bool same = a->passes == b->passes && a->count == b->count && a->failed == b->failed &&
                a->unverified == b->unverified && a->worst_grade == b->worst_grade &&
                is_near(a->most_ulps, b->most_ulps) &&
                is_near(a->most_normwise, b->most_normwise) && a->worst_count == b->worst_count &&
                a->group_count == b->group_count &&
                memcmp(a->grade_counts, b->grade_counts, sizeof a->grade_counts) == 0;
    for (int i = 0; same && i < a->worst_count; i++) {
        same = a->worst[i].line == b->worst[i].line;
    }
    return same;
}

Test(sieve, a_whole_table_gets_the_report_of_its_rows) {
    static const double sizes[] = {0, 2, 30, 300};
    for (slong seed = 1; seed <= 120; seed++) {
        generator source = random_stream((uint64_t)seed, 0);
        table t;
        bool defined = draw_table(&t, &source, seed);
        for (slong n = 0; defined && n < (slong)ROWS * DIMENSION; n++) {
            double size = sizes[seed % 4] * unit_roundoff(t.options.format) * random_unit(&source);
            double error = size * random_unit(&source) * (seed % 8 < 4 ? t.results[n] : 1);
            t.results[n] = round_double(t.results[n] + error, t.options.format);
            t.results[n] = n == 1000 && seed % 6 == 0 ? (double)NAN : t.results[n];
        }
        if (defined) {
            check_result whole = check_rows(&t, true);
            check_result by_rows = check_rows(&t, false);
            cr_assert(is_same(&whole, &by_rows), "seed %ld", seed);
            check_result_clear(&whole);
            check_result_clear(&by_rows);
        }
        spline_free(t.spline);
    }
}

Test(sieve, the_bounds_hold_and_are_reached) {
    double closest = 0;
    for (slong seed = 1; seed <= 120; seed++) {
        generator source = random_stream((uint64_t)seed, 1);
        table t;
        bool defined = draw_table(&t, &source, seed);
        truth *known = NULL;
        ASSERT_OK(truth_new(&known, t.spline, &t.options.ask, t.options.format, NULL, &error));
        for (slong i = 0; defined && i < 50; i++) {
            true_value value;
            result_row row = row_of(&t, i);
            wide s;
            wide m;
            ASSERT_OK(truth_at(&value, known, &row.at, &error));
            ASSERT_OK(truth_scale(&s, known, SCALE_COMPONENTWISE, 1, &error));
            ASSERT_OK(truth_scale(&m, known, SCALE_NORMWISE, 1, &error));
            double size = fabs(wide_double(value.numbers[1].value));
            scale_bounds bounds = truth_bounds(known, value.spans, 1, size);
            cr_assert(size * BOUND_MARGIN <= wide_double(s) &&
                          bounds.least_componentwise <= wide_double(s) &&
                          wide_double(s) <= bounds.most && bounds.least_normwise <= wide_double(m),
                      "seed %ld, row %ld", seed, i);
            closest = fmax(closest, bounds.least_normwise / wide_double(m));
        }
        truth_free(known);
        spline_free(t.spline);
    }
    cr_assert_gt(closest, 0.999);
}

/* The fault rests during the first rows, which it does not fit, and wakes within 251. */
Test(sieve, a_fault_that_begins_late_is_named) {
    enum { COUNT = 12000, EARLY = 5000 };
    kn_spline *arc = curve_of(1, "0 0 1 1", "0 1", "1 2");
    double *at = allocate(2L * COUNT, sizeof(double));
    for (slong i = 0; i < COUNT; i++) {
        at[i] = (double)(i + 1) / (COUNT + 1);
        at[COUNT + i] = i < EARLY ? -at[i] : at[i];
    }
    checker *marker = NULL;
    check_result result;
    check_options options = {
        .format = FORMAT_F64, .required.lowest = GRADE_NORMWISE, .bounds = default_limits};
    ASSERT_OK(checker_new(&marker, arc, &options, &error));
    ASSERT_OK(checker_add_table(marker, at, NULL, at + COUNT, COUNT, &error));
    ASSERT_OK(checker_finish(&result, marker, NULL, &error));
    cr_assert(result.failed == COUNT && result.groups[0].fault == CAUSE_WEIGHTS_IGNORED);
    cr_assert(result.groups[0].count > COUNT - EARLY - 251 &&
              result.groups[0].count <= COUNT - EARLY);
    check_result_clear(&result);
    checker_free(marker);
    flint_free(at);
    spline_free(arc);
}
