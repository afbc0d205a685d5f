/* The fast reference against the exact recurrence, on both of its paths. */
#include "support/unit.h"

#include "evaluate/evaluator.h"

enum { REPEATS = 5 }; /* enough visits for a span to get its table */

/* Checks each point, and returns how many numbers the fast stage decided. */
static slong assert_points(const kn_spline *spline, const query *ask, const double *at,
                           slong count) {
    slong width = query_width(spline, ask);
    slong axes = spline->axes;
    evaluator *paths[2];
    twofold *balls[2];
    for (int path = 0; path < 2; path++) {
        ASSERT_OK(evaluator_new(paths + path, spline, ask, NULL, NULL, NULL, &error));
        balls[path] = allocate(count * width, sizeof(twofold));
    }
    evaluator_use_kernels(paths[1], 0);
    for (int visit = 0; visit < 2 * REPEATS; visit++) {
        evaluator_enclose(balls[visit % 2], NULL, paths[visit % 2], at, count);
    }
    fmpq *exact = rationals_new(width + MAX_AXES);
    double *got = allocate(width, sizeof(double));
    arb_t ball;
    arb_init(ball);
    slong decided = 0;
    for (slong i = 0; i < count; i++) {
        for (int a = 0; a < axes; a++) {
            rational_from_double(exact + width + a, at[i * axes + a]);
        }
        kn_status status = evaluate_exactly(exact, spline, ask, exact + width, NULL, NULL);
        for (slong c = 0; c < width; c++) {
            twofold first = balls[0][i * width + c];
            twofold second = balls[1][i * width + c];
            cr_assert(!twofold_is_finite(first) ||
                      (status == KN_OK && first.high == second.high && first.low == second.low &&
                       first.radius == second.radius));
            twofold_to_ball(ball, first);
            cr_assert(arb_contains_fmpq(ball, exact + c),
                      "at %a: degree %ld, order %ld, number %ld: %a + %a +- %a for %a",
                      at[i * axes], spline->axis[0].degree, ask->derivative[0], c, first.high,
                      first.low, first.radius, round_binary(exact + c, FORMAT_F64));
            decided += twofold_round(got, first, FORMAT_F64);
        }
        evaluation quick;
        cr_assert_eq(evaluator_at(&quick, paths[0], exact + width, NULL, NULL), status);
        for (slong c = 0; status == KN_OK && c < width; c++) {
            cr_assert(fmpq_equal((const fmpq *)quick.values + c, exact + c), "at %a", at[i * axes]);
        }
        for (int variant = 0; variant < 4; variant++) {
            number_format format = variant < 2 ? FORMAT_F64 : FORMAT_F32;
            cr_assert_eq(evaluate(&(results){.doubles = got, .format = format}, paths[variant % 2],
                                  (parameters){1, .doubles = at + i * axes}, NULL),
                         status);
            for (slong c = 0; status == KN_OK && c < width; c++) {
                double expected = round_binary(exact + c, format);
                cr_assert(got[c] == expected && !signbit(got[c]) == !signbit(expected),
                          "at %a: %a, not %a", at[i * axes], got[c], expected);
            }
        }
    }
    for (int path = 0; path < 2; path++) {
        evaluator_free(paths[path]);
        flint_free(balls[path]);
    }
    rationals_free(exact, width + MAX_AXES);
    flint_free(got);
    arb_clear(ball);
    return decided;
}

/* At knots, an ulp from them, and between. */
static double hard_parameter(generator *source, const axis *a) {
    fmpq_t x;
    fmpq_init(x);
    random_parameter(x, source, a);
    double near = round_binary(x, FORMAT_F64);
    fmpq_clear(x);
    slong nudge = random_integer(source, -1, 1);
    return nudge == 0 ? near : nextafter(near, (double)nudge * (double)INFINITY);
}

Test(reference, random_curves_round_correctly) {
    slong decided = 0;
    slong numbers = 0;
    for (uint64_t index = 0; index < 240; index++) {
        generator source = random_stream(21, index);
        spline_recipe recipe = {.degree = random_integer(&source, 0, index % 10 == 0 ? 14 : 5),
                                .dimension = random_integer(&source, 1, 2),
                                .weights = (weight_kind)(index % 3),
                                .doubles = index % 2 == 0,
                                .periodic = index % 11 == 0};
        kn_spline *curve = random_spline(&source, recipe);
        query ask = {{random_integer(&source, 0, 3), 0},
                     (knot_side)(index / 2 % 2),
                     (outside_rule)(index / 4 % 3),
                     index % 13 == 0};
        double at[23];
        for (int i = 0; i < LENGTH_OF(at); i++) {
            at[i] = hard_parameter(&source, curve->axis) + (i == 0 ? 2.5 : 0);
        }
        decided += assert_points(curve, &ask, at, LENGTH_OF(at));
        numbers += LENGTH_OF(at) * query_width(curve, &ask);
        spline_free(curve);
    }
    cr_assert_gt(decided, numbers * 3 / 4);
}

