/* Degree elevation: each knot occurs as many times more as the degree rises. */
#include "operation/respace.h"

static kn_status elevate_curve(net *result, const net *curve, const void *request,
                               kn_error *error) {
    slong by = request_integer(request, ARG_BY);
    axis_data shape;
    TRY(axis_regraded(&shape, curve->axis, curve->axis->degree + by, by, WORD_MAX,
                      curve->job->bounds, error));
    kn_status status = respace(result, curve, shape, error);
    axis_data_free(&shape);
    return status;
}

static kn_status elevate(operation_answer *answer, const operation_request *request,
                         const operation_mode *mode, kn_error *error) {
    return answer_along(answer, request, elevate_curve, mode, error);
}

static const command_option options[] = {
    {"by", "N", "how many degrees (default: 1)", false}, EVERY_AXIS_OPTION, {0}};

const operation elevate_operation = {
    .command = {OPERATION_COMMAND("elevate", "arith"), .summary = "raise the degree",
                .details =
                    "Prints a spline file of the same function, as smooth at each knot as before.",
                .examples = "knotary elevate examples/arc.json --by 1", .options = options},
    .optional = ARG(BY) | ARG(ALONG),
    .traits = IS_LINEAR | KEEPS_FUNCTION | TAKES_BASIS | TAKES_ALL_AXES,
    .answer = elevate,
    .grading = AS_REFINEMENT,
};
