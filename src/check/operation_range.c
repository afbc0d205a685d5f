/* Requests on which a sound program may break down, because its format is too small for them. */
#include "check/operation_trial.h"
#include "number/memory.h"

/* A matrix is singular to working precision if so many roundings of each entry can make it so. */
#define SINGULAR_ROUNDINGS 16

/* Knots that are computed, and so many roundings apart, may come out as one. */
#define MERGING_ROUNDINGS 8

static bool is_held(const operation_answer *answer, number_format format) {
    kn_spline *rounded = NULL;
    bool held = answer->made.spline == NULL ||
                spline_read_as(&rounded, answer->made.spline, format, NULL) == KN_OK;
    spline_free(rounded);
    for (slong i = 0; held && i < answer->count; i++) {
        held = isfinite(round_binary(answer->values + i, format));
    }
    return held;
}

/* The knots of an even degree lie between the sites, and those of a period are continued by sums.
 */
static bool has_merging_knots(const axis *space, number_format format) {
    double reach = fmax(fabs(nearest_double(space->knots)),
                        fabs(nearest_double(space->knots + axis_knot_count(space) - 1)));
    fmpq *x = rationals_new(1);
    bool rounded = false;
    bool crowded = false;
    for (slong i = 1; i < axis_knot_count(space); i++) {
        fmpq_set(x, space->knots + i);
        rounded |= !round_rational(x, format) || !fmpq_equal(x, space->knots + i);
        fmpq_sub(x, space->knots + i, space->knots + i - 1);
        crowded |= !fmpq_is_zero(x) &&
                   nearest_double(x) <= MERGING_ROUNDINGS * unit_roundoff(format) * reach;
    }
    rationals_free(x, 1);
    return rounded && crowded;
}

/* 1 and -1 in turn from the left. The last site of a period is its first, so if the count is even
 * two neighbours are alike: they are those at the widest gap. */
static fmpq *alternating_values(const argument_list *sites, bool periodic) {
    slong count = sites->count;
    slong *rank = allocate(count, sizeof(slong));
    double *sorted = allocate(count, sizeof(double));
    for (slong i = 0; i < count; i++) {
        for (slong j = 0; j < count; j++) {
            rank[i] += fmpq_cmp(sites->at + j, sites->at + i) < 0;
        }
        sorted[rank[i]] = nearest_double(sites->at + i);
    }
    slong widest = 1;
    for (slong k = 2; k < count; k++) {
        widest = sorted[k] - sorted[k - 1] > sorted[widest] - sorted[widest - 1] ? k : widest;
    }
    fmpq *values = rationals_new(count);
    for (slong i = 0; i < count; i++) {
        slong turns = rank[i] + (periodic && count % 2 == 0 && rank[i] >= widest);
        fmpq_set_si(values + i, turns % 2 == 0 ? 1 : -1, 1);
    }
    flint_free(rank);
    flint_free(sorted);
    return values;
}

/* The rows of a collocation matrix sum to 1, and the signs of its inverse alternate. So its
 * condition number is the largest point of the spline through alternating values; with end
 * conditions, a period or more sites than points, that is a lower bound. */
static bool is_singular(const operation_request *request, bool periodic, const operation_mode *mode,
                        number_format format) {
    operation_request probe = *request;
    slong count = request->arguments[ARG_SITES].count;
    probe.arguments[ARG_VALUES] =
        (argument_list){alternating_values(request->arguments + ARG_SITES, periodic), count, 1};
    for (argument_kind end = ARG_LEFT; end <= ARG_RIGHT; end++) {
        const argument_list *given = request->arguments + end;
        slong rows = given->count > 0 ? given->count / given->width : 0;
        probe.arguments[end] =
            (argument_list){rows > 0 ? rationals_new(2 * rows) : NULL, 2 * rows, 2};
        for (slong i = 0; i < rows; i++) {
            fmpq_set(probe.arguments[end].at + 2 * i, given->at + i * given->width);
        }
    }
    operation_answer answer;
    bool singular =
        operation_apply(&answer, &probe, mode, NULL) == KN_OK &&
        largest_coordinate(answer.made.spline, 0) * SINGULAR_ROUNDINGS * unit_roundoff(format) >= 1;
    answer_clear(&answer);
    rationals_free(probe.arguments[ARG_VALUES].at, count);
    for (argument_kind end = ARG_LEFT; end <= ARG_RIGHT; end++) {
        rationals_free(probe.arguments[end].at, probe.arguments[end].count);
    }
    return singular;
}

/* The equation for a derivative of order k has terms up to (2p/h)^k, h being the span at its end.
 */
static bool has_overflowing_end(const operation_request *request, const axis *space,
                                number_format format) {
    bool overflows = false;
    for (argument_kind end = ARG_LEFT; end <= ARG_RIGHT; end++) {
        const fmpq *span = space->knots + (end == ARG_LEFT ? space->degree : space->functions - 1);
        double factor =
            2 * (double)space->degree / (nearest_double(span + 1) - nearest_double(span));
        argument_list rows = end_conditions(request, end);
        for (slong i = 0; i < rows.count; i += rows.width) {
            overflows |= pow(factor, (double)whole_value(rows.at + i)) > facts_of(format).largest;
        }
        rationals_free(rows.at, rows.count);
    }
    return overflows;
}

static const char *excuse_for_fit(const operation_request *request, const axis *space,
                                  const operation_mode *mode, number_format format) {
    if (has_merging_knots(space, format) || is_singular(request, space->periodic, mode, format)) {
        return "the equations are singular to working precision";
    }
    return has_overflowing_end(request, space, format) ? "an end condition overflows" : NULL;
}

const char *excuse_for_breakdown(const operation_request *request, number_format format,
                                 const limits *bounds) {
    operation_mode mode = {.round.format = FORMAT_F64, .bounds = bounds};
    operation_answer answer;
    const char *excuse = NULL;
    if (operation_apply(&answer, request, &mode, NULL) == KN_OK) {
        if (!is_held(&answer, format)) {
            excuse =
                "the true answer overflows, or rounding merges its knots or wipes out a weight";
        } else if (request->spline == NULL && answer.made.spline != NULL) {
            excuse = excuse_for_fit(request, answer.made.spline->axis, &mode, format);
        }
    }
    answer_clear(&answer);
    return excuse;
}
