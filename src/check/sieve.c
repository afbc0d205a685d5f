#include "check/sieve.h"

/* Between these, the judge's wide numbers round as doubles do, so both find the same error. */
#define LEAST_VALUE 0x1p-800
#define MOST_VALUE 0x1p800

void sieve_load(sieve *self, const double *at, const double *results, slong count) {
    truth_enclose(self->values, self->spans, self->by->source, at, count);
    self->results = results;
    self->count = count;
}

/* The most that a row of each of the two best grades may err by, in units of M, and neither be
 * among the worst rows nor have the largest error. Negative if none may. */
static void find_ceilings(double ceilings[2], const check_result *result) {
    const verdict *last = &result->worst[WORST_ROWS - 1].found;
    pass_mark required = result->options.required;
    double u = unit_roundoff(result->options.format);
    ceilings[GRADE_ROUNDED] = result->most_normwise * u;
    ceilings[GRADE_COMPONENTWISE] =
        result->worst_count < WORST_ROWS || (!required.by_ulps && required.lowest == GRADE_ROUNDED)
            ? -1
        : last->passes && last->mark == GRADE_COMPONENTWISE ? last->normwise * u
                                                            : result->most_normwise * u;
}

/* Whether a number that its own size could not vouch for is componentwise, verified and within the
 * limit, by the bounds of its span. */
static bool is_within_bounds(const sieve *self, slong row, slong c, double size, double error,
                             double limit) {
    const judge *by = self->by;
    scale_bounds bounds = truth_bounds(by->source, self->spans + row * MAX_AXES, c, size);
    double largest = 0;
    for (slong k = 0; k < by->spline->dimension; k++) {
        largest = fmax(largest, fabs(self->values[row * by->spline->dimension + k].high));
    }
    double tolerance = by->gamma * bounds.most;
    return error <= limit * bounds.least_normwise &&
           (error <= by->gamma * size ||
            (error <= by->gamma * bounds.least_componentwise &&
             (tolerance < size * OWN_PART || tolerance < largest * SMALL_PART)));
}

slong sieve_rows(check_result *result, const sieve *self, slong first) {
    number_format format = self->by->format;
    slong width = self->by->spline->dimension;
    double gamma = self->by->gamma;
    double tiny = smallest_normal(format);
    double per_ulp = 1 / (2 * unit_roundoff(format));
    pass_mark required = result->options.required;
    double most_allowed = required.by_ulps ? required.max_ulp : (double)INFINITY;
    double ceilings[2];
    find_ceilings(ceilings, result);
    double most_ulps = result->most_ulps;
    slong inexact_rows = 0;
    slong row = first;
    for (bool plain = !judge_is_coarse(self->by); plain && row < self->count; row += plain) {
        const twofold *balls = self->values + row * width;
        const double *results = self->results + row * width;
        bool inexact = false;
        double ulps = most_ulps;
        for (slong c = 0; plain && c < width; c++) {
            double rounded = 0;
            plain = round_enclosure(&rounded, balls[c], format);
            double size = fabs(enclosed_value(balls[c]));
            double error =
                fabs((results[c] - rounded) - enclosed_excess(balls[c], rounded)) - balls[c].radius;
            inexact |= results[c] != rounded;
            double limit = ceilings[results[c] != rounded] * BOUND_MARGIN;
            double own_ulps = error / binade_of(size > tiny ? size : tiny) * per_ulp;
            ulps = own_ulps > ulps ? own_ulps : ulps;
            /* |value| <= S <= M. */
            plain = plain && limit >= 0 && own_ulps <= most_allowed &&
                    ((size > LEAST_VALUE && size < MOST_VALUE) || size == 0) &&
                    ((error <= limit * size && error <= gamma * size) ||
                     is_within_bounds(self, row, c, size, error, limit));
        }
        most_ulps = plain ? ulps : most_ulps;
        inexact_rows += plain && inexact;
    }
    result->most_ulps = most_ulps;
    result->count += row - first;
    result->pieces[PIECE_OWN] += row - first;
    result->grade_counts[GRADE_COMPONENTWISE] += inexact_rows;
    result->grade_counts[GRADE_ROUNDED] += row - first - inexact_rows;
    return row;
}
