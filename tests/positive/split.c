#include "support/unit.h"

#include <knotary/split.h>

#include "positive/bernstein.h"
#include "positive/checker.h"
#include "positive/split.h"

Test(split, conversion_and_subdivision_work_in_every_arithmetic) {
    static basis_changer *const from_power[ARITH_KINDS] = TYPED_TABLE(power_to_bernstein);
    static basis_changer *const restrict_to[ARITH_KINDS] = TYPED_TABLE(bernstein_restrict);
    slong count = 0;
    /* x^3 on [1, 3], then its middle half [3/2, 5/2]; on [a, b] it has a^3, a^2 b, a b^2, b^3. */
    fmpq *numbers = rationals_of(&count, "0 0 0 1  1 3  1/4 3/4  27/8 45/8 75/8 125/8");
    fmpq_t got;
    fmpq_init(got);
    for (arith_kind kind = 0; kind < ARITH_KINDS; kind++) {
        arith ar = {.kind = kind, .bits = 80};
        void *rows = values_new(4, &ar);
        void *ends[4];
        for (slong i = 0; i < 4; i++) {
            values_set(rows, i, numbers + i, &ar);
            ends[i] = values_new(1, &ar);
            values_set(ends[i], 0, numbers + 4 + i, &ar);
        }
        from_power[kind](rows, 3, 1, ends[0], ends[1], &ar);
        restrict_to[kind](rows, 3, 1, ends[2], ends[3], &ar);
        for (slong i = 0; i < 4; i++) {
            cr_assert(values_get(got, rows, i, &ar));
            fmpq_sub(got, got, numbers + 8 + i);
            double allowed = kind == ARITH_EXACT ? 0 : kind == ARITH_F32 ? 1e-5 : 1e-14;
            cr_assert(fabs(fmpq_get_d(got)) <= allowed, "%s", arith_name(&ar).text);
            values_free(ends[i], 1, &ar);
        }
        values_free(rows, 4, &ar);
    }
    fmpq_clear(got);
    rationals_free(numbers, count);
}

typedef struct {
    const char *knots, *points, *weights;
    const char *obstacles;
    bool monotonic;
    const char *fault;
} offer;

/* The curve is x^2 over the denominator with weights 1, -1/2, 1. */
Test(split, the_checker_refuses_every_kind_of_fault) {
    static const char halves[] = "0 0 0 1/2 1/2 1 1 1";
    static const char weights[] = "1 1/4 1/4 1/4 1";
    static const char quarters[] = "0 0 0 1/4 1/4 1/2 1/2 1 1 1";
    static const offer offers[] = {
        {halves, "0 0 1 2 1", weights, "0 1", true, NULL},
        {halves, "0 0 1 2 1", "4 1 1 1 4", "1/10 9/10", false, NULL},
        {halves, "0 0 1 2.000000000000000000001 1", weights, "0 1", false, "same curve"},
        {halves, "0 0 1 2 1", "1 1/4 1/4 1/4 2", "0 1", false, "same curve"},
        {"0 0 0 0.51 0.51 1 1 1", "0 0 1 2 1", weights, "0 1", false, "same curve"},
        {"0 0 0 1/2 1/2 2 2 2", "0 0 1 2 1", weights, "0 1", false, "domain"},
        {"0 0 0 1 1 1", "0 0 1", "1 -1/2 1", "0", false, "not positive"},
        {halves, "0 0 1 2 1", weights, "0 0.6", false, "has positive weights"},
        {halves, "0 0 1 2 1", weights, "0 2", false, "out of order"},
        {quarters, "0 0 1/7 1/2 1 2 1", "1 5/8 7/16 1/4 1/4 1/4 1", "0 1", false, "another number"},
        {"0 0 0 0.6 0.6 1 1 1", "0 0 9/7 3/2 1", "1 0.1 0.28 0.4 1", "0 1", true, "monotonic"},
    };
    kn_spline *original = curve_of(2, "0 0 0 1 1 1", "0 0 1", "1 -1/2 1");
    for (const offer *o = offers; o < offers + LENGTH_OF(offers); o++) {
        kn_spline *split = curve_of(2, o->knots, o->points, o->weights);
        slong count = 0;
        fmpq *ends = rationals_of(&count, o->obstacles);
        root_list obstacles = {0};
        for (slong i = 0; i < count; i++) {
            root_set_rational(root_list_add(&obstacles), ends + i);
        }
        const char *fault =
            split_fault(split, original, &(split_claims){true, o->monotonic, &obstacles});
        cr_assert(o->fault == NULL ? fault == NULL : fault != NULL && strstr(fault, o->fault),
                  "offer %ld: %s", (slong)(o - offers), fault != NULL ? fault : "accepted");
        root_list_clear(&obstacles);
        rationals_free(ends, count);
        spline_free(split);
    }
    spline_free(original);
}

