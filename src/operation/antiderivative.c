#include "operation/antiderivative.h"

#include "number/memory.h"

/* Q_0 = 0, and Q_(i+1) = Q_i + (t_(i+p+1) - t_i)/(p + 1) P_i. */
kn_status running_sums(net *result, const net *curve, kn_error *error) {
    const axis *a = curve->axis;
    slong count = axis_knot_count(a) + 2;
    fmpq *knots = allocate(count, sizeof(fmpq));
    for (slong i = 0; i < count; i++) {
        knots[i] = *axis_knot(a, i - 1); /* borrowed */
    }
    kn_status status = net_init_on(
        result, curve, (axis_data){.degree = a->degree + 1, .knots = knots, .knot_count = count},
        error);
    flint_free(knots);
    fmpq *width = rationals_new(2);
    fmpq_set_si(width + 1, a->degree + 1, 1);
    stage sums = stage_begin(curve->job, "control points", a->functions);
    sums.grows = true;
    for (slong i = 0; status == KN_OK && i < a->functions; i++) {
        fmpq_sub(width, a->knots + i + a->degree + 1, a->knots + i);
        net_copy(result, i + 1, result, i);
        net_add(result, i + 1, curve, axis_point_of(a, i), width, width + 1);
        status = stage_step(&sums, i + 1, error);
    }
    rationals_free(width, 2);
    return status;
}

kn_spline without_equal_weights(const kn_spline *spline) {
    kn_spline view = *spline;
    bool equal = view.weights != NULL && !fmpq_is_zero(view.weights);
    for (slong i = 1; equal && i < spline_point_count(spline); i++) {
        equal = fmpq_equal(view.weights, view.weights + i);
    }
    view.weights = equal ? NULL : view.weights;
    return view;
}

static kn_status integrate_curve(net *result, const net *curve, const void *unused,
                                 kn_error *error) {
    (void)unused;
    net constant;
    TRY(running_sums(result, curve, error));
    TRY(net_init(&constant, curve, 1, error));
    kn_status status =
        add_value(&constant, 0, result, axis_start(curve->axis), SIDE_RIGHT, -1, error);
    fmpq_t one;
    fmpq_init(one);
    fmpq_one(one);
    for (slong i = 0; i < result->rows; i++) {
        net_add(result, i, &constant, 0, one, NULL);
    }
    fmpq_clear(one);
    net_clear(&constant);
    return status;
}

static kn_status antiderivative(operation_answer *answer, const operation_request *request,
                                const operation_mode *mode, kn_error *error) {
    kn_spline plain = without_equal_weights(request->spline);
    if (plain.weights != NULL) {
        return FAIL(error, KN_INVALID,
                    "with weights the antiderivative has logarithms, and so is no spline; "
                    "`integrate` gives its values");
    }
    return spline_map(&answer->made, &plain, request_axes(request), integrate_curve, NULL,
                      &mode->ar, mode->bounds, error);
}

static const command_option options[] = {ALONG_OPTION, {0}};

const operation antiderivative_operation = {
    .command = {OPERATION_COMMAND("antiderivative", "arith"),
                .summary = "form the antiderivative as a spline",
                .details = "Prints a spline file of the antiderivative that is 0 at the left end. "
                           "That of a periodic\n"
                           "spline covers one period.",
                .examples = "knotary antiderivative examples/cubic.json", .options = options},
    .optional = ARG(ALONG),
    .traits = IS_LINEAR | NEEDS_NO_WEIGHTS,
    .answer = antiderivative,
    .grading = AS_ANTIDERIVATIVE,
};
