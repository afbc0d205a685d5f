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
 * is 0 or transcendental. Balls could never show that it is 0, so the usual reasons are looked for
 * exactly: pieces that continue each other are joined, and those with one denominator, perhaps
 * mirrored, are added. */
typedef struct {
    fmpq *sums;
    integral_list *logarithms; /* for each coordinate */
    fmpq *starts;              /* of the last of each */
    fmpq *last_ends;
} rational_integral;

/* Extends the list's last integrand over this piece, if that gives f. */
static bool join(integral *last, const fmpq_t start, const curve_piece *piece,
                 const fmpq_poly_struct f[2]) {
    fmpq *s =
        rationals_new(3); /* 0 or 1, the piece's end in the last one's parameter, and scratch */
    fmpq_poly_struct *continued = polynomials_new(2);
    fmpq_sub(s + 1, piece->to, start);
    fmpq_sub(s + 2, piece->from, start);
    fmpq_div(s + 1, s + 1, s + 2);
    fmpq_one(s);
    fmpq_sub(s + 2, s + 1, s);
    polynomial_part(continued, last->above, s, s + 1);
    polynomial_part(continued + 1, last->below, s, s + 1);
    fmpq_poly_scalar_mul_fmpq(continued, continued, s + 2);
    polynomials_make_monic(continued);
    bool same = fmpq_poly_equal(continued, f) && fmpq_poly_equal(continued + 1, f + 1);
    if (same) {
        fmpq_zero(s);
        polynomial_part(last->above, last->above, s, s + 1);
        polynomial_part(last->below, last->below, s, s + 1);
        fmpq_poly_scalar_mul_fmpq(last->above, last->above, s + 1);
    }
    polynomials_free(continued, 2);
    rationals_free(s, 3);
    return same;
}

static void add_coordinate(rational_integral *self, const curve_piece *piece, slong c) {
    fmpq_poly_struct *f = polynomials_new(4);
    fmpq_poly_struct *rational = f + 2;
    fmpq *value = rationals_new(3);
    fmpq_sub(value, piece->to, piece->from);
    fmpq_mul_fmpz(value, value, piece->times);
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
    integral_list *list = self->logarithms + c;
    if (!fmpq_poly_is_zero(f)) {
        if (list->count == 0 || !fmpq_equal(self->last_ends + c, piece->from) ||
            !join(list->at + list->count - 1, self->starts + c, piece, f)) {
            (void)integral_list_add(list, f, f + 1);
            fmpq_set(self->starts + c, piece->from);
        }
        fmpq_set(self->last_ends + c, piece->to);
    }
    rationals_free(value, 3);
    polynomials_free(f, 4);
}

static kn_status add_piece(void *context, const curve_piece *piece, kn_error *error) {
    TRY(refuse_poles(piece, error));
    for (slong c = 0; c < piece->curve->dimension; c++) {
        add_coordinate(context, piece, c);
    }
    return KN_OK;
}

/* Of an integrand and its mirror image takes the one with the lesser denominator; or their mean. */
static void orient(integral *term) {
    fmpq_poly_struct *f = polynomials_new(4);
    fmpq_poly_struct *mirrored = f + 2;
    fmpq_poly_set(f, term->above);
    fmpq_poly_set(f + 1, term->below);
    for (int k = 0; k < 2; k++) {
        polynomial_part(mirrored + k, f + k, term->ends[1].lower, term->ends[0].lower);
    }
    polynomials_make_monic(f);
    polynomials_make_monic(mirrored);
    int order = fmpq_poly_cmp(mirrored + 1, f + 1);
    if (order == 0) {
        fmpq_poly_add(f, f, mirrored);
        fmpq_poly_scalar_div_si(f, f, 2);
    }
    fmpq_poly_swap(term->above, order < 0 ? mirrored : f);
    fmpq_poly_swap(term->below, order < 0 ? mirrored + 1 : f + 1);
    polynomials_free(f, 4);
}

static int by_denominator(const void *a, const void *b) {
    return fmpq_poly_cmp(((const integral *)a)->below, ((const integral *)b)->below);
}

static void gather(integral_list *gathered, integral_list *list) {
    for (slong i = 0; i < list->count; i++) {
        orient(list->at + i);
    }
    if (list->count > 1) {
        qsort(list->at, (size_t)list->count, sizeof(integral), by_denominator);
    }
    for (slong i = 0; i < list->count; i++) {
        integral *term = list->at + i;
        if (i + 1 < list->count && by_denominator(term, term + 1) == 0) {
            fmpq_poly_add(term[1].above, term[1].above, term->above);
        } else if (!fmpq_poly_is_zero(term->above)) {
            (void)integral_list_add(gathered, term->above, term->below);
        }
    }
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
    rational_integral self = {answer->values, allocate(dimension, sizeof(integral_list)),
                              rationals_new(dimension), rationals_new(dimension)};
    computation job;
    exact_computation(&job, mode);
    kn_status status = visit_pieces(curve, interval, add_piece, &self, &job, error);
    for (slong c = 0; c < dimension; c++) {
        integral_list gathered = {0};
        if (status == KN_OK) {
            gather(&gathered, self.logarithms + c);
            status = answer_add_integrals(answer, c, &gathered, mode, &job, error);
        }
        integral_list_clear(&gathered);
        integral_list_clear(self.logarithms + c);
    }
    flint_free(self.logarithms);
    rationals_free(self.starts, dimension);
    rationals_free(self.last_ends, dimension);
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
