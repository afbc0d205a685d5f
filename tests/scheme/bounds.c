/* The proved constants against the grades, and against the worst errors that a search finds.
 * `make proofs` compares them with the theorems. `--verbose` prints proofs/README.md's figures. */
#include "support/unit.h"

#include "check/scales.h"
#include "scheme/bounds.h"
#include "support/span_case.h"
#include "number/grade.h"

static proved_bound curve_bound(const char *name, slong degree, bool basis, bool rational) {
    return proved_bound_of(name, &(bound_case){1, {degree}, {0}, basis, rational});
}

Test(bounds, the_grades_cover_every_proved_constant) {
    for (const scheme *method = schemes; method < schemes + scheme_count; method++) {
        for (int kind = 0; kind < 8 * MAX_AXES; kind++) {
            for (slong p = 0; p <= limit_of(NULL, LIMIT_DEGREE); p++) {
                bound_case wanted = {
                    kind / 8 + 1, {p, p, p}, {kind & 4}, (kind & 1) != 0, (kind & 2) != 0};
                proved_bound bound = proved_bound_of(method->name, &wanted);
                bool weighted = wanted.rational || method->takes_weights;
                if (bound.roundings > grade_roundings(p * wanted.axes, weighted)) {
                    cr_assert_fail("%s at degree %ld", bound.theorem, p);
                }
            }
        }
    }
}

Test(bounds, the_roundings_of_the_axes_add_up) {
    bound_case surface = {2, {3, 2, 99}, {1, 2, 99}, false, false};
    cr_assert_eq(proved_bound_of("de-boor", &surface).roundings, 5 * 3 + 5 * 2);
    cr_assert_eq(proved_bound_of("cox-de-boor", &surface).roundings, (6 * 3 + 1) + (6 * 2 + 1));
    cr_assert_eq(curve_bound("bsplvb", 3, true, false).roundings, 18);
}

Test(bounds, nothing_is_claimed_without_a_theorem) {
    cr_assert_eq(curve_bound("divided-differences", 3, true, false).scale, BOUND_NONE);
    cr_assert_eq(curve_bound("de-boor-tau", 3, false, true).scale, BOUND_NONE);
    cr_assert_null(curve_bound("no-such-scheme", 3, false, false).theorem);
    cr_assert_null(
        proved_bound_of("de-boor", &(bound_case){2, {3, 3}, {0, 1}, false, true}).theorem);
    cr_assert_null(proved_bound_of("casciola-5", &(bound_case){1, {3}, {1}, false, false}).theorem);
}

/* The size that value i of span_case_run is measured against. */
static double scale_of(const span_case *input, const fmpq *truth, slong i, bound_scale scale) {
    if (i <= input->degree) {
        return scale == BOUND_NORMWISE ? 1 : round_binary(truth + i, FORMAT_F64);
    }
    double size = 0;
    for (slong k = 0; k <= input->degree; k++) {
        double point = fabs(input->points[k]);
        size = scale == BOUND_NORMWISE ? fmax(size, point)
                                       : size + point * round_binary(truth + k, FORMAT_F64);
    }
    return size;
}

/* Raises worst[basis] to this case's errors, in units of u times the bound's scale. */
static void measure(double worst[2], const span_case *input, const fmpq *truth,
                    const scheme *method, bool rational) {
    arith f64 = {.kind = ARITH_F64};
    double *values = span_case_run(input, method, rational, &f64);
    fmpq_t error;
    fmpq_init(error);
    for (slong i = 0; i <= input->degree + 1; i++) {
        bool basis = i <= input->degree;
        proved_bound bound = curve_bound(method->name, input->degree, basis, rational);
        rational_from_double(error, values[i]);
        fmpq_sub(error, error, truth + i);
        if (!fmpq_is_zero(error)) {
            double size = scale_of(input, truth, i, bound.scale);
            worst[basis] =
                fmax(worst[basis], (fabs(round_binary(error, FORMAT_F64)) / size) * 0x1p53);
        }
    }
    fmpq_clear(error);
    values_free(values, input->degree + 2, &f64);
}