Test(reference, surfaces_round_correctly_in_any_order) {
    slong decided = 0;
    for (uint64_t index = 0; index < 60; index++) {
        generator source = random_stream(22, index);
        spline_recipe recipe = {random_integer(&source, 0, 3),
                                2,
                                (weight_kind)(index % 3),
                                index % 2 == 0,
                                true,
                                index % 5 == 0};
        kn_spline *surface = random_spline(&source, recipe);
        query ask = {{random_integer(&source, 0, 2), random_integer(&source, 0, 1)},
                     SIDE_RIGHT,
                     (outside_rule)(index / 4 % 3),
                     false};
        double lines[MAX_AXES][4];
        for (int i = 0; i < 8; i++) {
            lines[i % 2][i / 2] = hard_parameter(&source, surface->axis + i % 2);
        }
        double at[48][2]; /* by rows, by columns, and scattered */
        for (slong i = 0; i < 48; i++) {
            slong cell = i < 16   ? i
                         : i < 32 ? i % 4 * 4 + i / 4 % 4
                                  : random_integer(&source, 0, 15);
            at[i][0] = lines[0][cell / 4];
            at[i][1] = lines[1][cell % 4];
        }
        decided += assert_points(surface, &ask, (const double *)at, 48);
        spline_free(surface);
    }
    cr_assert_gt(decided, 3000);
}

static void assert_rounds_to(const kn_spline *curve, slong order, double x, number_format format,
                             double expected) {
    query ask = {.derivative = {order, 0}};
    (void)assert_points(curve, &ask, &x, 1);
    evaluator *source = NULL;
    double got = 0;
    ASSERT_OK(evaluator_new(&source, curve, &ask, NULL, NULL, NULL, &error));
    for (int visit = 0; visit < REPEATS; visit++) {
        results out = {.doubles = &got, .format = format};
        ASSERT_OK(evaluate(&out, source, (parameters){1, .doubles = &x}, &error));
        cr_assert(got == expected && !signbit(got) == !signbit(expected), "%a, not %a", got,
                  expected);
    }
    evaluator_free(source);
}

/* Adds a constant to the points, or a linear function for the first derivative, so that the value
 * at x becomes the target. Both bases sum to 1, and x is the sum of the Greville abscissae times
 * N_i. */
static kn_spline *steered(const kn_spline *curve, slong order, double x, const fmpq_t target) {
    const axis *a = curve->axis;
    fmpq *work = rationals_new(3);
    rational_from_double(work, x);
    ASSERT_OK(
        evaluate_exactly(work + 1, curve, &(query){.derivative = {order, 0}}, work, NULL, &error));
    fmpq_sub(work + 1, target, work + 1);
    spline_data data = spline_data_of(curve);
    fmpq *points = rationals_copy(curve->points, a->points);
    for (slong i = 0; i < a->points; i++) {
        fmpq_set_si(work, order == 0, 1);
        fmpq_set_si(work + 2, order, (ulong)a->degree);
        for (slong k = 1; k <= a->degree; k++) {
            fmpq_addmul(work, work + 2, a->knots + i + k);
        }
        fmpq_addmul(points + i, work, work + 1);
    }
    data.points = points;
    kn_spline *result = NULL;
    ASSERT_OK(spline_new(&result, &data, NULL, &error));
    rationals_free(points, a->points);
    rationals_free(work, 3);
    return result;
}

