/* The same function at a lower degree: each knot occurs as many times less. */
#include "operation/reduction.h"

static kn_status lowered_shape(axis_data *shape, const net *curve, const operation_request *request,
                               kn_error *error) {
    slong by = request_integer(request, ARG_BY);
    slong p = curve->axis->degree;
    if (by > p) {
        return FAIL(error, KN_UNDEFINED, "the degree is %ld, which cannot fall by %ld", p, by);
    }
    return axis_regraded(shape, curve->axis, p - by, -by, WORD_MAX, curve->job->bounds, error);
}

static kn_status check_span(fmpq_poly_struct *columns, const net *curve, slong span, slong most,
                            bool quotient, kn_error *error) {
    TRY(span_polynomials(columns, curve, span, error));
    slong degree = piece_degree(columns, curve->width, quotient);
    const fmpq *t = curve->axis->knots + span;
    return degree <= most
               ? KN_OK
               : FAIL(error, KN_UNDEFINED, "on [%s, %s] the degree is truly %ld, not %ld",
                      excerpt_of_rational(t).text, excerpt_of_rational(t + 1).text, degree, most);
}

static kn_status refute_lowering(const net *curve, bool quotient, const operation_request *request,
                                 kn_error *error) {
    const axis *a = curve->axis;
    slong most = a->degree - request_integer(request, ARG_BY);
    fmpq_poly_struct *columns = polynomials_new(curve->width);
    stage spans = stage_begin(curve->job, "spans", a->functions - a->degree);
    kn_status status = KN_OK;
    for (slong span = a->degree; status == KN_OK && span < a->functions; span++) {
        status = span_is_empty(a, span) ? KN_OK
                                        : check_span(columns, curve, span, most, quotient, error);
        status = status == KN_OK ? stage_step(&spans, span + 1 - a->degree, error) : status;
    }
    polynomials_free(columns, curve->width);
    return status;
}

static kn_status lower(operation_answer *answer, const operation_request *request,
                       const operation_mode *mode, kn_error *error) {
    return answer_reduction(answer, &(reduction){lowered_shape, refute_lowering}, request, mode,
                            error);
}

static const command_option options[] = {
    {"by", "N", "how many degrees (default: 1)", false}, EVERY_AXIS_OPTION, {0}};

extern const operation elevate_operation;

const operation lower_operation = {
    .command = {OPERATION_COMMAND("lower", "arith"),
                .summary = "lower the degree, if that changes nothing",
                .details = "Prints a spline file of exactly the same function. If there is none, "
                           "names a span that\n"
                           "needs the degree, and exits with 1.",
                .examples = "knotary lower examples/arc_elevated.json --by 1", .options = options},
    .optional = ARG(BY) | ARG(ALONG),
    .traits = IS_LINEAR | KEEPS_FUNCTION | TAKES_ALL_AXES,
    .answer = lower,
    .grading = AS_REDUCTION,
    .undoes = &elevate_operation,
};
