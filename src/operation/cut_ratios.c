#include "operation/cut_ratios.h"

#include "number/memory.h"
#include "tchebycheff/tchebycheff.h"

static kn_status check_weight(fmpq_poly_t weight, kn_spline **span, const weight_functions *w,
                              const limits *bounds, kn_error *error) {
    const fmpq_poly_struct *given = weight_polynomial(w->functions);
    if (given == NULL) {
        return FAIL(error, KN_INVALID, "it must be a polynomial with rational coefficients");
    }
    polynomial_about(weight, given, &(fmpq){1, 1}, &(fmpq){-1, 1});
    if (!fmpq_poly_equal(weight, given)) {
        return FAIL(error, KN_INVALID,
                    "it must be the same at x and 1 - x, since a net's edges have no direction");
    }
    const fmpq knots[] = {{0, 1}, {1, 1}};
    spline_data data = {.axes = 1,
                        .axis = {{.knots = knots, .knot_count = 2, .weight_functions = w}}};
    TRY(spline_new(span, &data, bounds, error));
    return tchebycheff_certify(*span, bounds, error);
}

kn_status parse_cut_weight(fmpq_poly_t weight, const char *source, const limits *bounds,
                           kn_error *error) {
    weight_functions *w = NULL;
    kn_spline *span = NULL;
    kn_status status = weight_functions_parse(&w, &source, 1, error);
    status = status == KN_OK ? check_weight(weight, &span, w, bounds, error) : status;
    spline_free(span);
    weight_functions_free(w);
    return status;
}

/* The centre of mass of w_0 over span s of the level, from the integrals of w_0 and x w_0. */
static void centre(fmpq_t result, const fmpq_poly_struct moments[2], slong level, slong s) {
    fmpq *value = rationals_new(4);
    fmpq *x = value + 2;
    for (int k = 0; k < 2; k++) {
        for (int end = 0; end < 2; end++) {
            fmpq_set_si(x, s + end, (ulong)spans_of_level(level));
            fmpq_poly_evaluate_fmpq(x + 1, moments + k, x);
            fmpq_sub(value + k, x + 1, value + k);
        }
    }
    fmpq_div(result, value + 1, value);
    rationals_free(value, 4);
}

/* A span's control point is where the tangents at its ends meet. A spline's second derivative is a
 * multiple of w_0 there, so they meet over w_0's centre of mass, and those centres are the control
 * points of the function x. The ratios are the same for every spline, so they are read off these.
 */
fmpq *cut_ratios(const fmpq_poly_t weight, slong level) {
    slong spans = spans_of_level(level);
    fmpq_poly_struct moments[2];
    for (int k = 0; k < 2; k++) {
        fmpq_poly_init(moments + k);
        fmpq_poly_shift_left(moments + k, weight, k);
        fmpq_poly_integral(moments + k, moments + k);
    }
    fmpq *ratios = rationals_new(spans + 1);
    fmpq *own = rationals_new(2);
    fmpq *next = own + 1;
    for (slong i = 0; i <= spans; i++) {
        slong s = FLINT_MIN(i, spans - 1);
        centre(own, moments, level, s);
        centre(ratios + i, moments, level + 1, 2 * s + 1);
        fmpq_zero(next);
        if (i < spans) {
            centre(next, moments, level, (s + 1) % spans);
        }
        fmpq_add_si(next, next, s + 1 == spans);
        fmpq_sub(next, next, own);
        fmpq_sub(ratios + i, ratios + i, own);
        fmpq_div(ratios + i, ratios + i, next);
    }
    rationals_free(own, 2);
    fmpq_poly_clear(moments);
    fmpq_poly_clear(moments + 1);
    return ratios;
}
