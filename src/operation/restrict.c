/* The part of a spline over an interval, clamped. */
#include "number/memory.h"
#include "operation/respace.h"

/* The knots of the domain, period after period, that lie strictly between the ends. */
static kn_status add_inner_knots(number_list *knots, const axis *a, const fmpq *ends, fmpq_t x,
                                 fmpq_t shift, number_budget *budget, kn_error *error) {
    for (slong i = axis_knots_below(a, x, true);; i++) {
        if (a->periodic && i > a->functions) {
            i -= a->points;
            fmpq_add(shift, shift, axis_end(a));
            fmpq_sub(shift, shift, axis_start(a));
        }
        fmpq_add(x, a->knots + i, shift);
        if (fmpq_cmp(x, ends + 1) >= 0) {
            return KN_OK;
        }
        TRY(number_list_add(knots, x, 1, budget, error));
    }
}

static kn_status choose_knots(number_list *knots, const net *curve, const fmpq *ends, fmpq *scratch,
                              fmpz *periods, kn_error *error) {
    const axis *a = curve->axis;
    if (fmpq_cmp(ends, ends + 1) >= 0) {
        return FAIL(error, KN_INVALID, "the interval from %s to %s must ascend",
                    excerpt_of_rational(ends).text, excerpt_of_rational(ends + 1).text);
    }
    split_periods(scratch, periods + 1, a, ends + 1);
    split_periods(scratch, periods, a, ends);
    fmpq_sub(scratch + 1, ends, scratch);
    fmpz_sub(periods, periods + 1, periods);
    TRY(limit_check(curve->job->bounds, LIMIT_COUNT,
                    saturating_product(fmpz_fits_si(periods) ? fmpz_get_si(periods) : WORD_MAX,
                                       a->points * (curve->width + 1)),
                    "the count of numbers in the result", error));
    number_budget budget = {.bounds = curve->job->bounds};
    TRY(number_list_add(knots, ends, a->degree + 1, &budget, error));
    TRY(add_inner_knots(knots, a, ends, scratch, scratch + 1, &budget, error));
    return number_list_add(knots, ends + 1, a->degree + 1, &budget, error);
}

static kn_status restrict_curve(net *result, const net *curve, const void *request,
                                kn_error *error) {
    const fmpq *ends = ((const operation_request *)request)->arguments[ARG_INTERVAL].at;
    number_list knots = {0};
    fmpq *scratch = rationals_new(2);
    fmpz *periods = _fmpz_vec_init(2);
    kn_status status = choose_knots(&knots, curve, ends, scratch, periods, error);
    axis_data shape = {.degree = curve->axis->degree, .knots = knots.at, .knot_count = knots.count};
    status = status == KN_OK ? respace(result, curve, shape, error) : status;
    number_list_free(&knots);
    rationals_free(scratch, 2);
    _fmpz_vec_clear(periods, 2);
    return status;
}

static kn_status restricted(operation_answer *answer, const operation_request *request,
                            const operation_mode *mode, kn_error *error) {
    fmpq interval[2];
    TRY(request_interval(interval, request, error));
    return answer_along(answer, request, restrict_curve, mode, error);
}

static const command_option options[] = {
    {"interval", "A:B", "the part to keep; if periodic, it may lie anywhere", false},
    ALONG_OPTION,
    {0}};

const operation restrict_operation = {
    .command = {OPERATION_COMMAND("restrict", "arith"), .summary = "keep the part over an interval",
                .details =
                    "Prints a spline file of the same function on [A, B], clamped at both ends.",
                .examples = "knotary restrict examples/cubic.json --interval 1/4:1/2",
                .options = options},
    .required = ARG(INTERVAL),
    .optional = ARG(ALONG),
    .traits = IS_LINEAR | KEEPS_FUNCTION | TAKES_BASIS,
    .answer = restricted,
    .grading = AS_REFINEMENT,
    .hard = HARD_AT_KNOTS,
};
