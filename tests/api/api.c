/* The public interface, as a program in an awkward state would use it. */
#include "support/unit.h"

#include <fenv.h>

#include <knotary/flint.h>

static const double knots[] = {0, 0, 0, 1, 1, 1};

/* A quarter circle: ((1 - x^2), 2x)/(1 + x^2). */
static kn_spline *arc(void) {
    kn_spline *curve = NULL;
    ASSERT_OK(kn_spline_curve(&curve, 2, knots, 6, (const double[]){1, 0, 1, 1, 0, 1}, 3, 2,
                              (const double[]){1, 1, 2}, NULL, &error));
    return curve;
}

static kn_options *options_with(const char *name, const char *value) {
    kn_options *options = kn_options_new();
    ASSERT_OK(kn_options_set(options, name, value, &error));
    return options;
}

Test(api, values_in_every_form) {
    kn_spline *curve = arc();
    double values[3];
    ASSERT_OK(kn_eval(values, curve, (const double[]){0.5}, 1, NULL, &error));
    cr_assert(values[0] == 0.6 && values[1] == 0.8);
    kn_options *options = options_with("inputs", "f32");
    ASSERT_OK(kn_options_set(options, "round", "f32", &error));
    ASSERT_OK(kn_eval(values, curve, (const double[]){0.5 + 1e-12}, 1, options, &error));
    cr_assert(values[0] == (double)0.6F && values[1] == (double)0.8F);
    kn_options_free(options);

    size_t points[3];
    size_t alive = 0;
    ASSERT_OK(kn_basis(values, points, &alive, curve, (const double[]){0.5}, NULL, &error));
    cr_assert(alive == kn_spline_alive(curve) && points[2] == 2 && values[0] == 0.2 &&
              values[2] == 0.4);

    char *shown = NULL;
    ASSERT_OK(kn_eval_text(&shown, curve, "1/3", NULL, &error));
    cr_assert_str_eq(shown, "4/5,3/5");
    kn_text_free(shown);
    ASSERT_OK(kn_basis_text(&shown, curve, "0.5", NULL, &error));
    cr_assert_str_eq(shown, "0,1/5\n1,2/5\n2,2/5\n");
    kn_text_free(shown);
    kn_spline_free(curve);
}

Test(api, flint_and_mpfr_types) {
    slong count = 0;
    fmpq *data = rationals_of(&count, "0 0 1 1   0 1/3   1/2 0");
    kn_spline *line = NULL;
    ASSERT_OK(kn_spline_curve_fmpq(&line, 1, data, 4, data + 4, 2, 1, NULL, NULL, &error));
    ASSERT_OK(kn_eval_fmpq(data + 7, line, data + 6, NULL, &error));
    assert_rationals(data + 7, "1/6");
    arb_t ball;
    arb_init(ball);
    ASSERT_OK(kn_eval_arb(ball, line, data + 6, 200, NULL, &error));
    cr_assert(arb_contains_fmpq(ball, data + 7) && arb_rel_accuracy_bits(ball) > 190);
    mpfr_t value[1];
    mpfr_init2(value[0], 53);
    ASSERT_OK(kn_eval_mpfr(value, line, data + 6, NULL, &error));
    cr_assert(mpfr_get_d(value[0], MPFR_RNDN) == 1.0 / 6);
    mpfr_set_prec(value[0], 2);
    set_rational(data + 6, "15/16"); /* 5/16 is a tie, between 1/4 and 3/8 */
    ASSERT_OK(kn_eval_mpfr(value, line, data + 6, NULL, &error));
    cr_assert(mpfr_get_d(value[0], MPFR_RNDN) == 0.25);
    mpfr_clear(value[0]);
    arb_clear(ball);
    kn_spline_free(line);
    rationals_free(data, count);
}

Test(api, a_surface_and_its_file) {
    const double line[] = {0, 0, 1, 1};
    kn_spline *patch = NULL;
    ASSERT_OK(kn_spline_surface(&patch, (const int[]){2, 1}, (const double *const[]){knots, line},
                                (const size_t[]){6, 4}, (const double[]){0, 0, 0, 0, 0, 1},
                                (const size_t[]){3, 2}, 1, NULL, NULL, &error)); /* u^2 v */
    char *content = NULL;
    kn_spline *again = NULL;
    ASSERT_OK(kn_spline_text(&content, patch, NULL, &error));
    ASSERT_OK(kn_spline_parse(&again, content, NULL, &error));
    kn_options *options = options_with("derivative", "1:0");
    double value = 0;
    ASSERT_OK(kn_eval(&value, again, (const double[]){0.75, 0.5}, 1, options, &error));
    cr_assert(value == 0.75 && kn_spline_axes(again) == 2 && kn_spline_dimension(again) == 1);
    kn_options_free(options);
    kn_text_free(content);
    kn_spline_free(again);
    kn_spline_free(patch);
}

