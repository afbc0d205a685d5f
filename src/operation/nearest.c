/* The point of a curve that is nearest to a given one: the least of |A - q W|^2 / W^2. */
#include "operation/minimum.h"

typedef struct {
    const fmpq *point;
    minimum least;
} nearest_search;

static kn_status add_piece(void *context, const curve_piece *piece, kn_error *error) {
    nearest_search *self = context;
    fmpq_poly_struct *sum = polynomials_new(2);
    fmpq_poly_struct *term = sum + 1;
    for (slong c = 0; c < piece->curve->dimension; c++) {
        fmpq_poly_scalar_mul_fmpq(term, piece->denominator, self->point + c);
        fmpq_poly_sub(term, piece->numerators + c, term);
        fmpq_poly_addmul(sum, term, term);
    }
    kn_status status = minimum_add(&self->least, piece, sum, 2, error);
    polynomials_free(sum, 2);
    return status;
}

static kn_status conclude(operation_answer *answer, minimum *least, const operation_mode *mode,
                          kn_error *error) {
    answer_take_algebraic(answer, 0, least->at, false, mode);
    answer_take_algebraic(answer, 1, &least->value, true, mode);
    if (least->places == 1) {
        return KN_OK;
    }
    excerpt first = algebraic_excerpt(least->at);
    excerpt distance = excerpt_of_rational(answer->values + 1);
    if (least->places == 0) {
        return FAIL(error, KN_UNDEFINED,
                    "no point is nearest: the distance falls towards %s, but the curve jumps away "
                    "at x = %s",
                    distance.text, first.text);
    }
    return FAIL(error, KN_UNDEFINED,
                "several points are nearest, at the distance %s; two are at x = %s and x = %s",
                distance.text, first.text, algebraic_excerpt(least->at + 1).text);
}

static kn_status nearest(operation_answer *answer, const operation_request *request,
                         const operation_mode *mode, kn_error *error) {
    const argument_list *point = request->arguments + ARG_POINT;
    if (point->count != request->spline->dimension) {
        return FAIL(error, KN_INVALID, "the point has %ld coordinate%s, but the curve has %ld",
                    point->count, point->count == 1 ? "" : "s", request->spline->dimension);
    }
    TRY(answer_init(answer, 1, 2, mode, error));
    nearest_search self = {.point = point->at};
    minimum_init(&self.least);
    computation job;
    exact_computation(&job, mode);
    kn_status status = visit_pieces(request->spline, NULL, add_piece, &self, &job, error);
    if (status == KN_OK && self.least.found) {
        status = conclude(answer, &self.least, mode, error);
    }
    minimum_clear(&self.least);
    return status;
}

static const command_option options[] = {{"point", "X,Y,...", "the point to come near", false},
                                         {0}};

const operation nearest_operation = {
    .command = {OPERATION_COMMAND("nearest", ""),
                .summary = "find the point of a curve that is nearest to a point",
                .details = "Prints its parameter, and then the distance. If several parameters are "
                           "nearest, names two\n"
                           "and exits with 1.",
                .examples = "knotary nearest examples/cubic.json --point 2,2", .options = options},
    .required = ARG(POINT),
    .traits = NEEDS_CURVE,
    .answer = nearest,
    .grading = AS_NEAREST,
    .hard = HARD_NEARLY_LOWER,
};
