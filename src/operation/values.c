/* Evaluation, and the basis with its zeros. */
#include "operation/operation.h"

#include "evaluate/evaluator.h"
#include "number/memory.h"

enum { TRIES = 4 };

/* Where number c of an evaluation goes in its row; -1 for nowhere. */
static slong column_of(const kn_spline *spline, const query *ask, const slong *spans, slong c) {
    return !ask->basis ? c : is_beyond_knots(spans) ? -1 : basis_point(spline, spans, c);
}

/* For weight functions, whose values need not be rational. */
static kn_status take_rounded(operation_answer *answer, slong row, evaluator *values,
                              const operation_request *request, const query *ask,
                              const operation_mode *mode, kn_error *error) {
    const kn_spline *spline = request->spline;
    slong width = query_width(spline, ask);
    slong spans[MAX_AXES];
    results out = {.balls = _arb_vec_init(width), .spans = spans};
    parameters at = {1, .exact = request->arguments[ARG_AT].at + row * spline->axes};
    kn_status status = KN_OK;
    bool settled = false;
    for (int step = 0; status == KN_OK && !settled && step < TRIES; step++) {
        out.bits = (80 + 4 * mode_rounding(mode).digits) << step;
        status = evaluate(&out, values, at, error);
        settled = true;
        for (slong c = 0; status == KN_OK && c < width; c++) {
            slong column = column_of(spline, ask, spans, c);
            settled = settled &&
                      (column < 0 ||
                       answer_take_ball(answer, row * answer->width + column, out.balls + c, mode));
        }
    }
    _arb_vec_clear(out.balls, width);
    TRY(status);
    return settled ? KN_OK
                   : FAIL(error, KN_UNDECIDED,
                          "balls cannot tell how the value at %s rounds, as happens if it is 0; "
                          "use --round f64",
                          place_of(at.exact, spline->axes).text);
}

static kn_status take_rows(operation_answer *answer, evaluator *values,
                           const operation_request *request, const query *ask,
                           const operation_mode *mode, kn_error *error) {
    const kn_spline *spline = request->spline;
    const argument_list *at = request->arguments + ARG_AT;
    slong rows = at->count / spline->axes;
    TRY(answer_init(answer, rows, ask->basis ? spline_point_count(spline) : spline->dimension, mode,
                    error));
    bool irrational = rounding_is_set(
        rounding_as_set(spline, &(settings){.arith_given = mode->ar.kind != ARITH_EXACT}));
    for (slong row = 0; row < rows; row++) {
        if (irrational) {
            TRY(take_rounded(answer, row, values, request, ask, mode, error));
            continue;
        }
        evaluation found;
        TRY(evaluator_at(&found, values, at->at + row * spline->axes, NULL, error));
        for (slong c = 0; c < query_width(spline, ask); c++) {
            slong column = column_of(spline, ask, found.spans, c);
            if (column >= 0) {
                TRY(answer_take(answer, row * answer->width + column, found.values, c, mode,
                                error));
            }
        }
    }
    return KN_OK;
}

static kn_status answer_values(operation_answer *answer, const operation_request *request,
                               const operation_mode *mode, kn_error *error) {
    const kn_spline *spline = request->spline;
    query ask = {
        .side = mode->side, .outside = mode->outside, .basis = request->what->grading == AS_BASIS};
    if (request->arguments[ARG_AT].width != spline->axes) {
        return FAIL(error, KN_INVALID, "\"at\": a parameter of a %s has %d number%s",
                    spline_kinds[spline->axes], spline->axes, spline->axes == 1 ? "" : "s");
    }
    TRY(request_orders(ask.derivative, request, 0, error));
    evaluator *values = NULL;
    TRY(evaluator_new(&values, spline, &ask, NULL, &mode->ar, mode->bounds, error));
    kn_status status = take_rows(answer, values, request, &ask, mode, error);
    evaluator_free(values);
    return status;
}

const operation evaluate_operation = {
    .command.name = "evaluate",
    .required = ARG(AT),
    .optional = ARG(DERIVATIVE),
    .traits = IS_LINEAR | TAKES_WEIGHT_FUNCTIONS,
    .answer = answer_values,
    .grading = AS_VALUES,
    .hard = HARD_AT_KNOTS,
};

const operation basis_operation = {
    .command.name = "basis",
    .required = ARG(AT),
    .optional = ARG(DERIVATIVE),
    .traits = IS_LINEAR | TAKES_WEIGHT_FUNCTIONS | TAKES_BASIS,
    .answer = answer_values,
    .grading = AS_BASIS,
    .hard = HARD_AT_KNOTS,
};
