#include "support/unit.h"

#include <knotary/run.h>

#include "stability/shard.h"
#include "evaluate/evaluator.h"
#include "stability/exhaustive.h"
#include "stability/filter.h"
#include "stability/summary.h"
#include "stability/trials.h"

static int ascending(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

Test(stability, percentiles_are_order_statistics_to_eight_bits) {
    enum { MOST = 300 };
    generator source = {1};
    for (slong count = 1; count <= MOST; count += 13) {
        double sizes[MOST];
        histogram halves[2] = {{0}, {0}};
        for (slong i = 0; i < count; i++) {
            sizes[i] = ldexp(random_unit(&source), (int)random_integer(&source, -900, 900));
            histogram_add(halves + i % 2, sizes[i]);
        }
        histogram_merge(halves, halves + 1);
        qsort(sizes, (size_t)count, sizeof(double), ascending);
        for (slong percent = 50; percent < 100; percent += 49) {
            double expected = sizes[(count * percent + 99) / 100 - 1];
            double got = histogram_percentile(halves, percent);
            cr_assert(got <= expected && expected < got * (1 + 0x1p-7));
        }
        histogram_clear(halves);
        histogram_clear(halves + 1);
    }
}

/* Takes over the curve. */
static study *scanned(kn_spline *curve, bool basis, slong method, slong first, slong last) {
    study_plan plan = {.spline = curve,
                       .range = rationals_new(2),
                       .methods = {1, {method}},
                       .basis = basis,
                       .exhaustive = true};
    rational_from_double(plan.range, (double)float_at(first));
    rational_from_double(plan.range + 1, (double)float_at(last));
    study *whole = NULL;
    ASSERT_OK(study_new(&whole, &plan, &error));
    ASSERT_OK(study_run(whole, &(study_share){.threads = 1}, &error));
    return whole;
}

static void assert_equals_brute_force(study *whole, slong first, slong last) {
    const study_setting *where = whole->settings;
    const statistics *got = whole->results[0];
    statistics expected = {0};
    test_bench bench = bench_new(where, NULL);
    for (slong index = first; index <= last; index++) {
        measurement sample;
        rational_from_double(bench.input.at, (double)float_at(index));
        ASSERT_OK(
            probe_measure(&sample, bench.instrument, where->methods.at[0], bench.input.at, &error));
        statistics_add(&expected, &sample, index, 0);
    }
    cr_assert_arr_eq(got->counts, expected.counts, sizeof expected.counts);
    for (int m = 0; expected.counts[SAMPLE_MEASURED] > 0 && m < METRICS; m++) {
        double ours = got->largest[m].size;
        double truth = expected.largest[m].size;
        cr_assert(ours == truth || (m == METRIC_CONDITION && fabs(ours / truth - 1) < 0x1p-22),
                  "%s: %a, not %a", metric_names[m], ours, truth);
        cr_assert(m == METRIC_CONDITION || got->largest[m].index == expected.largest[m].index);
        ours = histogram_percentile(got->spread + m, 50);
        truth = histogram_percentile(expected.spread + m, 50);
        cr_assert(ours == truth || fabs(ours - truth) <= 0x1p-10 + 0x1p-7 * truth);
    }
    statistics_clear(&expected);
    bench_clear(&bench);
    study_free(whole);
}

Test(stability, the_filter_misses_no_maximum_on_random_curves) {
    enum { REACH = 700 };
    for (uint64_t i = 0; i < 45; i++) {
        generator source = random_stream(7, i);
        kn_spline *written =
            random_spline(&source, (spline_recipe){.degree = random_integer(&source, 0, 5),
                                                   .dimension = random_integer(&source, 1, 2),
                                                   .weights = (weight_kind)(i % 3),
                                                   .doubles = i % 2 == 0,
                                                   .periodic = i % 7 == 0});
        kn_spline *curve = NULL;
        ASSERT_OK(spline_read_as(&curve, written, FORMAT_F32, &error));
        spline_free(written);
        fmpq_t x;
        fmpq_init(x);
        random_parameter(x, &source, curve->axis);
        slong first =
            FLINT_MAX(float_index_from(x) - REACH, float_index_from(axis_start(curve->axis)));
        slong last =
            FLINT_MIN(float_index_from(x) + REACH, float_index_from(axis_end(curve->axis)));
        fmpq_clear(x);
        slong method = random_integer(&source, 0, scheme_count - 1);
        assert_equals_brute_force(scanned(curve, i % 4 == 0, method, first, last), first, last);
    }
}

/* Where doubles do not suffice. */
static const struct {
    slong degree;
    const char *knots, *points, *weights, *middle;
} hard_cases[] = {
    {3, "0 0 0 0 1 1 1 1", "1 -1/3 2 1/7", NULL, "1e-30"}, /* just below a power of two */
    {3, "-3 -2 -1 0 1 2 3 4", "1 1 1 1", NULL, "0.3"},     /* exactly one */
    {3, "-4 -3 -2 -1 1 2 3 4", "-3 -1 1 3", NULL, "0"},    /* subnormals about a zero */
    {3, "0 0 0 0 1 1 1 1", "-1 1 -1 1", NULL, "1/2"},      /* a triple zero */
    {2, "0 0 0 1 1 1", "1 2 1/3", "1 -1 1", "1/2"},        /* a pole */
    {2, "0 0 0 1 1 1", "1 1/3 -1", "1 0 1", "0.7"},        /* a direction */
    {1, "0 0 1 1", "3e38 -3e38", "3 1/3", "0.4"},          /* overflow */
    {2, "0 0 0 1 1 1", "1e-38 -3e-39 1e-42", NULL, "0.6"}, /* subnormal values */
    {9, "-1 -1 -1 -1 -1 -1 -1 -1 -1 -1 0 1 1 1 1 1 1 1 1 1 1", "0 0 0 0 0 0 0 0 0 0 1", NULL,
     "1e-42"}, /* a value below the doubles */
};

Test(stability, the_filter_misses_no_maximum_in_hard_cases) {
    fmpq_t x;
    fmpq_init(x);
    for (slong i = 0; i < 2 * LENGTH_OF(hard_cases); i++) {
        set_rational(x, hard_cases[i / 2].middle);
        slong middle = float_index_from(x);
        kn_spline *curve = curve_of(hard_cases[i / 2].degree, hard_cases[i / 2].knots,
                                    hard_cases[i / 2].points, hard_cases[i / 2].weights);
        slong method = method_named(i % 2 == 1 ? "cox-de-boor-rho" : "de-boor");
        assert_equals_brute_force(scanned(curve, i % 2 == 1, method, middle - 600, middle + 600),
                                  middle - 600, middle + 600);
    }
    fmpq_clear(x);
}

/* Whether the filter could tell. */
static bool assert_encloses(const enclosure *e, const fmpq_t truth) {
    if (!isfinite(e->slack)) {
        return false;
    }
    fmpq *q = rationals_new(3);
    arf_t size;
    arf_init(size);
    rational_from_double(q, e->anchor);
    rational_from_double(q + 1, e->offset);
    rational_from_double(q + 2, e->slack);
    fmpq_add(q, q, q + 1);
    fmpq_sub(q, q, truth);
    fmpq_abs(q, q);
    cr_assert(fmpq_cmp(q, q + 2) <= 0);
    arf_set_fmpq(size, truth, 53, ARF_RND_DOWN);
    double ulp = (double)ulp_at(arf_get_d(size, ARF_RND_DOWN), FORMAT_F32);
    cr_assert(e->least_per_ulp * ulp <= 1 && e->per_unit[METRIC_ULPS] * ulp >= 1);
    arf_clear(size);
    rationals_free(q, 3);
    return true;
}

Test(stability, the_filter_encloses_the_value_and_its_ulp) {
    enum { STEP = 500 };
    slong told = 0;
    fmpq *q = rationals_new(2);
    for (slong i = 0; i < LENGTH_OF(hard_cases); i++) {
        kn_spline *written = curve_of(hard_cases[i].degree, hard_cases[i].knots,
                                      hard_cases[i].points, hard_cases[i].weights);
        kn_spline *curve = NULL;
        ASSERT_OK(spline_read_as(&curve, written, FORMAT_F32, &error));
        set_rational(q, hard_cases[i].middle);
        slong first = float_index_from(q) + 1;
        double x[FILTER_BATCH];
        enclosure found[FILTER_BATCH];
        for (slong k = 0; k < FILTER_BATCH; k++) {
            x[k] = (double)float_at(first + k * STEP);
        }
        error_filter *filter = filter_new(curve, false, NULL);
        ASSERT_OK(filter_focus(filter, axis_knots_below(curve->axis, q, true) - 1, x[0],
                               x[FILTER_BATCH - 1], &error));
        filter_enclose(found, filter, x);
        for (slong k = 0; k < FILTER_BATCH; k++) {
            rational_from_double(q, x[k]);
            ASSERT_OK(evaluate_exactly(q + 1, curve, &(query){0}, q, NULL, &error));
            told += assert_encloses(found + k, q + 1);
        }
        filter_free(filter);
        spline_free(curve);
        spline_free(written);
    }
    cr_assert(told > (LENGTH_OF(hard_cases) - 2) * FILTER_BATCH); /* not beside the pole */
    rationals_free(q, 2);
}

Test(stability, the_search_stays_in_its_family) {
    study_plan plan = {.degrees = {1, {3}}, .clusterings = {1, {2}}, .weight_ranges = {1, {1}}};
    study *whole = NULL;
    ASSERT_OK(study_new(&whole, &plan, &error));
    specimen member = specimen_new(whole->settings);
    specimen start = specimen_new(whole->settings);
    generator source = {3};
    draw_case(&member, 0);
    specimen_set(&start, &member);
    for (slong step = 0; step < 3000; step++) {
        specimen_mutate(&member, &source);
        for (slong i = 0; i < 7; i++) {
            double gap = fmpq_get_d(member.knots + i + 1) - fmpq_get_d(member.knots + i);
            double weight = fmpq_get_d(member.weights + i / 2);
            cr_assert(gap > 0.00999 && gap < 1.00001 && weight > 0.0999 && weight <= 10);
            cr_assert(fabs(fmpq_get_d(member.points + i / 2)) <= 1);
        }
        cr_assert(fmpq_cmp(member.knots + 3, member.at) <= 0);
        cr_assert(fmpq_cmp(member.at, member.knots + 4) <= 0);
    }
    for (slong i = 0; i < member.count; i++) {
        bool spare = i > 0 && i < MAX_AXES; /* a curve has one parameter */
        cr_assert(spare || !fmpq_equal(member.at + i, start.at + i), "number %ld never moved", i);
    }
    specimen_clear(&member);
    specimen_clear(&start);
    study_free(whole);
}

static const char *answer_one(void *context, const char *request) {
    slong *left = context;
    cr_assert(strstr(request, "\"at\": [0.5]") != NULL, "%s", request);
    return (*left)-- > 0 ? "1" : NULL;
}

/* The line from 0 to 1 is 1/2 at 1/2, where an ulp is 2^-53. */
Test(stability, a_callback_is_measured_and_can_stop_the_study) {
    static const char line[] = "{\"degree\": 1, \"knots\": [0, 0, 1, 1], \"points\": [0, 1]}";
    const char *words[] = {"stability",        "line",        "--range=0.5:0.5", "--cases=1",
                           "--scheme=adapter", "--format=csv"};
    slong answers = 1;
    const kn_host host = {.size = sizeof host,
                          .context = &answers,
                          .inputs = &(kn_input){"line", line, sizeof line - 1, NULL},
                          .input_count = 1,
                          .answer = answer_one};
    kn_report *found = NULL;
    ASSERT_OK(kn_run(&found, words, LENGTH_OF(words), &host, &error));
    cr_assert(strstr(kn_report_text(found), ",adapter,4503599627370496,") != NULL, "%s",
              kn_report_text(found));
    kn_report_free(found);
    ASSERT_FAILS(kn_run(&found, words, LENGTH_OF(words), &host, &error), KN_STOPPED, "stopped");
}

Test(stability, no_prefix_of_a_shard_is_accepted) {
    study_plan plan = {.degrees = {1, {2}}, .methods = {1, {0}}, .cases = 5, .search = true};
    study *whole = NULL;
    ASSERT_OK(study_new(&whole, &plan, &error));
    ASSERT_OK(study_run(whole, &(study_share){.threads = 1}, &error));
    char *bytes = NULL;
    size_t length = 0;
    FILE *out = open_memstream(&bytes, &length);
    write_shard(out, whole, 0, 1);
    (void)fclose(out);
    shard_set parts = {0};
    for (size_t cut = 0; cut + 1 < length; cut++) {
        ASSERT_FAILS(shard_set_parse(&parts, bytes, cut, "part", &error), KN_INVALID, "cut off");
        shard_set_clear(&parts);
    }
    ASSERT_OK(shard_set_parse(&parts, bytes, length, "part", &error));
    ASSERT_OK(shard_set_finish(&parts, &error));
    cr_assert(shard_set_is(&parts, whole, 0, 1));
    shard_set_clear(&parts);
    free(bytes);
    study_free(whole);
}
