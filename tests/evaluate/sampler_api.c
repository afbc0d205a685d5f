/* The public functions that make splines from doubles and evaluate them. */
#include "support/unit.h"

#include <knotary/flint.h>

static kn_options *options_of(const char *name, const char *value) {
    kn_options *options = kn_options_new();
    ASSERT_OK(kn_options_set(options, name, value, &error));
    return options;
}

static kn_spline *line_through(double first, double last) {
    kn_spline *line = NULL;
    ASSERT_OK(kn_spline_curve(&line, 1, (const double[]){0, 0, 1, 1}, 4,
                              (const double[]){first, last}, 2, 1, NULL, NULL, &error));
    return line;
}

Test(sampler, a_volume_of_doubles_is_the_product_of_its_lines) {
    const kn_axis unit = {1, 0, (const double[]){0, 0, 1, 1}, 4, 2};
    const double corners[] = {3, 6, 5, 10, 21, 42, 35, 70}; /* (1 + 6u)(3 + 2v)(1 + w) */
    kn_spline *volume = NULL;
    ASSERT_OK(
        kn_spline_new(&volume, (kn_axis[]){unit, unit, unit}, 3, corners, 1, NULL, NULL, &error));
    kn_options *options[] = {NULL, options_of("arith", "f64"), options_of("inputs", "f32")};
    for (int i = 0; i < LENGTH_OF(options); i++) {
        double value = 0;
        ASSERT_OK(kn_eval(&value, volume, (const double[]){0.5, 0.25, 1}, 1, options[i], &error));
        cr_assert_eq(value, 4 * 3.5 * 2);
        kn_options_free(options[i]);
    }
    char *shown = NULL;
    ASSERT_OK(kn_eval_text(&shown, volume, "1/7:0:1/3", NULL, &error));
    cr_assert_str_eq(shown, "52/7");
    cr_assert(kn_spline_axes(volume) == 3 && kn_spline_knots(NULL, volume, 2) == 4);
    kn_text_free(shown);
    kn_spline_free(volume);
}

Test(sampler, bases_are_rows_in_the_order_of_the_points) {
    kn_spline *ring = NULL;
    kn_sampler *sampler = NULL;
    kn_axis period = {1, 1, (const double[]){0, 1, 2, 3}, 4, 3};
    ASSERT_OK(kn_spline_new(&ring, &period, 1, NULL, 0, NULL, NULL, &error));
    ASSERT_OK(kn_sampler_new(&sampler, ring, NULL, &error));
    double values[6];
    size_t points[6];
    ASSERT_OK(kn_sampler_basis(values, points, sampler, (double[]){0.25, 2.25, -0.75}, 3, &error));
    for (int i = 0; i < 6; i++) {
        cr_assert_eq(values[i], ((double[]){0.75, 0.25, 0.25, 0.75, 0.25, 0.75})[i]);
        cr_assert_eq(points[i], ((size_t[]){0, 1, 0, 2, 0, 2})[i]);
    }
    ASSERT_FAILS(kn_sampler_eval(values, sampler, values, 1, &error), KN_INVALID, "no \"points\"");
    kn_sampler_free(sampler);
    kn_spline_free(ring);
}

Test(sampler, zeros_fill_a_row_beyond_the_domain) {
    kn_spline *hats = NULL;
    kn_sampler *sampler = NULL;
    kn_options *options = options_of("outside", "sum");
    ASSERT_OK(kn_spline_curve(&hats, 1, (double[]){0, 1, 2, 3}, 4, NULL, 2, 0, NULL, NULL, &error));
    ASSERT_OK(kn_sampler_new(&sampler, hats, options, &error));
    kn_options_free(options);
    double values[6];
    size_t points[6];
    ASSERT_OK(kn_sampler_basis(values, points, sampler, (double[]){0.25, 2.25, 9}, 3, &error));
    for (int i = 0; i < 6; i++) {
        cr_assert_eq(values[i], ((double[]){0.25, 0, 0.75, 0, 0, 0})[i]);
        cr_assert_eq(points[i], ((size_t[]){0, 0, 1, 1, 0, 0})[i]);
    }
    kn_sampler_free(sampler);
    kn_spline_free(hats);
}

Test(sampler, a_failure_names_its_parameter_and_the_sampler_goes_on) {
    enum { COUNT = 3000 };
    static double at[COUNT];
    static double values[COUNT];
    kn_spline *line = line_through(1, 3);
    kn_options *options[] = {NULL, options_of("arith", "f64"), options_of("inputs", "f32")};
    for (int i = 0; i < LENGTH_OF(options); i++) {
        kn_sampler *sampler = NULL;
        ASSERT_OK(kn_sampler_new(&sampler, line, options[i], &error));
        at[2500] = 1.5;
        ASSERT_FAILS(kn_sampler_eval(values, sampler, at, COUNT, &error), KN_UNDEFINED,
                     "parameter 2500: the parameter 3/2 is outside the domain [0, 1]");
        at[2500] = NAN;
        ASSERT_FAILS(kn_sampler_eval(values, sampler, at, COUNT, &error), KN_INVALID,
                     "parameter 2500: the parameter is NaN");
        at[2500] = 1;
        ASSERT_OK(kn_sampler_eval(values, sampler, at, COUNT, &error));
        cr_assert(values[2499] == 1 && values[2500] == 3);
        kn_sampler_free(sampler);
        kn_options_free(options[i]);
    }
    kn_spline_free(line);
}

