/* A surface or a volume with one parameter fixed. */
#include "operation/pieces.h"

typedef struct {
    const fmpq *value;
    knot_side side;
} cut;

static kn_status slice_curve(net *result, const net *curve, const void *arguments,
                             kn_error *error) {
    const cut *where = arguments;
    TRY(net_init(result, curve, 1, error));
    return add_value(result, 0, curve, where->value, where->side, 1, error);
}

static kn_status slice(operation_answer *answer, const operation_request *request,
                       const operation_mode *mode, kn_error *error) {
    cut where = {request->arguments[ARG_VALUE].at, mode->side};
    TRY(spline_map(&answer->made, request->spline, request_axes(request), slice_curve, &where,
                   &mode->ar, mode->bounds, error));
    const kn_spline *made = answer->made.spline;
    bool is_pole = made->weights != NULL;
    for (slong i = 0; is_pole && i < spline_point_count(made); i++) {
        is_pole = fmpq_is_zero(made->weights + i);
    }
    return is_pole ? FAIL(error, KN_UNDEFINED, "the denominator is 0 wherever %c = %s",
                          AXIS_LETTERS[request_integer(request, ARG_ALONG)],
                          excerpt_of_rational(where.value).text)
                   : KN_OK;
}

static const command_option options[] = {
    {"value", "X", "the value of that parameter", false}, ALONG_OPTION, {0}};

const operation slice_operation = {
    .command = {OPERATION_COMMAND("slice", "arith side"),
                .summary = "fix one parameter of a surface or a volume",
                .details = "Prints a spline file with one axis fewer: a curve of a surface, or a "
                           "surface of a volume.",
                .examples = "knotary slice examples/saddle.json --along u --value 1/3",
                .options = options},
    .required = ARG(ALONG) | ARG(VALUE),
    .traits = IS_LINEAR | NEEDS_SEVERAL_AXES,
    .answer = slice,
    .grading = AS_REFINEMENT,
    .hard = HARD_AT_KNOTS,
};