static void judge(const double worst[2], const scheme *method, slong degree, bool rational) {
    for (int basis = 0; basis < 2; basis++) {
        proved_bound bound = curve_bound(method->name, degree, basis, rational);
        cr_log_info("degree %ld, %s, %s %s: found %.1f, proved %ld", degree, method->name,
                    rational ? "rational" : "polynomial", basis ? "basis" : "curve", worst[basis],
                    bound.roundings);
        cr_assert(worst[basis] * 0x1p-53 <= gamma_bound(bound.roundings, 0x1p-53),
                  "%s at degree %ld: %g u", bound.theorem, degree, worst[basis]);
        cr_assert(worst[basis] > 1, "the search finds next to no error in %s", method->name);
    }
}

static bool has_bound(const scheme *method, bool rational) {
    return curve_bound(method->name, 0, false, rational).scale != BOUND_NONE;
}

static void search(slong degree, bool rational, slong cases) {
    arith exact = {.kind = ARITH_EXACT};
    double(*worst)[2] = allocate(scheme_count, sizeof *worst);
    for (slong n = 0; n < cases; n++) {
        generator source = random_stream((uint64_t)degree, (uint64_t)n);
        span_case input = span_case_draw(&source, degree, FORMAT_F64, false);
        fmpq *truth = span_case_run(&input, scheme_default(true), rational, &exact);
        for (slong s = 0; s < scheme_count; s++) {
            if (has_bound(schemes + s, rational)) {
                measure(worst[s], &input, truth, schemes + s, rational);
            }
        }
        values_free(truth, degree + 2, &exact);
    }
    for (slong s = 0; s < scheme_count; s++) {
        if (has_bound(schemes + s, rational)) {
            judge(worst[s], schemes + s, degree, rational);
        }
    }
    flint_free(worst);
}

Test(bounds, the_worst_errors_found_are_under_the_proved_ones) {
    for (int rational = 0; rational < 2; rational++) {
        search(1, rational, 2000);
        search(3, rational, 2000);
        search(10, rational, 300);
    }
}

/* S and M of each result of tensor_case_run, as `check` finds them. */
static void find_scales(wide scales[2][TENSOR_CASE_MAX_POINTS + 1], const tensor_case *input,
                        bool rational) {
    kn_spline *spline = tensor_case_spline(input, rational);
    query ask = {0};
    parameter at = {0};
    slong spans[MAX_AXES] = {0};
    for (int a = 0; a < input->axes; a++) {
        ask.derivative[a] = input->derivative[a];
        at.value[a] = input->axis[a].x;
        spans[a] = input->axis[a].degree;
    }
    for (int basis = 0; basis < 2; basis++) {
        ask.basis = basis;
        slong first = basis ? 0 : input->count;
        scale_finder *finder = scale_finder_new(spline, &ask, FORMAT_F64, false);
        cr_assert_eq(scales_at(scales[0] + first, finder, SCALE_COMPONENTWISE, &at, spans),
                     DOUBT_NONE);
        cr_assert_eq(scales_at(scales[1] + first, finder, SCALE_NORMWISE, &at, spans), DOUBT_NONE);
        scale_finder_free(finder);
    }
    spline_free(spline);
}

/* The largest error of any scheme that has a bound, over that bound; or over what the grades allow.
 */
