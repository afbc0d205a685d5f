#include "operation/insert.h"

#include "evaluate/evaluator.h"
#include "number/memory.h"
#include "operation/operation.h"
#include "tchebycheff/refine.h"

kn_status answer_refinement(operation_answer *answer, const kn_spline *spline,
                            const refinement along[MAX_AXES], const operation_mode *mode,
                            kn_error *error) {
    *answer = (operation_answer){0};
    if (!spline_has_weight_functions(spline)) {
        return spline_refine(&answer->made, spline, along, &mode->ar, mode->bounds, error);
    }
    settings given = {.round = mode->round,
                      .arith_given = mode->ar.kind != ARITH_EXACT || mode->exact_points};
    rounding target = rounding_as_set(spline, &given);
    answer->inexact_points = rounding_is_set(target);
    if (!answer->inexact_points) {
        return tchebycheff_refine(&answer->made, spline, along, &mode->ar, mode->bounds, error);
    }
    kn_error cause;
    kn_status status = tchebycheff_refine_rounded(&answer->made.spline, spline, along, target,
                                                  mode->bounds, &cause);
    if (status != KN_OK && (answer->made.spline == NULL || rounding_is_set(mode->round))) {
        return FAIL(error, status, "%s", cause.message);
    }
    text_add(&answer->remark, status == KN_OK ? "" : cause.message);
    return KN_OK;
}

static kn_status insert(operation_answer *answer, const operation_request *request,
                        const operation_mode *mode, kn_error *error) {
    const argument_list *given = request->arguments + ARG_KNOT;
    slong count = saturating_product(given->count, request_integer(request, ARG_TIMES));
    TRY(limit_check(mode->bounds, LIMIT_COUNT, count, "the count of new knots", error));
    fmpq *knots = allocate(count, sizeof(fmpq));
    for (slong i = 0; i < count; i++) {
        knots[i] = given->at[i % given->count]; /* borrowed */
    }
    refinement along[MAX_AXES] = {0};
    along[request_integer(request, ARG_ALONG)] = (refinement){.knots = knots, .count = count};
    kn_status status = answer_refinement(answer, request->spline, along, mode, error);
    flint_free(knots);
    return status;
}

static kn_status bezier(operation_answer *answer, const operation_request *request,
                        const operation_mode *mode, kn_error *error) {
    refinement along[MAX_AXES];
    for (unsigned a = 0; a < MAX_AXES; a++) {
        along[a] = (refinement){.bezier = (request_axes(request) >> a & 1U) != 0};
    }
    return answer_refinement(answer, request->spline, along, mode, error);
}

enum { REFINES = IS_LINEAR | KEEPS_FUNCTION | TAKES_BASIS | TAKES_WEIGHT_FUNCTIONS };

const operation insert_operation = {
    .command.name = "insert",
    .required = ARG(KNOT),
    .optional = ARG(TIMES) | ARG(ALONG),
    .traits = REFINES,
    .answer = insert,
    .grading = AS_REFINEMENT,
    .hard = HARD_AT_KNOTS | HARD_MULTIPLICITY,
};

static const command_option options[] = {EVERY_AXIS_OPTION, {0}};

const operation bezier_operation = {
    .command = {OPERATION_COMMAND("bezier", "arith"), .summary = "make every span a Bezier segment",
                .details = "Prints a spline file of the same function: clamped, with each inner "
                           "knot as often as\n"
                           "the degree. A periodic spline is cut open at the start of its period.",
                .examples = "knotary bezier examples/cubic.json", .options = options},
    .optional = ARG(ALONG),
    .traits = REFINES | TAKES_ALL_AXES,
    .answer = bezier,
    .grading = AS_REFINEMENT,
};
