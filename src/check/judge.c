#include "check/judge.h"

kn_status judge_init(judge *self, const kn_spline *spline, const query *ask, number_format format,
                     const limits *bounds, kn_error *error) {
    *self = (judge){NULL, spline, *ask, format,
                    gamma_bound(spline_roundings(spline), unit_roundoff(format))};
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
    if (a->mark == b->mark && (a->unverified == DOUBT_NONE) != (b->unverified == DOUBT_NONE)) {
        return b->unverified == DOUBT_NONE;
    }
    return a->mark != b->mark ? a->mark > b->mark : a->normwise > b->normwise;
}

/* One result on its way to a verdict. */
typedef struct {
    const judge *by;
    const true_value *value;
    slong column; /* -1 for a basis function that is not alive */
    const true_number *number;
    wide error;
    wide normwise;  /* M, with the allowance for weights of 1 if that is needed */
    wide tolerance; /* of the grade that it earns */
} graded;

static bool is_small_beside(wide tolerance, wide size) {
    return wide_at_most(tolerance, wide_times(size, SMALL_PART));
}

static wide largest_value(const true_value *value) {
    wide largest = {0};
    for (slong c = 0; c < value->width; c++) {
        largest = wide_max(largest, wide_abs(value->numbers[c].value));
    }
    return largest;
}

static wide largest_on_span(const judge *self) {
    const wide *reach = truth_reach(self->source);
    wide largest = {0};
    for (slong c = 0; c < query_width(self->spline, &self->ask); c++) {
        largest = wide_max(largest, reach[c]);
    }
    return largest;
}

bool judge_would_lend(const judge *self, wide tolerance) {
    return tolerance.part == 0 || largest_on_span(self).part == 0 ||
           is_small_beside(tolerance, largest_on_span(self));
}

/* What a derivative that is 0 on its whole span is small beside: the largest coefficient, over the
 * width of the functions that are alive, once for each order. */
static wide natural_size(const graded *one) {
    const kn_spline *spline = one->by->spline;
    const slong *spans = one->value->spans;
    wide size = wide_of(one->by->ask.basis);
    for (slong n = 0; !one->by->ask.basis && n < local_count(spline); n++) {
        slong indices[MAX_AXES];
        local_indices(indices, spline, n);
        slong point = alive_point(spline, spans, indices);
        if (point >= 0) {
            const fmpq *coefficient = spline->points + point * spline->dimension + one->column;
            size = wide_max(size, wide_abs(wide_from_rational(coefficient)));
        }
    }
    for (int a = 0; a < spline->axes; a++) {
        const axis *along = spline->axis + a;
        wide width = wide_sub(wide_from_rational(axis_knot(along, spans[a] + along->degree + 1)),
                              wide_from_rational(axis_knot(along, spans[a] - along->degree)));
        for (slong k = 0; k < one->by->ask.derivative[a]; k++) {
            size = wide_div(size, width);
        }
    }
    return size;
}

static bool is_well_below_value(wide tolerance, const graded *one) {
    return !wide_at_most(wide_times(wide_abs(one->number->value), OWN_PART), tolerance);
}

static doubt doubt_of(const graded *one) {
    truth *source = one->by->source;
    if (judge_is_coarse(one->by) && is_small_beside(one->error, largest_value(one->value))) {
        return DOUBT_NONE;
    }
    if (!isfinite(one->tolerance.part)) {
        return truth_ruin(source) != DOUBT_NONE ? truth_ruin(source) : DOUBT_TOLERANCE;
    }
    bool means_something =
        one->column < 0 || is_well_below_value(one->tolerance, one) ||
        is_small_beside(one->tolerance, largest_value(one->value)) ||
        is_small_beside(one->tolerance, largest_on_span(one->by)) ||
        (one->number->value.part == 0 && truth_reach(source)[one->column].part == 0 &&
         is_small_beside(one->error, natural_size(one)));
    return means_something ? DOUBT_NONE : DOUBT_TOLERANCE;
}

static kn_status find_scale(wide *size, const graded *one, scale_kind kind, kn_error *error) {
    *size = wide_of(kind == SCALE_UNIT_WEIGHTS ? 0 : smallest_normal(one->by->format));
    return one->column < 0 ? KN_OK : truth_scale(size, one->by->source, kind, one->column, error);
}

/* Whether the error is within factor * size, which is then the tolerance. */
static bool meets(graded *one, double factor, wide size) {
    one->tolerance = size.part == 0 ? size : wide_times(size, factor);
    return wide_at_most(one->error, one->tolerance);
}