static double share_of_bound(const tensor_case *input, bool rational, bool graded) {
    arith exact = {.kind = ARITH_EXACT};
    arith f64 = {.kind = ARITH_F64};
    fmpq *truth = tensor_case_run(input, scheme_default(true), rational, &exact);
    wide scales[2][TENSOR_CASE_MAX_POINTS + 1];
    find_scales(scales, input, rational);
    bound_case wanted = {.axes = input->axes, .rational = rational};
    for (int a = 0; a < input->axes; a++) {
        wanted.degree[a] = input->axis[a].degree;
        wanted.derivative[a] = input->derivative[a];
    }
    double share = 0;
    fmpq_t error;
    fmpq_init(error);
    for (const scheme *method = schemes; method < schemes + scheme_count; method++) {
        if (method->takes_weights || proved_bound_of(method->name, &wanted).scale == BOUND_NONE) {
            continue;
        }
        double *values = tensor_case_run(input, method, rational, &f64);
        for (slong i = 0; i <= input->count; i++) {
            wanted.basis = i < input->count;
            proved_bound bound = proved_bound_of(method->name, &wanted);
            rational_from_double(error, values[i]);
            fmpq_sub(error, error, truth + i);
            slong degree = wanted.degree[0] + wanted.degree[1] + wanted.degree[2];
            slong k = graded ? grade_roundings(degree, rational) : bound.roundings;
            double allowed =
                gamma_bound(k, 0x1p-53) * wide_double(scales[bound.scale == BOUND_NORMWISE][i]);
            share = fmax(share, fabs(round_binary(error, FORMAT_F64)) / allowed);
        }
        values_free(values, input->count + 1, &f64);
    }
    fmpq_clear(error);
    values_free(truth, input->count + 1, &exact);
    return share;
}

Test(bounds, derivatives_and_tensor_products_keep_them_against_the_scales_of_the_grades) {
    const slong most_degree[MAX_AXES] = {10, 4, 2};
    for (int axes = 1; axes <= MAX_AXES; axes++) {
        double worst = 0;
        for (uint64_t n = 0; n < 200; n++) {
            generator source = random_stream((uint64_t)axes, n);
            bool rational = n % 4 == 3;
            tensor_case input =
                tensor_case_draw(&source, axes, most_degree[axes - 1], !rational, FORMAT_F64);
            worst = fmax(worst, share_of_bound(&input, rational, false));
        }
        cr_log_info("%d axes: the worst error is %.2f of its bound", axes, worst);
        cr_assert(worst > 0.1 && worst <= 1, "%d axes: %g of the bound", axes, worst);
    }
}

/* Gaps of very different sizes, x very near the knot 0, and points down to the subnormal range. */
static tensor_case draw_underflowing(generator *source, int axes, slong most_degree) {
    tensor_case input = tensor_case_draw(source, axes, most_degree, true, FORMAT_F64);
    for (span_case *along = input.axis; along < input.axis + axes; along++) {
        double *t = along->knots + along->degree;
        slong widest = random_integer(source, 0, 1) == 0 ? -60 : 60;
        for (slong i = 0; i <= along->degree; i++) {
            t[-i] = i == 0 ? 0 : t[1 - i] - ldexp(1.1, (int)random_integer(source, -60, widest));
            t[i + 1] = t[i] + ldexp(1.3, (int)random_integer(source, -60, widest));
        }
        along->x = ldexp(t[1] * random_unit(source), -(int)random_integer(source, 0, 1000));
    }
    int exponent =
        random_integer(source, 0, 1) == 0 ? 100 : (int)random_integer(source, -1070, -950);
    for (slong i = 0; i < input.count; i++) {
        input.points[i] =
            i < input.count - 1 && exponent > 0 ? 0 : ldexp(input.points[i], exponent);
    }
    return input;
}

/* No theorem says so for derivatives or surfaces. */
Test(bounds, the_grades_allow_for_underflow_in_derivatives_and_surfaces) {
    for (uint64_t n = 0; n < 600; n++) {
        generator source = random_stream(0, n);
        tensor_case input = draw_underflowing(&source, (int)(n % 3) + 1, n % 3 == 0 ? 5 : 2);
        double share = share_of_bound(&input, false, true);
        cr_expect(share <= 1, "case %d: %g of the tolerance", (int)n, share);
    }
}
