/* The integral over an interval. */
#include "number/memory.h"
#include "operation/antiderivative.h"
#include "operation/quadrature.h"

/* F(b) - F(a), with a and b moved into the period, and the integrals over whole periods. */
static kn_status subtract_ends(net *result, const net *sums, const axis *a, fmpq *ends,
                               fmpq *periods, kn_error *error) {
    for (int i = 0; i < 2; i++) {
        split_periods(ends + i, fmpq_numref(periods + i), a, ends + i);
    }
    fmpq_sub(periods, periods + 1, periods);
    if (!fmpq_is_zero(periods)) {
        TRY(add_value(result, 0, sums, axis_end(a), SIDE_LEFT, 1, error));
        TRY(add_value(result, 0, sums, axis_start(a), SIDE_RIGHT, -1, error));
        net_set(result, 0, result, 0, periods, NULL);
    }
    TRY(add_value(result, 0, sums, ends + 1, SIDE_RIGHT, 1, error));
    return add_value(result, 0, sums, ends, SIDE_RIGHT, -1, error);
}

static kn_status integrate_curve(net *result, const net *curve, const void *interval,
                                 kn_error *error) {
    TRY(net_init(result, curve, 1, error));
    net sums;
    fmpq *ends = rationals_copy(interval, 2);
    fmpq *periods = rationals_new(2);
    kn_status status = running_sums(&sums, curve, error);
    status =
        status == KN_OK ? subtract_ends(result, &sums, curve->axis, ends, periods, error) : status;
    net_clear(&sums);
    rationals_free(ends, 2);
    rationals_free(periods, 2);
    return status;
}

static kn_status integrate_polynomial(operation_answer *answer, lattice *g, unsigned axes,
                                      const fmpq *interval, const operation_mode *mode,
                                      kn_error *error) {
    TRY(lattice_map(g, axes, integrate_curve, interval, error));
    if (g->spline->axes > 1) {
        return lattice_finish(&answer->made, g, error);
    }
    TRY(answer_init(answer, 1, g->dimension, mode, error));
    for (slong c = 0; c < g->dimension; c++) {
        TRY(answer_take(answer, c, g->points.values, c, mode, error));
    }
    return KN_OK;
}

/* With weights, the integral is a rational number and a sum of logarithms, which by Baker's theorem
 * is 0 or transcendental. Balls could never show that it is 0, so symmetry is used exactly: each
 * integrand of logarithms is moved until its poles are centred on 0, and mirrored if that makes its
 * denominator less. Those with one denominator are then added where they overlap. */
typedef struct {
    fmpq *sums;
    /* For each coordinate: at ends[0].lower, the sum of the integrands rises by this one. */
    integral_list *steps;
} rational_integral;

/* `ends` ascend. A denominator that is its own mirror image has both images, each from 0 on. */
static void add_steps(integral_list *steps, fmpq_poly_struct f[2], const fmpq *ends, bool folds) {
    for (int i = 0; i < 2; i++) {
        integral *step = integral_list_add(steps, f, f + 1);
        if (!folds || fmpq_sgn(ends + i) > 0) {
            fmpq_set(step->ends[0].lower, ends + i);
        }
        fmpq_poly_neg(f, f);
    }
}

/* With y = +-width (s - centre). */
static void add_logarithms(integral_list *steps, const fmpq_poly_struct f[2], const fmpq_t width) {
    fmpq_poly_struct *images = polynomials_new(4);
    fmpq *ends = rationals_new(6);
    fmpq *centre = ends + 4;
    fmpq *unit = ends + 5;
    slong poles = fmpq_poly_degree(f + 1);
    fmpq_poly_get_coeff_fmpq(centre, f + 1, poles - 1);
    fmpq_set_si(unit, -1, (ulong)poles);
    fmpq_mul(centre, centre, unit);
    for (slong k = 0; k < 4; k++) {
        fmpq_inv(unit, width);
        (k < 2 ? fmpq_add : fmpq_sub)(unit, centre, unit);
        polynomial_part(images + k, f + k % 2, centre, unit);
    }
    fmpq_mul(ends + 3, centre, width);
    fmpq_neg(ends, ends + 3);
    fmpq_add(ends + 1, ends, width);
    fmpq_neg(ends + 2, ends + 1);
    for (slong k = 0; k < 4; k += 2) {
        fmpq_poly_scalar_div_fmpq(images + k, images + k, width);
        polynomials_make_monic(images + k);
    }
    int order = fmpq_poly_cmp(images + 1, images + 3);
    for (slong k = 0; k < 4; k += 2) {
        if (k == 0 ? order <= 0 : order >= 0) {
            add_steps(steps, images + k, ends + k, order == 0);
        }
    }
    rationals_free(ends, 6);
    polynomials_free(images, 4);
}

