/* The operations that make a curve from sites and values. */
#include "operation/fit.h"

#include "number/memory.h"
#include "operation/operation.h"
#include "spline/greville.h"

/* The space, with the values as its points. */
static kn_status fit_data(kn_spline **data, const operation_request *request, const limits *bounds,
                          kn_error *error) {
    const argument_list *sites = request->arguments + ARG_SITES;
    const argument_list *values = request->arguments + ARG_VALUES;
    const argument_list *knots = request->arguments + ARG_KNOTS;
    if (values->count != sites->count * values->width) {
        return FAIL(error, KN_INVALID, "there are %ld sites, but %ld values", sites->count,
                    values->count / values->width);
    }
    axis_data a = {
        request_integer(request, ARG_DEGREE), knots->at, knots->count, sites->count, false, NULL};
    fmpq *chosen = NULL;
    if (knots->count == 0) {
        TRY(knots_for_sites(&chosen, &a.knot_count, sites->at, sites->count, a.degree, false,
                            error));
        a.knots = chosen;
    }
    kn_status status =
        spline_new(data, &(spline_data){1, {a}, values->width, values->at, NULL}, bounds, error);
    rationals_free(chosen, a.knot_count);
    return status;
}

kn_status answer_fit_request(operation_answer *answer, const operation_request *request,
                             const operation_mode *mode, bool singular_is_undefined,
                             kn_error *error) {
    kn_spline *data = NULL;
    TRY(fit_data(&data, request, mode->bounds, error));
    fit_problem problem = {.data = data,
                           .sites = {request->arguments[ARG_SITES].at},
                           .outside = mode->outside,
                           .singular_is_undefined = singular_is_undefined};
    kn_status status = answer_fit(answer, &problem, mode, error);
    spline_free(data);
    return status;
}

static kn_status fit(operation_answer *answer, const operation_request *request,
                     const operation_mode *mode, kn_error *error) {
    return answer_fit_request(answer, request, mode, true, error);
}

const operation interpolate_operation = {
    .command.name = "interpolate",
    .required = ARG(SITES) | ARG(VALUES),
    .optional = ARG(DEGREE) | ARG(KNOTS),
    .traits = NEEDS_NO_SPLINE | IS_LINEAR,
    .answer = fit,
    .grading = AS_INTERPOLANT,
    .hard = HARD_UNSORTED_SITES,
};
