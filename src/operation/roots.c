/* Where a scalar spline has a value. At a jump it has its limit from the right, as in evaluation.
 */
#include "operation/algebraic.h"

typedef struct {
    operation_answer *answer;
    const operation_mode *mode;
    const fmpq *level; /* NULL for 0 */
    slong count;
    fmpq_poly_t difference;
    root_list roots;
    algebraic x;
} root_search;

static kn_status add_roots(void *context, const curve_piece *piece, kn_error *error) {
    root_search *self = context;
    fmpq_poly_zero(self->difference);
    if (self->level != NULL) {
        fmpq_poly_scalar_mul_fmpq(self->difference, piece->denominator, self->level);
    }
    fmpq_poly_sub(self->difference, piece->numerators, self->difference);
    if (fmpq_poly_is_zero(self->difference)) {
        return FAIL(error, KN_UNDEFINED, "the spline is %s on the whole span [%s, %s]",
                    self->level != NULL ? excerpt_of_rational(self->level).text : "0",
                    excerpt_of_rational(piece->from).text, excerpt_of_rational(piece->to).text);
    }
    root_list_clear(&self->roots);
    TRY(unit_roots(&self->roots, self->difference, piece->job, error));
    root_list_minimise(&self->roots);
    for (slong i = 0; i < self->roots.count; i++) {
        if (piece->holds_end || !fmpq_is_one(self->roots.at[i].lower)) {
            algebraic_set_parameter(&self->x, self->roots.at + i, piece);
            answer_take_algebraic(self->answer, self->count++, &self->x, false, self->mode);
        }
    }
    return KN_OK;
}

static kn_status roots(operation_answer *answer, const operation_request *request,
                       const operation_mode *mode, kn_error *error) {
    const axis *a = request->spline->axis;
    TRY(answer_init(answer, count_spans(a) * a->degree, 1, mode, error));
    root_search self = {answer, mode, .level = request->arguments[ARG_LEVEL].at};
    fmpq_poly_init(self.difference);
    algebraic_init(&self.x);
    computation job;
    exact_computation(&job, mode);
    kn_status status = visit_pieces(request->spline, NULL, add_roots, &self, &job, error);
    answer->count = self.count; /* the rest are 0, and hold no memory */
    text_add(&answer->remark, self.count == 0 ? "there are no roots" : "");
    fmpq_poly_clear(self.difference);
    root_list_clear(&self.roots);
    algebraic_clear(&self.x);
    return status;
}

static const command_option options[] = {
    {"level", "Y", "the value to look for (default: 0)", false}, {0}};

const operation roots_operation = {
    .command = {OPERATION_COMMAND("roots", ""), .summary = "find where a scalar spline has a value",
                .details =
                    "Prints each root once, ascending; those of a periodic spline, over one "
                    "period. If the\n"
                    "spline has that value on a whole span, names the span and exits with 1.",
                .examples = "knotary roots examples/operations/wave.json --level 1/2",
                .options = options},
    .optional = ARG(LEVEL),
    .traits = NEEDS_CURVE | NEEDS_SCALAR,
    .answer = roots,
    .grading = AS_ROOTS,
    .hard = HARD_NEARLY_LOWER | HARD_LEVEL_AT_KNOT,
};