/* Clamped or not, periodic or not, with any multiplicities and signs. The checker, which works from
 * knot insertion, runs inside split_curve. */
Test(split, random_curves_have_a_pole_or_a_checked_split) {
    slong outcomes[2] = {0, 0};
    for (uint64_t seed = 0; seed < 400; seed++) {
        generator source = random_stream(44, seed);
        kn_spline *curve = random_spline(&source, (spline_recipe){.degree = (slong)(seed % 6),
                                                                  .dimension = 2,
                                                                  .weights = SIGNED_WEIGHTS,
                                                                  .periodic = seed % 5 == 0});
        slong counts[SPLIT_AT] = {0};
        for (split_method method = 0; method < SPLIT_AT; method++) {
            split_result result;
            kn_error error;
            kn_status status =
                split_curve(&result, curve, &(split_request){.method = method}, &error);
            cr_assert(status == KN_OK || strstr(error.message, "0 on all of"), "%s", error.message);
            if (status == KN_OK && result.poles.count == 0) {
                cr_assert(result.spline->weights_positive);
                cr_assert(result.checked || mag_cmp_2exp_si(result.distance, -70) < 0);
            }
            counts[method] = result.pieces.count;
            cr_assert(counts[method] >= counts[SPLIT_FEWEST]);
            split_result_clear(&result);
        }
        outcomes[counts[SPLIT_FEWEST] > 0]++;
        spline_free(curve);
    }
    cr_assert(outcomes[0] > 30 && outcomes[1] > 30, "%ld with poles, %ld without", outcomes[0],
              outcomes[1]);
}

Test(split, the_public_interface_splits_or_names_the_poles) {
    kn_spline *curve = curve_of(2, "0 0 0 1 1 1", "0 0 1", "1 -1/2 1");
    kn_spline *result = NULL;
    double distance = -1;
    size_t count = 9;
    ASSERT_OK(kn_split(&result, &distance, curve, NULL, NULL, &error));
    assert_rationals(result->weights, "1 1/4 1/4 1/4 1");
    cr_assert(distance == 0);
    kn_spline_free(result);
    ASSERT_OK(kn_poles(&count, NULL, NULL, 0, curve, NULL, &error));
    cr_assert(count == 0);
    ASSERT_FAILS(kn_split(&result, NULL, curve, "at", NULL, &error), KN_INVALID, "the method");
    spline_free(curve);

    kn_options *options = kn_options_new();
    ASSERT_OK(kn_options_set(options, "round", "f32", &error));
    curve = curve_of(1, "0 0 1 1", "0 1/3", "-1 -1");
    ASSERT_OK(kn_split(&result, &distance, curve, "paper", options, &error));
    assert_rationals(result->points, "0 0x1.555556p-2");
    cr_assert(distance >= (double)(1.0F / 3) - 1.0 / 3 && distance < 2e-8);
    kn_spline_free(result);
    kn_options_free(options);
    spline_free(curve);

    /* The denominator is x^2 - 2. */
    curve = curve_of(2, "-2 -2 -2 2 2 2", "1 1 0", "2 -6 2");
    double parameters[2] = {0, 7};
    size_t multiplicity = 0;
    ASSERT_FAILS(kn_split(&result, NULL, curve, NULL, NULL, &error), KN_UNDEFINED, "-1.41421356");
    ASSERT_OK(kn_poles(&count, parameters, &multiplicity, 1, curve, NULL, &error));
    cr_assert(result == NULL && count == 2 && multiplicity == 1);
    cr_assert(parameters[0] == -sqrt(2) && parameters[1] == 7);
    spline_free(curve);
}

Test(split, rounding_gives_the_number_that_is_printed) {
    static const rounding targets[] = {
        {.format = FORMAT_F64}, {.format = FORMAT_F32}, {.digits = 1}, {.digits = 30}};
    generator source = {14};
    fmpq *x = rationals_new(2);
    text shown = {0};
    for (slong i = 0; i < 8000; i++) {
        rounding target = targets[i % LENGTH_OF(targets)];
        slong range = target.format == FORMAT_F32 ? 160 : 1100; /* past both ends of the format */
        slong exponent = random_integer(&source, -range, range);
        fmpq_set_si(x, random_integer(&source, -99, 99), (ulong)random_integer(&source, 1, 99));
        (exponent < 0 ? fmpq_div_2exp : fmpq_mul_2exp)(x, x, (ulong)FLINT_ABS(exponent));
        print_rounded(text_reset(&shown), x, target);
        bool finite = parse_number(x + 1, shown.data, (size_t)shown.length, NULL, NULL) == KN_OK;
        cr_assert(round_as_printed(x, target) == finite, "%s", shown.data);
        cr_assert(!finite || fmpq_equal(x, x + 1), "%s", shown.data);
    }
    text_free(&shown);
    rationals_free(x, 2);
}
