/* Arc length. On a piece the speed is sqrt(S)/W^2, with S = |A' W - A W'|^2. Writing S = G^2 H,
 * with H square-free and so without real roots, leaves a smooth integrand between the roots of G.
 */
#include "number/memory.h"
#include "operation/quadrature.h"

#include <flint/fmpz_poly_factor.h>

typedef struct {
    fmpq *sum; /* of the parts that are rational */
    integral_list rest;
    fmpq_poly_struct *work;
    root_list cusps;
} measurement;

enum { ABOVE, BELOW, RADICAND, TERM, SPARE, WORK_COUNT };

static void squared_speed(fmpq_poly_struct *w, const curve_piece *piece) {
    fmpq_poly_zero(w + RADICAND);
    fmpq_poly_derivative(w + SPARE, piece->denominator);
    for (slong c = 0; c < piece->curve->dimension; c++) {
        fmpq_poly_derivative(w + TERM, piece->numerators + c);
        fmpq_poly_mul(w + TERM, w + TERM, piece->denominator);
        fmpq_poly_submul(w + TERM, piece->numerators + c, w + SPARE);
        fmpq_poly_addmul(w + RADICAND, w + TERM, w + TERM);
    }
    fmpq_poly_mul(w + BELOW, piece->denominator, piece->denominator);
    charge_polynomial(piece->job, w + RADICAND);
}

/* Moves G out of the radicand. */
static void take_squares(fmpq_poly_struct *w) {
    fmpz_poly_t whole;
    fmpz_poly_factor_t factors;
    fmpz_poly_init(whole);
    fmpz_poly_factor_init(factors);
    fmpq_poly_get_numerator(whole, w + RADICAND);
    fmpz_poly_factor_squarefree(factors, whole);
    fmpq_poly_one(w + ABOVE);
    for (slong i = 0; i < factors->num; i++) {
        fmpq_poly_set_fmpz_poly(w + TERM, factors->p + i);
        fmpq_poly_pow(w + SPARE, w + TERM, (ulong)factors->exp[i] / 2);
        fmpq_poly_mul(w + ABOVE, w + ABOVE, w + SPARE);
    }
    fmpq_poly_mul(w + TERM, w + ABOVE, w + ABOVE);
    fmpq_poly_div(w + RADICAND, w + RADICAND, w + TERM);
    fmpz_poly_clear(whole);
    fmpz_poly_factor_clear(factors);
}

/* Adds the integral if H is a square, the antiderivative is rational, and so are its two values. */
static bool add_exactly(fmpq_t sum, const fmpq_poly_struct *w, const real_root ends[2]) {
    fmpq *values = rationals_new(3);
    fmpq_poly_struct *f = polynomials_new(4);
    algebraic at_end;
    algebraic_init(&at_end);
    fmpq_poly_get_coeff_fmpq(values + 2, w + RADICAND, 0);
    bool exact = w[RADICAND].length == 1 && take_square_root(values + 2);
    if (exact) {
        fmpq_poly_scalar_mul_fmpq(f, w + ABOVE, values + 2);
        fmpq_poly_set(f + 1, w + BELOW);
        hermite_reduce(f + 2, f);
        exact = fmpq_poly_is_zero(f);
    }
    for (int i = 0; exact && i < 2; i++) {
        algebraic_set(&at_end, ends + i, f + 2, f + 3);
        exact = algebraic_is_rational(values + i, &at_end);
    }
    if (exact) {
        fmpq_sub(values, values + 1, values);
        fmpq_abs(values, values);
        fmpq_add(sum, sum, values);
    }
    algebraic_clear(&at_end);
    polynomials_free(f, 4);
    rationals_free(values, 3);
    return exact;
}

static kn_status add_piece(void *context, const curve_piece *piece, kn_error *error) {
    measurement *self = context;
    fmpq_poly_struct *w = self->work;
    TRY(refuse_poles(piece, error));
    squared_speed(w, piece);
    if (fmpq_poly_is_zero(w + RADICAND)) {
        return KN_OK;
    }
    take_squares(w);
    fmpq_poly_scalar_mul_fmpz(w + ABOVE, w + ABOVE, piece->times);
    polynomial_with_ends(w + TERM, w + ABOVE);
    root_list_clear(&self->cusps);
    TRY(unit_roots(&self->cusps, w + TERM, piece->job, error));
    for (const real_root *ends = self->cusps.at; ends + 1 < self->cusps.at + self->cusps.count;
         ends++) {
        if (!add_exactly(self->sum, w, ends)) {
            integral *term = integral_list_add(&self->rest, w + ABOVE, w + BELOW);
            fmpq_poly_set(term->radicand, w + RADICAND);
            root_set(term->ends, ends);
            root_set(term->ends + 1, ends + 1);
        }
    }
    return KN_OK;
}

static kn_status length(operation_answer *answer, const operation_request *request,
                        const operation_mode *mode, kn_error *error) {
    fmpq interval[2];
    TRY(request_interval(interval, request, error));
    TRY(answer_init(answer, 1, 1, mode, error));
    measurement self = {.sum = answer->values, .work = polynomials_new(WORK_COUNT)};
    computation job;
    exact_computation(&job, mode);
    kn_status status = visit_pieces(request->spline, interval, add_piece, &self, &job, error);
    status =
        status == KN_OK ? answer_add_integrals(answer, 0, &self.rest, mode, &job, error) : status;
    integral_list_clear(&self.rest);
    root_list_clear(&self.cusps);
    polynomials_free(self.work, WORK_COUNT);
    return status;
}

static const command_option options[] = {
    {"interval", "A:B", "in either order; if periodic, anywhere (default: the domain)", false},
    {0}};

const operation length_operation = {
    .command = {OPERATION_COMMAND("length", ""), .summary = "measure the length of a curve",
                .details = "Prints the Euclidean arc length, to which a jump adds nothing. If the "
                           "interval holds a\n"
                           "pole, names it and exits with 1.",
                .examples = "knotary length examples/arc.json --round 50", .options = options},
    .optional = ARG(INTERVAL),
    .traits = NEEDS_CURVE,
    .answer = length,
    .grading = AS_LENGTH,
    .hard = HARD_AT_KNOTS | HARD_NEARLY_LOWER,
};
