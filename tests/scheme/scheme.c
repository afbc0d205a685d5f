#include "support/unit.h"

#include "evaluate/evaluator.h"

/* The scheme's value, or NULL if it has none there. Release with values_free. */
static void *run_scheme(const kn_spline *spline, const query *ask, const scheme *method,
                        const arith *ar, const fmpq *at) {
    evaluator *runner = NULL;
    evaluation result;
    if (evaluator_new(&runner, spline, ask, method, ar, NULL, NULL) != KN_OK) {
        return NULL;
    }
    void *copy = NULL;
    if (evaluator_at(&result, runner, at, NULL, NULL) == KN_OK) {
        slong width = query_width(spline, ask);
        fmpq_t x;
        fmpq_init(x);
        copy = values_new(width, ar);
        for (slong c = 0; c < width; c++) {
            if (ar->kind == ARITH_BALL) {
                arb_set((arb_ptr)copy + c, (arb_srcptr)result.values + c);
            } else if (values_get(x, result.values, c, ar)) {
                values_set(copy, c, x, ar);
            }
        }
        fmpq_clear(x);
    }
    evaluator_free(runner);
    return copy;
}

typedef struct {
    kn_spline *spline;
    query ask;
    fmpq *at;
    slong width;
} random_case;

static random_case draw_case(uint64_t index) {
    generator source = random_stream(11, index);
    spline_recipe recipe = {.degree = random_integer(&source, 0, 6),
                            .dimension = 2,
                            .weights = (weight_kind)(index % 3),
                            .doubles = index % 2 == 0,
                            .surface = index % 7 == 0,
                            .periodic = index % 5 == 0};
    random_case drawn = {
        random_spline(&source, recipe), {.basis = index % 4 == 1}, rationals_new(2), 0};
    for (int a = 0; a < drawn.spline->axes; a++) {
        random_parameter(drawn.at + a, &source, drawn.spline->axis + a);
        drawn.ask.derivative[a] = random_integer(&source, 0, 1) * random_integer(&source, 0, 3);
    }
    drawn.width = query_width(drawn.spline, &drawn.ask);
    return drawn;
}

static void release(random_case *drawn) {
    spline_free(drawn->spline);
    rationals_free(drawn->at, 2);
}

Test(scheme, mpfr_equals_the_hardware_bit_for_bit) {
    static const arith pairs[2][2] = {{{ARITH_F64, 0, NULL}, {ARITH_MPFR, 53, NULL}},
                                      {{ARITH_F32, 0, NULL}, {ARITH_MPFR, 24, NULL}}};
    slong compared = 0;
    for (uint64_t index = 0; index < 400; index++) {
        random_case drawn = draw_case(index);
        const arith *pair = pairs[index / 2 % 2];
        for (const scheme *method = schemes; method < schemes + scheme_count; method++) {
            void *native = run_scheme(drawn.spline, &drawn.ask, method, pair, drawn.at);
            __mpfr_struct *soft = run_scheme(drawn.spline, &drawn.ask, method, pair + 1, drawn.at);
            cr_assert_eq(native == NULL, soft == NULL, "case %lu, %s", index, method->name);
            for (slong c = 0; native != NULL && c < drawn.width; c++, compared++) {
                double got =
                    pair->kind == ARITH_F64 ? ((double *)native)[c] : (double)((float *)native)[c];
                cr_assert(mpfr_cmp_d(soft + c, got) == 0, "case %lu, %s", index, method->name);
            }
            values_free(native, drawn.width, pair);
            values_free(soft, drawn.width, pair + 1);
        }
        release(&drawn);
    }
    cr_assert_gt(compared, 5000);
}

Test(scheme, every_ball_contains_the_exact_value) {
    slong compared = 0;
    for (uint64_t index = 0; index < 400; index++) {
        random_case drawn = draw_case(index);
        fmpq *exact = rationals_new(drawn.width);
        bool defined =
            evaluate_exactly(exact, drawn.spline, &drawn.ask, drawn.at, NULL, NULL) == KN_OK;
        arith ar = {.kind = ARITH_BALL, .bits = 2 + (slong)index % 90};
        for (const scheme *method = schemes; method < schemes + scheme_count; method++) {
            arb_ptr balls = run_scheme(drawn.spline, &drawn.ask, method, &ar, drawn.at);
            cr_assert(defined || balls == NULL, "case %lu, %s", index, method->name);
            for (slong c = 0; balls != NULL && c < drawn.width; c++, compared++) {
                cr_assert(arb_contains_fmpq(balls + c, exact + c), "case %lu, %s", index,
                          method->name);
            }
            values_free(balls, drawn.width, &ar);
        }
        rationals_free(exact, drawn.width);
        release(&drawn);
    }
    cr_assert_gt(compared, 5000);
}

Test(scheme, every_scheme_is_exact_in_rationals) {
    static const arith ar = {.kind = ARITH_EXACT};
    for (uint64_t index = 0; index < 150; index++) {
        random_case drawn = draw_case(index);
        fmpq *exact = rationals_new(drawn.width);
        bool defined =
            evaluate_exactly(exact, drawn.spline, &drawn.ask, drawn.at, NULL, NULL) == KN_OK;
        for (const scheme *method = schemes; method < schemes + scheme_count; method++) {
            fmpq *got = run_scheme(drawn.spline, &drawn.ask, method, &ar, drawn.at);
            /* Only Casciola's may refuse a query, or break down. */
            cr_assert(got != NULL ? defined : !defined || method->takes_weights, "case %lu, %s",
                      index, method->name);
            for (slong c = 0; got != NULL && c < drawn.width; c++) {
                cr_assert(fmpq_equal(got + c, exact + c), "case %lu, %s", index, method->name);
            }
            values_free(got, drawn.width, &ar);
        }
        rationals_free(exact, drawn.width);
        release(&drawn);
    }
}