Test(reference, ties_near_ties_zeros_subnormals_and_overflow) {
    /* The value is `centre`, less a little, exactly, or plus a little. */
    static const struct {
        const char *centre;
        number_format format;
        double below, at, above;
    } cases[] = {
        {"0x1.00000000000008p0", FORMAT_F64, 1, 1, 0x1.0000000000001p0},
        {"0x1.00000000000018p0", FORMAT_F64, 0x1.0000000000001p0, 0x1.0000000000002p0,
         0x1.0000000000002p0},
        {"-0x1.fffffffffffff8p-1", FORMAT_F64, -1, -1, -0x1.fffffffffffffp-1},
        {"0x1.000001p0", FORMAT_F32, 1, 1, 0x1.000002p0},
        {"0x1.000003p0", FORMAT_F32, 0x1.000002p0, 0x1.000004p0, 0x1.000004p0},
        {"0x1p-1075", FORMAT_F64, 0, 0, 0x1p-1074},
        {"-0x3p-1075", FORMAT_F64, -0x2p-1074, -0x2p-1074, -0x1p-1074},
        {"0x1.fffffffffffffp-1023", FORMAT_F64, 0x0.fffffffffffffp-1022, 0x1p-1022, 0x1p-1022},
        {"-0x1p-150", FORMAT_F32, -0x1p-149, -0.0, -0.0},
        {"0x1.fffffffffffff8p1023", FORMAT_F64, DBL_MAX, INFINITY, INFINITY},
        {"0x1.ffffffp127", FORMAT_F32, FLT_MAX, INFINITY, INFINITY},
        {"0", FORMAT_F64, 0, 0, 0}};
    static const ulong closeness[] = {60, 90, 98, 102, 106, 112, 300, 2000};
    fmpq *target = rationals_new(2);
    for (slong n = 0; n < 3 * LENGTH_OF(cases) * LENGTH_OF(closeness); n++) {
        generator source = random_stream(23, (uint64_t)n);
        slong side = n % 3 - 1;
        slong which = n / 3 % LENGTH_OF(cases);
        slong order = random_integer(&source, 0, 1);
        spline_recipe recipe = {.degree = random_integer(&source, 1, 7),
                                .doubles = true,
                                .weights =
                                    order == 0 && n % 2 == 0 ? POSITIVE_WEIGHTS : NO_WEIGHTS};
        kn_spline *curve = random_spline(&source, recipe);
        axis_grid_point(target, curve->axis, random_integer(&source, 1, 99), 101);
        double x = round_binary(target, FORMAT_F64);
        set_rational(target, cases[which].centre);
        fmpq_abs(target + 1, target);
        fmpq_mul_si(target + 1, target + 1, side);
        fmpq_div_2exp(target + 1, target + 1, closeness[n / 3 / LENGTH_OF(cases)]);
        fmpq_add(target, target, target + 1);
        kn_spline *hard = steered(curve, order, x, target);
        double expected = side < 0    ? cases[which].below
                          : side == 0 ? cases[which].at
                                      : cases[which].above;
        assert_rounds_to(hard, order, x, cases[which].format, expected);
        spline_free(hard);
        spline_free(curve);
    }
    rationals_free(target, 2);
}

Test(reference, extreme_scales) {
    static const char *const knots[] = {
        "0 0 0 3e-310 7e-310 7e-310 7e-310", "-1e308 -1e308 -1e308 1 1e308 1e308 1e308",
        "0 0 0 1e-200 1e200 1e200 1e200", "-1e400 -1e400 -1e400 1e-400 1e400 1e400 1e400"};
    static const char *const points[] = {"1 -2 3 5", "1e-320 -2e-320 3e-322 0",
                                         "1e308 -1.7e308 1e308 1e-300"};
    static const double at[] = {0,   0x1p-1074, 1e-310, 5e-310, 1e-201,
                                0.3, -0.3,      1e150,  9e307,  -9e307};
    slong decided = 0;
    for (slong n = 0; n < 72; n++) {
        kn_spline *curve =
            curve_of(2, knots[n % 4], points[n / 4 % 3], n / 12 % 2 ? "1e-200 1 1e200 3" : NULL);
        decided += assert_points(curve, &(query){.derivative = {n / 24, 0}}, at, LENGTH_OF(at));
        spline_free(curve);
    }
    cr_assert_gt(decided, 10);
}

/* At x = t_b + k (t_b - t_a) the whole difference cancels from the denominator. */
Test(reference, exact_values_are_in_lowest_terms_where_large_factors_cancel) {
    for (uint64_t index = 0; index < 40; index++) {
        generator source = random_stream(24, index);
        kn_spline *curve = random_spline(
            &source, (spline_recipe){.degree = 2 + (slong)index % 6, .doubles = true});
        const axis *a = curve->axis;
        query ask = {.derivative = {(slong)index % 2, 0}, .outside = OUTSIDE_EXTEND};
        evaluator *quick = NULL;
        ASSERT_OK(evaluator_new(&quick, curve, &ask, NULL, NULL, NULL, &error));
        fmpq *x = rationals_new(3);
        for (int i = 0; i < 60; i++) {
            const fmpq *knot = a->knots + random_integer(&source, 0, axis_knot_count(a) - 1);
            fmpq_sub(x, knot, a->knots + random_integer(&source, 0, axis_knot_count(a) - 1));
            fmpq_set_si(x + 1, random_integer(&source, -9, 9),
                        (ulong)random_integer(&source, 1, 40));
            fmpq_mul(x, x, x + 1);
            fmpq_add(x, x, knot);
            evaluation value;
            ASSERT_OK(evaluator_at(&value, quick, x, NULL, &error));
            ASSERT_OK(evaluate_exactly(x + 2, curve, &ask, x, NULL, &error));
            cr_assert(fmpq_equal(value.values, x + 2), "case %lu, point %d", index, i);
        }
        rationals_free(x, 3);
        evaluator_free(quick);
        spline_free(curve);
    }
}