/* Of a finite result that is not the correctly rounded one. As |value| <= S <= M, few need S. */
static kn_status find_grade(grade *mark, graded *one, kn_error *error) {
    double gamma = one->by->gamma;
    wide size;
    *mark = GRADE_COMPONENTWISE;
    if (meets(one, gamma, wide_abs(one->number->value))) {
        return KN_OK;
    }
    if (meets(one, gamma, one->normwise)) {
        TRY(find_scale(&size, one, SCALE_COMPONENTWISE, error));
        if (isfinite(size.part) && meets(one, gamma, size)) {
            return KN_OK;
        }
    } else {
        TRY(find_scale(&size, one, SCALE_UNIT_WEIGHTS, error));
        one->normwise = meets(one, gamma, size) ? size : one->normwise;
    }
    *mark = meets(one, gamma, one->normwise)                                  ? GRADE_NORMWISE
            : meets(one, sqrt(unit_roundoff(one->by->format)), one->normwise) ? GRADE_INACCURATE
                                                                              : GRADE_WRONG;
    return KN_OK;
}

static kn_status grade_number(verdict *found, graded *one, kn_error *error) {
    number_format format = one->by->format;
    TRY(find_scale(&one->normwise, one, SCALE_NORMWISE, error));
    found->mark = found->result == found->rounded ? GRADE_ROUNDED : GRADE_WRONG;
    if (!isfinite(found->result)) {
        found->ulps = found->normwise = found->mark == GRADE_ROUNDED ? 0 : (double)INFINITY;
        return KN_OK;
    }
    one->error = true_error(one->number, found->result);
    if (found->mark != GRADE_ROUNDED) {
        TRY(find_grade(&found->mark, one, error));
    }
    if (one->error.part != 0) {
        found->ulps = wide_double(wide_div(one->error, wide_ulp(one->number->value, format)));
        found->normwise =
            wide_double(wide_div(one->error, wide_times(one->normwise, unit_roundoff(format))));
    }
    return KN_OK;
}

/* A limit in ulps, or correct rounding, leaves no doubt. */
static void apply_mark(verdict *found, graded *one, pass_mark required) {
    found->passes =
        required.by_ulps ? found->ulps <= required.max_ulp : found->mark <= required.lowest;
    bool strict = pass_mark_is_strict(required);
    if (!isfinite(found->result) && found->mark != GRADE_ROUNDED) {
        bool may_divide_by_zero =
            !isfinite(one->normwise.part) && truth_ruin(one->by->source) == DOUBT_DENOMINATOR;
        found->passes = !strict && may_divide_by_zero;
        found->unverified = found->passes ? DOUBT_NOT_FINITE : DOUBT_NONE;
    } else if (found->passes && !required.by_ulps && found->mark != GRADE_ROUNDED) {
        found->unverified = found->mark == GRADE_WRONG ? DOUBT_TOLERANCE : doubt_of(one);
        bool small = is_small_beside(judge_is_coarse(one->by) ? one->error : one->tolerance,
                                     largest_value(one->value));
        found->loosest = small ? wide_of(0) : one->tolerance;
    }
    wide allowed = strict ? one->tolerance : wide_times(one->normwise, one->by->gamma);
    found->telling = found->rounded != 0 && is_well_below_value(allowed, one);
}

static void add_to_row(verdict *row, const verdict *number) {
    verdict all = *row;
    if (number->coordinate == 0 || verdict_is_worse(number, row)) {
        *row = *number;
    }
    row->telling = all.telling || number->telling;
    row->unverified = row->passes ? FLINT_MAX(all.unverified, number->unverified) : DOUBT_NONE;
    row->most_ulps = FLINT_MAX(all.most_ulps, number->ulps);
    row->loosest = wide_max(all.loosest, number->loosest);
}

kn_status judge_row(verdict *worst, const judge *self, const result_row *row, pass_mark required,
                    kn_error *error) {
    static const true_number not_alive = {0};
    true_value value;
    TRY(truth_at(&value, self->source, &row->at, error));
    *worst = (verdict){.passes = true};
    for (slong c = 0; c < judge_row_width(self); c++) {
        graded one = {self, &value, .column = judge_column(self, &value, row, c)};
        one.number = one.column >= 0 ? value.numbers + one.column : &not_alive;
        verdict found = {
            .coordinate = c, .result = row->results[c], .rounded = one.number->rounded};
        TRY(grade_number(&found, &one, error));
        apply_mark(&found, &one, required);
        add_to_row(worst, &found);
    }
    return KN_OK;
}

kn_status judge_tolerances(double *bounds, const judge *self, const parameter *at,
                           kn_error *error) {
    true_value value;
    TRY(truth_at(&value, self->source, at, error));
    for (slong c = 0; c < value.width; c++) {
        graded one = {self, &value, c, .number = value.numbers + c};
        TRY(truth_tolerance(bounds + c, self->source, c, error));
        one.tolerance = wide_of(bounds[c]);
        one.error = judge_is_coarse(self) ? one.tolerance : one.error;
        bounds[c] = doubt_of(&one) == DOUBT_NONE ? bounds[c] : (double)INFINITY;
    }
    return KN_OK;
}