Test(api, a_splines_data_comes_back_rounded) {
    kn_spline *curve = NULL;
    ASSERT_OK(kn_spline_parse(
        &curve,
        "{\"degree\": 1, \"periodic\": true, \"knots\": [0, 0.1, 1], \"points\": [\"1/3\", 2]}",
        NULL, &error));
    double numbers[3];
    cr_assert(kn_spline_degree(curve, 0) == 1 && kn_spline_is_periodic(curve, 0));
    cr_assert(kn_spline_knots(numbers, curve, 0) == 3 && numbers[1] == 0.1);
    cr_assert(kn_spline_points(numbers, curve) == 2 && numbers[0] == 1.0 / 3);
    cr_assert(kn_spline_weights(NULL, curve) == 0 && kn_spline_knots(NULL, curve, 1) == 0);
    kn_spline_free(curve);
}

Test(api, check_names_the_cause) {
    kn_spline *curve = arc();
    kn_report *outcome = NULL;
    const double at[] = {0, 0.5};
    ASSERT_OK(kn_check(&outcome, curve, at, (const double[]){1, 0, 0.6, 0.8}, 2, NULL, &error));
    cr_assert(kn_report_passed(outcome) && kn_report_cause(outcome, 0) == NULL);
    cr_assert_str_eq(kn_report_grade(outcome), "rounded");
    kn_report_free(outcome);
    ASSERT_OK(kn_check(&outcome, curve, at, (const double[]){1, 0, 0.75, 0.75}, 2, NULL, &error));
    cr_assert_not(kn_report_passed(outcome));
    cr_assert_str_eq(kn_report_cause(outcome, 0), "weights-ignored");
    cr_assert_not_null(strstr(kn_report_json(outcome), "\"pass\": false"));
    kn_report_free(outcome);
    ASSERT_OK(kn_check_basis(&outcome, curve, at, (const size_t[]){0, 2}, (const double[]){1, 0.4},
                             2, NULL, &error));
    cr_assert_not_null(strstr(kn_report_text(outcome), "PASS: 2 rows"));
    kn_report_free(outcome);
    ASSERT_FAILS(kn_check(&outcome, curve, at, at, 0, NULL, &error), KN_INVALID, "empty");
    cr_assert_null(outcome);
    kn_spline_free(curve);
}

Test(api, refusals) {
    kn_spline *curve = arc();
    kn_spline *bad = curve;
    double values[4];
    ASSERT_FAILS(
        kn_spline_curve(&bad, 2, knots, 6, (const double[]){1, NAN, 2}, 3, 1, NULL, NULL, &error),
        KN_INVALID, "points[1] is NaN");
    cr_assert_null(bad);
    ASSERT_FAILS(kn_spline_curve(&bad, -1, knots, 6, knots, 6, 1, NULL, NULL, &error), KN_INVALID,
                 "negative");
    ASSERT_FAILS(kn_spline_curve(&bad, 2, knots, 6, knots, SIZE_MAX, 1, NULL, NULL, &error),
                 KN_LIMIT, "count");
    ASSERT_FAILS(kn_eval(values, curve, (const double[]){0, 2}, 2, NULL, &error), KN_UNDEFINED,
                 "parameter 1: the parameter 2 is outside");
    ASSERT_FAILS(kn_eval(values, curve, (const double[]){NAN}, 1, NULL, &error), KN_INVALID, "NaN");
    kn_options *options = options_with("side", "left");
    ASSERT_FAILS(kn_options_set(options, "sides", "left", &error), KN_INVALID, "no option");
    ASSERT_FAILS(kn_options_set(options, "arith", "mpfr:999999999", &error), KN_LIMIT, "precision");
    ASSERT_OK(kn_eval(values, curve, knots, 1, options, &error));
    kn_options_free(options);
    kn_spline_free(curve);
}

Test(api, the_callers_rounding_mode_changes_nothing_and_is_kept) {
    kn_spline *curve = arc();
    double at[64];
    double values[2][128];
    for (int i = 0; i < 64; i++) {
        at[i] = i / 64.0;
    }
    ASSERT_OK(kn_eval(values[0], curve, at, 64, NULL, &error));
    cr_assert_eq(fesetround(FE_UPWARD), 0);
    ASSERT_OK(kn_eval(values[1], curve, at, 64, NULL, &error));
    cr_assert_eq(fegetround(), FE_UPWARD);
    cr_assert_eq(fesetround(FE_TONEAREST), 0);
    cr_assert_arr_eq(values[0], values[1], sizeof values[0]);
    kn_spline_free(curve);
}
