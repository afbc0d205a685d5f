#include "check/judge.h"

#include "check/unit_weights.h"

kn_status judge_init(judge *self, const kn_spline *spline, const query *ask, number_format format,
                     const limits *bounds, kn_error *error) {
    *self = (judge){.spline = spline, .ask = *ask, .format = format};
    return truth_new(&self->source, spline, ask, format, bounds, error);
}

void judge_clear(judge *self) {
    truth_free(self->source);
    self->source = NULL;
}

slong judge_column(const judge *self, const true_value *value, const result_row *row,
                   slong coordinate) {
    if (!self->ask.basis) {
        return coordinate;
    }
    for (slong column = 0; column < value->width; column++) {
        if (basis_point(self->spline, value->spans, column) == row->point) {
            return column;
        }
    }
    return -1;
}

bool verdict_is_worse(const verdict *a, const verdict *b) {
    if (a->passes != b->passes) {
        return b->passes;
    }
    return a->mark != b->mark ? a->mark > b->mark : a->normwise > b->normwise;
}

static kn_status grade_number(verdict *found, const judge *self, const true_number *number,
                              slong column, const slong spans[MAX_AXES], kn_error *error) {
    double u = unit_roundoff(self->format);
    slong roundings = truth_roundings(self->source);
    bool rounded = found->result == number->rounded;
    if (isinf(found->result) && rounded) {
        found->mark = GRADE_ROUNDED;
        return KN_OK;
    }
    long double size = isfinite(found->result) ? true_error(number, found->result) : INFINITY;
    /* S is at least the value's own size, so most results need no more than M. */
    bool componentwise = size <= gamma_bound(roundings, u) * fabsl(number->value);
    true_scales all = {.cancellation = 1};
    error_scales scales = {smallest_normal(self->format), smallest_normal(self->format)};
    if (column >= 0) {
        kn_status status = truth_scales(&all, self->source, !rounded && !componentwise, error);
        if (status != KN_OK) {
            return status;
        }
        scales = all.scales[column];
    }
    double gamma = gamma_bound(roundings, u);
    if (size > gamma * scales.normwise) {
        long double wider = unit_weights_scale(self->spline, &self->ask, spans, column);
        scales.normwise = size <= gamma * wider ? wider : scales.normwise;
    }
    found->ulps = (double)(size / ulp_at(number->value, self->format));
    found->normwise = size == 0     ? 0
                      : isinf(size) ? (double)INFINITY
                                    : (double)(size / (u * scales.normwise));
    found->mark = rounded                    ? GRADE_ROUNDED
                  : !isfinite(found->result) ? GRADE_WRONG
                  : componentwise            ? GRADE_COMPONENTWISE
                                             : grade_of_error(size, scales, roundings, u);
    /* So near a pole that rounding can change the denominator's sign, a sound program may return
     * anything, and the bounds, which are of first order, say nothing. */
    if (all.cancellation > 2 && gamma * all.cancellation >= 0.5L) {
        found->mark = FLINT_MIN(found->mark, (grade)GRADE_NORMWISE);
    }
    return KN_OK;
}

kn_status judge_row(verdict *worst, const judge *self, const result_row *row, pass_mark required,
                    kn_error *error) {
    static const true_number not_alive = {0};
    true_value value;
    kn_status status = truth_at(&value, self->source, &row->at, error);
    double most_ulps = 0;
    for (slong c = 0; status == KN_OK && c < judge_row_width(self); c++) {
        slong column = judge_column(self, &value, row, c);
        const true_number *number = column >= 0 ? value.numbers + column : &not_alive;
        verdict found = {.coordinate = c, .result = row->results[c], .rounded = number->rounded};
        status = grade_number(&found, self, number, column, value.spans, error);
        found.passes =
            required.by_ulps ? found.ulps <= required.max_ulp : found.mark <= required.lowest;
        most_ulps = found.ulps > most_ulps ? found.ulps : most_ulps;
        if (c == 0 || verdict_is_worse(&found, worst)) {
            *worst = found;
        }
    }
    worst->most_ulps = most_ulps;
    return status;
}

kn_status judge_tolerances(double *bounds, const judge *self, const parameter *at,
                           kn_error *error) {
    true_value value;
    TRY(truth_at(&value, self->source, at, error));
    for (slong c = 0; c < value.width; c++) {
        TRY(truth_tolerance(bounds + c, self->source, c, error));
    }
    return KN_OK;
}