/* Parameters side by side, or with what was kept for a span, against a new evaluator for each. */
static void assert_many_are_as_one(const random_case *drawn, const scheme *method) {
    enum { COUNT = 12 };
    static const arith ar = {.kind = ARITH_F64};
    int axes = drawn->spline->axes;
    double at[2 * COUNT];
    for (slong n = 0; n < (slong)COUNT * axes; n++) {
        axis_grid_point(drawn->at, drawn->spline->axis + n % axes, 1 + n * 2 % 23, 25);
        at[n] = round_binary(drawn->at, FORMAT_F64);
    }
    evaluator *many = NULL;
    results out = {.doubles = allocate(COUNT * drawn->width, sizeof(double))};
    ASSERT_OK(evaluator_new(&many, drawn->spline, &drawn->ask, method, &ar, NULL, &error));
    ASSERT_OK(evaluate(&out, many, (parameters){COUNT, .doubles = at}, &error));
    for (slong i = 0; i < COUNT; i++) {
        ASSERT_OK(parameter_from_doubles(drawn->at, at + i * axes, axes, &error));
        double *one = run_scheme(drawn->spline, &drawn->ask, method, &ar, drawn->at);
        for (slong c = 0; c < drawn->width; c++) {
            cr_assert(one[c] == out.doubles[i * drawn->width + c], "%s", method->name);
        }
        values_free(one, drawn->width, &ar);
    }
    flint_free(out.doubles);
    evaluator_free(many);
}

Test(scheme, many_parameters_get_the_bits_of_one) {
    static const char *const names[] = {"bsplvb", "de-boor-fma", "compensated-de-boor-3", "horner"};
    for (uint64_t index = 0; index < 45; index++) {
        random_case drawn = draw_case(index);
        for (slong i = 0; drawn.spline->weights_positive && i < LENGTH_OF(names); i++) {
            assert_many_are_as_one(&drawn, scheme_named(names[i]));
        }
        release(&drawn);
    }
}

Test(scheme, horner_converts_a_span_once) {
    /* Then a cubic costs 2 differences and a quotient for s, and 3 products and 3 sums. */
    kn_spline *cubic = curve_of(3, "0 1 2 3 4 5 6 7", "1 2 3 4", NULL);
    arith_meter meter = {0};
    evaluator *cached = NULL;
    ASSERT_OK(evaluator_new(&cached, cubic, &(query){.basis = false}, scheme_named("horner"),
                            &(arith){ARITH_MPFR, 53, &meter}, NULL, &error));
    for (slong k = 3; k <= 4; k++) {
        meter = (arith_meter){0};
        ASSERT_OK(evaluator_at(&(evaluation){0}, cached, cubic->axis[0].knots + k, NULL, &error));
    }
    cr_assert(meter.additions == 5 && meter.multiplications == 3 && meter.divisions == 1);
    evaluator_free(cached);
    spline_free(cubic);
}

Test(scheme, operations_are_counted) {
    /* A cubic pyramid has 6 steps, each of 3 differences, 2 quotients, 2 products and a sum. */
    kn_spline *cubic = curve_of(3, "0 1 2 3 4 5 6 7", "1 2 3 4", NULL);
    arith_meter meter = {0};
    arith ar = {ARITH_MPFR, 53, &meter};
    values_free(run_scheme(cubic, &(query){.basis = false}, scheme_named("de-boor"), &ar,
                           cubic->axis[0].knots + 3),
                1, &ar);
    cr_assert(meter.additions == 24 && meter.multiplications == 12 && meter.divisions == 12);
    spline_free(cubic);
}

Test(scheme, exact_work_is_limited) {
    generator source = {5};
    kn_spline *spline = random_spline(&source, (spline_recipe){.degree = 30, .doubles = true});
    limits bounds = default_limits;
    bounds.most[LIMIT_WORK] = 1000;
    fmpq *values = rationals_new(2);
    axis_grid_point(values, spline->axis, 1, 4);
    ASSERT_FAILS(
        evaluate_exactly(values + 1, spline, &(query){.basis = false}, values, &bounds, &error),
        KN_LIMIT, "--limit work=N");
    rationals_free(values, 2);
    spline_free(spline);
}

Test(scheme, a_derivative_past_the_limit_is_refused_before_the_work_is_done) {
    kn_spline *curve = curve_of(2, "0 0 0 1 1 1", "1 3 2", "0.712345678901 1.33331234567 0.9");
    fmpq *at = rationals_of(&(slong){0}, "0.1234567890123456789");
    slong needed = 0;
    slong additions[3];
    for (int attempt = 0; attempt < 3; attempt++) { /* with no limit, just enough, and half */
        arith_meter meter = {.work_limit = attempt == 2 ? needed / 2 : needed};
        evaluator *exact = NULL;
        evaluation found;
        ASSERT_OK(evaluator_new(&exact, curve, &(query){.derivative = {200}}, NULL,
                                &(arith){.kind = ARITH_EXACT, .meter = &meter}, NULL, &error));
        (void)evaluator_at(&found, exact, at, NULL, NULL);
        cr_assert_eq(meter_is_exhausted(&meter), attempt == 2);
        needed = attempt == 0 ? meter.work : needed;
        additions[attempt] = meter.additions;
        evaluator_free(exact);
    }
    cr_assert_lt(additions[2], additions[1] / 4);
    rationals_free(at, 1);
    spline_free(curve);
}
