/* The proved constants against the grades, and against the worst errors that a search finds.
 * `make proofs` compares them with the theorems. `--verbose` prints proofs/README.md's figures. */
#include "support/unit.h"

#include "scheme/bounds.h"
#include "support/span_case.h"
#include "number/grade.h"

Test(bounds, the_grades_cover_every_proved_constant) {
    slong proved = 0;
    for (const scheme *method = schemes; method < schemes + scheme_count; method++) {
        for (int kind = 0; kind < 4; kind++) {
            bool rational = kind / 2 == 1;
            for (slong p = 0; p <= limit_of(NULL, LIMIT_DEGREE); p++) {
                proved_bound bound = proved_bound_for(method->name, p, kind % 2 == 1, rational);
                cr_assert(bound.roundings <= grade_roundings(p, rational || method->takes_weights),
                          "%s at degree %ld", bound.theorem, p);
                proved += p == 0 && bound.scale != BOUND_NONE;
            }
        }
    }
    cr_assert_eq(proved, 24);
}

Test(bounds, nothing_is_claimed_without_a_theorem) {
    cr_assert_eq(proved_bound_for("divided-differences", 3, true, false).scale, BOUND_NONE);
    cr_assert_eq(proved_bound_for("de-boor-tau", 3, false, true).scale, BOUND_NONE);
    cr_assert_null(proved_bound_for("no-such-scheme", 3, false, false).theorem);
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
        proved_bound bound = proved_bound_for(method->name, input->degree, basis, rational);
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
        proved_bound bound = proved_bound_for(method->name, degree, basis, rational);
        cr_log_info("degree %ld, %s, %s %s: found %.1f, proved %ld", degree, method->name,
                    rational ? "rational" : "polynomial", basis ? "basis" : "curve", worst[basis],
                    bound.roundings);
        cr_assert(worst[basis] * 0x1p-53 <= gamma_bound(bound.roundings, 0x1p-53),
                  "%s at degree %ld: %g u", bound.theorem, degree, worst[basis]);
        cr_assert(worst[basis] > 1, "the search finds next to no error in %s", method->name);
    }
}

static bool has_bound(const scheme *method, bool rational) {
    return proved_bound_for(method->name, 0, false, rational).scale != BOUND_NONE;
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