static void add_coordinate(rational_integral *self, const curve_piece *piece, slong c) {
    fmpq_poly_struct *f = polynomials_new(4);
    fmpq_poly_struct *rational = f + 2;
    fmpq *value = rationals_new(4);
    fmpq *width = value + 3;
    fmpq_sub(width, piece->to, piece->from);
    fmpq_mul_fmpz(value, width, piece->times);
    fmpq_poly_scalar_mul_fmpq(f, piece->numerators + c, value);
    fmpq_poly_set(f + 1, piece->denominator);
    hermite_reduce(rational, f);
    for (slong end = 0; end < 2; end++) {
        fmpq_set_si(value + 2, end, 1);
        fmpq_poly_evaluate_fmpq(value, rational, value + 2);
        fmpq_poly_evaluate_fmpq(value + 1, rational + 1, value + 2);
        fmpq_div(value, value, value + 1);
        (end == 0 ? fmpq_sub : fmpq_add)(self->sums + c, self->sums + c, value);
    }
    if (!fmpq_poly_is_zero(f)) {
        add_logarithms(self->steps + c, f, width);
    }
    rationals_free(value, 4);
    polynomials_free(f, 4);
}

static kn_status add_piece(void *context, const curve_piece *piece, kn_error *error) {
    TRY(refuse_poles(piece, error));
    for (slong c = 0; c < piece->curve->dimension; c++) {
        add_coordinate(context, piece, c);
    }
    return KN_OK;
}

static int by_denominator_and_place(const void *left, const void *right) {
    const integral *a = left;
    const integral *b = right;
    int order = fmpq_poly_cmp(a->below, b->below);
    return order != 0 ? order : fmpq_cmp(a->ends[0].lower, b->ends[0].lower);
}

/* The steps of one denominator add up to 0, so a sum that is not lies between two of them. */
static void gather(integral_list *gathered, integral_list *steps) {
    if (steps->count > 0) {
        qsort(steps->at, (size_t)steps->count, sizeof(integral), by_denominator_and_place);
    }
    fmpq_t width;
    fmpq_init(width);
    for (slong i = 0; i + 1 < steps->count; i++) {
        integral *step = steps->at + i;
        const fmpq *from = step->ends[0].lower;
        const fmpq *to = step[1].ends[0].lower;
        fmpq_poly_add(step[1].above, step[1].above, step->above);
        fmpq_sub(width, to, from);
        if (!fmpq_poly_is_zero(step->above) && !fmpq_is_zero(width)) {
            integral *term = integral_list_add(gathered, step->above, step->below);
            polynomial_part(term->above, term->above, from, to);
            polynomial_part(term->below, term->below, from, to);
            fmpq_poly_scalar_mul_fmpq(term->above, term->above, width);
        }
    }
    fmpq_clear(width);
}

static kn_status integrate_rational(operation_answer *answer, const kn_spline *curve,
                                    const fmpq *interval, const operation_mode *mode,
                                    kn_error *error) {
    if (curve->axes > 1 || mode->ar.kind != ARITH_EXACT) {
        return FAIL(error, KN_INVALID, "with weights the integral has logarithms, so %s",
                    curve->axes > 1
                        ? "along one axis it is no spline; `slice` gives a curve to integrate"
                        : "it takes --round but no --arith");
    }
    slong dimension = curve->dimension;
    TRY(answer_init(answer, 1, dimension, mode, error));
    rational_integral self = {answer->values, allocate(dimension, sizeof(integral_list))};
    computation job;
    exact_computation(&job, mode);
    kn_status status = visit_pieces(curve, interval, add_piece, &self, &job, error);
    for (slong c = 0; c < dimension; c++) {
        integral_list gathered = {0};
        if (status == KN_OK) {
            gather(&gathered, self.steps + c);
            status = answer_add_integrals(answer, c, &gathered, mode, &job, error);
        }
        integral_list_clear(&gathered);
        integral_list_clear(self.steps + c);
    }
    flint_free(self.steps);
    return status;
}

static kn_status integrate(operation_answer *answer, const operation_request *request,
                           const operation_mode *mode, kn_error *error) {
    fmpq interval[2];
    TRY(request_interval(interval, request, error));
    kn_spline plain = without_equal_weights(request->spline);
    if (plain.weights != NULL) {
        return integrate_rational(answer, &plain, interval, mode, error);
    }
    lattice g;
    lattice_load(&g, &plain, &mode->ar, mode->bounds);
    kn_status status =
        integrate_polynomial(answer, &g, request_axes(request), interval, mode, error);
    lattice_clear(&g);
    return status;
}

static const command_option options[] = {
    {"interval", "A:B", "in either order; if periodic, anywhere (default: the domain)", false},
    ALONG_OPTION,
    {0}};

const operation integrate_operation = {
    .command = {OPERATION_COMMAND("integrate", "arith"), .summary = "integrate over an interval",
                .details = "Prints the integral of each coordinate; of a surface or a volume, a "
                           "spline file with one\n"
                           "axis fewer. If the interval holds a pole, names it and exits with 1.",
                .examples = "knotary integrate examples/cubic.json --interval 0:1/2\n"
                            "knotary integrate examples/arc.json --round f64",
                .options = options},
    .optional = ARG(INTERVAL) | ARG(ALONG),
    .traits = IS_LINEAR,
    .answer = integrate,
    .grading = AS_INTEGRAL,
    .hard = HARD_AT_KNOTS | HARD_ANY_INTERVAL,
};