Test(sampler, null_and_impossible_counts_are_refused) {
    kn_spline *s = line_through(1, 3);
    kn_spline *made = NULL;
    kn_sampler *sampler = NULL;
    ASSERT_OK(kn_sampler_new(&sampler, s, NULL, &error));
    double x[4] = {0, 0, 1, 1};
    double y[2];
    size_t n[2] = {2, 2};
    char *t = NULL;
    fmpq *q = rationals_new(1);
    arb_t ball;
    mpfr_t real[1];
    const double *const knots[] = {x, x};
    const int degrees[] = {1, 1};
    arb_init(ball);
    mpfr_init(real[0]);
    /* clang-format off */
    const kn_status statuses[] = {
        kn_eval(NULL, s, x, 1, NULL, NULL), kn_eval(y, NULL, x, 1, NULL, NULL),
        kn_eval(y, s, NULL, 1, NULL, NULL), kn_eval(y, s, x, SIZE_MAX, NULL, NULL),
        kn_eval(y, s, x, SIZE_MAX / 8, NULL, NULL), kn_basis(NULL, n, n, s, x, NULL, NULL),
        kn_basis(y, NULL, n, s, x, NULL, NULL), kn_basis(y, n, NULL, s, x, NULL, NULL),
        kn_basis(y, n, n, NULL, x, NULL, NULL), kn_basis(y, n, n, s, NULL, NULL, NULL),
        kn_sampler_new(NULL, s, NULL, NULL), kn_sampler_new(&(kn_sampler *){0}, NULL, NULL, NULL),
        kn_sampler_eval(y, NULL, x, 1, NULL), kn_sampler_basis(y, n, NULL, x, 1, NULL),
        kn_sampler_basis(y, NULL, sampler, x, 1, NULL), kn_eval_text(NULL, s, "0", NULL, NULL),
        kn_eval_text(&t, NULL, "0", NULL, NULL), kn_basis_text(&t, s, NULL, NULL, NULL),
        kn_eval_fmpq(NULL, s, q, NULL, NULL), kn_eval_fmpq(q, NULL, q, NULL, NULL),
        kn_eval_arb(ball, s, NULL, 64, NULL, NULL), kn_eval_mpfr(NULL, s, q, NULL, NULL),
        kn_eval_mpfr(real, NULL, q, NULL, NULL), kn_eval_mpfr(real, s, NULL, NULL, NULL),
        kn_spline_text(NULL, s, NULL, NULL), kn_spline_text(&t, NULL, NULL, NULL),
        kn_spline_read(NULL, "x", NULL, NULL), kn_spline_read(&made, NULL, NULL, NULL),
        kn_spline_parse(NULL, "{}", NULL, NULL), kn_spline_parse(&made, NULL, NULL, NULL),
        kn_spline_curve(NULL, 1, x, 4, x, 2, 1, NULL, NULL, NULL),
        kn_spline_curve(&made, 1, NULL, 4, x, 2, 1, NULL, NULL, NULL),
        kn_spline_curve(&made, 1, x, 4, x, 2, 0, NULL, NULL, NULL),
        kn_spline_curve(&made, -1, x, 2, x, 2, 1, NULL, NULL, NULL),
        kn_spline_curve_fmpq(NULL, 1, q, 4, q, 2, 1, NULL, NULL, NULL),
        kn_spline_curve_fmpq(&made, 1, NULL, 4, q, 2, 1, NULL, NULL, NULL),
        kn_spline_surface(&made, NULL, knots, n, x, n, 1, NULL, NULL, NULL),
        kn_spline_surface(&made, degrees, NULL, n, x, n, 1, NULL, NULL, NULL),
        kn_spline_surface(&made, degrees, knots, NULL, x, n, 1, NULL, NULL, NULL),
        kn_spline_surface(&made, degrees, knots, n, x, NULL, 1, NULL, NULL, NULL),
        kn_spline_new(&made, NULL, 1, x, 1, NULL, NULL, NULL),
        kn_spline_new(&made, &(kn_axis){1, 0, x, 4, 2}, 0, x, 1, NULL, NULL, NULL),
        kn_spline_new(&made, &(kn_axis){1, 0, x, 4, 2}, 4, x, 1, NULL, NULL, NULL)};
    /* clang-format on */
    for (int i = 0; i < LENGTH_OF(statuses); i++) {
        cr_assert_eq(statuses[i], KN_INVALID, "call %d", i);
    }
    ASSERT_OK(kn_eval(NULL, s, NULL, 0, NULL, &error));
    arb_clear(ball);
    mpfr_clear(real[0]);
    rationals_free(q, 1);
    kn_sampler_free(sampler);
    kn_spline_free(s);
}

Test(sampler, text_refuses_a_rounding_that_changes_the_spline) {
    kn_spline *line = line_through(1, 1e300);
    kn_options *options = options_of("round", "f32");
    char *content = NULL;
    ASSERT_FAILS(kn_spline_text(&content, line, options, &error), KN_INVALID, "overflow");
    cr_assert_null(content);
    kn_options_free(options);
    kn_spline_free(line);
}
