/* The derivative as a spline. */
#include "number/memory.h"
#include "operation/respace.h"

#include <flint/fmpq_mpoly.h>

/* Point i becomes p (P_(i+1) - P_i)/(t_(i+p+1) - t_(i+1)). Where those knots meet, its function is
 * 0, and so is the point. At degree 0 all points are. */
static kn_status derive_curve(net *result, const net *curve, const void *unused, kn_error *error) {
    (void)unused;
    const axis *a = curve->axis;
    slong p = a->degree;
    axis_data shape = axis_data_of(a);
    if (p > 0) {
        shape.degree--;
        shape.points = 0;
        shape.knots += !a->periodic;
        shape.knot_count -= a->periodic ? 0 : 2;
    }
    TRY(net_init_on(result, curve, shape, error));
    fmpq *numbers = rationals_new(3);
    fmpq *width = numbers + 2;
    fmpq_set_si(numbers, -1, 1);
    fmpq_set_si(numbers + 1, p, 1);
    for (slong i = 0; p > 0 && i < result->rows; i++) {
        slong row = axis_point_of(result->axis, i);
        fmpq_sub(width, a->knots + i + p + 1, a->knots + i + 1);
        if (!fmpq_is_zero(width)) {
            net_copy(result, row, curve, axis_point_of(a, i + 1));
            net_add(result, row, curve, axis_point_of(a, i), numbers, NULL);
            net_set(result, row, result, row, numbers + 1, width);
        }
    }
    rationals_free(numbers, 3);
    return KN_OK;
}

static kn_status derive_polynomial(lattice *g, const slong *orders, kn_error *error) {
    for (int a = 0; a < g->spline->axes; a++) {
        for (slong k = FLINT_MIN(orders[a], g->spline->axis[a].degree + 1); k > 0; k--) {
            TRY(lattice_map(g, 1U << (unsigned)a, derive_curve, NULL, error));
        }
    }
    return KN_OK;
}

/* A derivative of A/W of total order k is N_k/W^(k+1), where N_0 = A and N_k = N'_(k-1) W - k
 * N_(k-1) W'. Both have k + 1 times the degree along each axis, and are formed cell by cell. */
typedef struct {
    lattice *g;
    const slong *orders;
    slong lengths[MAX_AXES]; /* the result's degree + 1 */
    axis_data shapes[MAX_AXES];
    slong first[MAX_AXES]; /* the cell's first row along each axis */
    fmpq *widths;          /* of the cell */
    fmpq_mpoly_ctx_t ring;
    fmpq_mpoly_t weight, numerator, slope, term;
} quotient_rule;

static void move_column(quotient_rule *self, fmpq_mpoly_t polynomial, slong c, bool stores) {
    const slong *lengths = self->lengths;
    if (!stores) {
        fmpq_mpoly_zero(polynomial, self->ring);
    }
    for (slong e = 0; e < lengths[0] * lengths[1] * lengths[2]; e++) {
        ulong powers[MAX_AXES];
        slong row = 0;
        slong stride = 1;
        for (slong a = MAX_AXES - 1, rest = e; a >= 0; rest /= lengths[a--]) {
            powers[a] = (ulong)(rest % lengths[a]);
            row += (self->first[a] + rest % lengths[a]) * stride;
            stride *= self->g->along[a].rows;
        }
        fmpq *number = (fmpq *)net_row(&self->g->points, row) + c;
        if (stores) {
            fmpq_mpoly_get_coeff_fmpq_ui(number, polynomial, powers, self->ring);
        } else if (!fmpq_is_zero(number)) {
            fmpq_mpoly_set_coeff_fmpq_ui(polynomial, number, powers, self->ring);
        }
    }
}

static kn_status derive_cell(quotient_rule *self, slong total, kn_error *error) {
    computation *job = &self->g->job;
    slong dimension = self->g->dimension;
    move_column(self, self->weight, dimension, false);
    for (slong c = 0; c < dimension; c++) {
        move_column(self, self->numerator, c, false);
        stage steps = stage_begin(job, NULL, total);
        steps.grows = true;
        for (slong a = 0, k = 0; a < MAX_AXES; a++) {
            for (slong left = self->orders[a]; left > 0; left--) {
                fmpq_mpoly_derivative(self->slope, self->weight, a, self->ring);
                fmpq_mpoly_mul(self->term, self->slope, self->numerator, self->ring);
                fmpq_mpoly_scalar_mul_si(self->term, self->term, ++k, self->ring);
                fmpq_mpoly_derivative(self->slope, self->numerator, a, self->ring);
                fmpq_mpoly_mul(self->numerator, self->slope, self->weight, self->ring);
                fmpq_mpoly_sub(self->numerator, self->numerator, self->term, self->ring);
                fmpq_mpoly_scalar_div_fmpq(self->numerator, self->numerator, self->widths + a,
                                           self->ring);
                const fmpz_mpoly_struct *whole = self->numerator->zpoly;
                charge_words(job, whole->length * self->weight->zpoly->length,
                             (slong)_fmpz_vec_max_limbs(whole->coeffs, whole->length) / 2);
                TRY(stage_step(&steps, k, error));
            }
        }
        move_column(self, self->numerator, c, true);
    }
    (void)fmpq_mpoly_pow_ui(self->weight, self->weight, (ulong)total + 1, self->ring);
    move_column(self, self->weight, dimension, true);
    return KN_OK;
}

