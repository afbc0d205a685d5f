/* s(a + b - x), on the same domain [a, b]. */
#include "number/memory.h"
#include "operation/operation.h"

static kn_status reverse_curve(net *result, const net *curve, const void *request,
                               kn_error *error) {
    (void)request;
    const axis *a = curve->axis;
    axis_data shape = axis_data_of(a);
    slong count = shape.knot_count;
    fmpq *knots = rationals_new(count);
    for (slong i = 0; i < count; i++) {
        fmpq_add(knots + i, axis_start(a), axis_end(a));
        fmpq_sub(knots + i, knots + i, shape.knots + count - 1 - i);
    }
    shape.knots = knots;
    kn_status status = rationals_round(knots, count, "the knot", &curve->job->ar, error);
    status = status == KN_OK ? net_init_on(result, curve, shape, error) : status;
    for (slong i = 0; status == KN_OK && i < a->points; i++) {
        net_copy(result, axis_point_of(result->axis, i), curve,
                 axis_point_of(a, a->functions - 1 - i));
    }
    rationals_free(knots, count);
    return status;
}

static kn_status reverse(operation_answer *answer, const operation_request *request,
                         const operation_mode *mode, kn_error *error) {
    return answer_along(answer, request, reverse_curve, mode, error);
}

static const command_option options[] = {ALONG_OPTION, {0}};

const operation reverse_operation = {
    .command = {OPERATION_COMMAND("reverse", "arith"), .summary = "run the parameter backwards",
                .details = "Prints a spline file of s(a + b - x), on the same domain [a, b].",
                .examples = "knotary reverse examples/cubic.json", .options = options},
    .optional = ARG(ALONG),
    .traits = IS_LINEAR | TAKES_BASIS,
    .answer = reverse,
    .grading = AS_REVERSAL,
};