static kn_status derive_cells(quotient_rule *self, int along, slong total, kn_error *error) {
    if (along == self->g->spline->axes) {
        return derive_cell(self, total, error);
    }
    const axis *a = self->g->spline->axis + along;
    stage spans = stage_begin(&self->g->job, along == 0 ? "spans" : NULL, a->functions - a->degree);
    self->first[along] = 0;
    for (slong span = a->degree; span < a->functions; span++) {
        if (!span_is_empty(a, span)) {
            fmpq_sub(self->widths + along, a->knots + span + 1, a->knots + span);
            TRY(derive_cells(self, along + 1, total, error));
            self->first[along] += self->lengths[along];
        }
        TRY(stage_step(&spans, span + 1 - a->degree, error));
    }
    return KN_OK;
}

static kn_status assemble(net *result, const net *powers, const void *arguments, kn_error *error) {
    const quotient_rule *self = arguments;
    return respace_powers(result, powers, self->g->spline->axis + powers->along,
                          self->shapes[powers->along], error);
}

static kn_status apply_quotient_rule(quotient_rule *self, kn_error *error) {
    const kn_spline *spline = self->g->spline;
    slong total = self->orders[0] + self->orders[1] + self->orders[2];
    TRY(limit_check(self->g->job.bounds, LIMIT_DEGREE, total, "the order of the derivative",
                    error));
    for (int a = 0; a < spline->axes; a++) {
        slong p = spline->axis[a].degree;
        self->lengths[a] = (total + 1) * p + 1;
        TRY(axis_regraded(self->shapes + a, spline->axis + a, (total + 1) * p,
                          total * p + self->orders[a], self->lengths[a], self->g->job.bounds,
                          error));
    }
    TRY(lattice_map(self->g, all_axes(spline), powers_of, self->lengths, error));
    TRY(derive_cells(self, 0, total, error));
    TRY(lattice_map(self->g, all_axes(spline), assemble, self, error));
    lattice_weigh(self->g, true);
    return KN_OK;
}

static kn_status derive_rational(lattice *g, const slong *orders, kn_error *error) {
    quotient_rule self = {g, orders, {1, 1, 1}, .widths = rationals_new(MAX_AXES)};
    fmpq_mpoly_struct *const polynomials[] = {self.weight, self.numerator, self.slope, self.term,
                                              NULL};
    fmpq_mpoly_ctx_init(self.ring, MAX_AXES, ORD_LEX);
    for (int i = 0; polynomials[i] != NULL; i++) {
        fmpq_mpoly_init(polynomials[i], self.ring);
    }
    g->job.advice = "take values of the derivative from `eval --derivative`";
    kn_status status = apply_quotient_rule(&self, error);
    for (int i = 0; polynomials[i] != NULL; i++) {
        fmpq_mpoly_clear(polynomials[i], self.ring);
    }
    for (int a = 0; a < MAX_AXES; a++) {
        axis_data_free(self.shapes + a);
    }
    fmpq_mpoly_ctx_clear(self.ring);
    rationals_free(self.widths, MAX_AXES);
    return status;
}

static kn_status derive(operation_answer *answer, const operation_request *request,
                        const operation_mode *mode, kn_error *error) {
    slong orders[MAX_AXES];
    TRY(request_orders(orders, request, 1, error));
    if (orders[0] + orders[1] + orders[2] == 0) {
        return spline_map(&answer->made, request->spline, 0, NULL, NULL, &mode->ar, mode->bounds,
                          error);
    }
    bool rational = request->spline->weights != NULL;
    if (rational && mode->ar.kind != ARITH_EXACT) {
        return FAIL(error, KN_INVALID,
                    "with weights, derive is not linear, so it takes --round but no --arith");
    }
    lattice g;
    lattice_load(&g, request->spline, &mode->ar, mode->bounds);
    kn_status status = (rational ? derive_rational : derive_polynomial)(&g, orders, error);
    status = status == KN_OK ? lattice_finish(&answer->made, &g, error) : status;
    lattice_clear(&g);
    return status;
}

static const command_option options[] = {
    {"derivative", "K", "the order (default: 1); without --along, K:L or K:L:M", false},
    ALONG_OPTION,
    {0}};

const operation derive_operation = {
    .command = {OPERATION_COMMAND("derive", "arith"), .summary = "form the derivative as a spline",
                .details = "Prints a spline file. With weights, the derivative of order K is "
                           "rational, and has K + 1\n"
                           "times the degree.",
                .examples = "knotary derive examples/cubic.json --derivative 2\n"
                            "knotary derive examples/arc.json",
                .options = options},
    .optional = ARG(DERIVATIVE) | ARG(ALONG),
    .traits = IS_LINEAR | TAKES_ALL_AXES,
    .answer = derive,
    .grading = AS_DERIVATIVE,
};
