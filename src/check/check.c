#include "check/check.h"

#include "number/memory.h"
#include "number/parse.h"
#include "check/attribute.h"
#include "check/spool.h"

enum { SHOWN_DIGITS = 21 };

struct checker {
    check_result result;
    judge sound;
    judge from_left; /* started on demand */
    bool beyond_single;
    /* Causes depend on the whole table, so failing rows wait for its end: each is a `finding`, the
     * length and text of its exact parameter, and its results. */
    spool failures;
    text exact_text;
    fmpq *exact_at;
};

kn_status checker_new(checker **result, const kn_spline *spline, const check_options *options,
                      kn_error *error) {
    checker *self = allocate(1, sizeof *self);
    self->exact_at = rationals_new(MAX_AXES);
    self->result = (check_result){
        .options = *options, .axes = spline->axes, .columns = spline->axis[1].points};
    kn_status status =
        judge_init(&self->sound, spline, &options->ask, options->format, &options->bounds, error);
    if (status != KN_OK) {
        checker_free(self);
        self = NULL;
    }
    *result = self;
    return status;
}

void check_result_clear(check_result *result) {
    for (int i = 0; i < result->group_count; i++) {
        finding_clear(&result->groups[i].worst);
    }
    for (int i = 0; i < result->worst_count; i++) {
        finding_clear(result->worst + i);
    }
    result->group_count = result->worst_count = 0;
}

void checker_free(checker *self) {
    if (self == NULL) {
        return;
    }
    check_result_clear(&self->result);
    judge_clear(&self->sound);
    judge_clear(&self->from_left);
    spool_clear(&self->failures);
    text_free(&self->exact_text);
    rationals_free(self->exact_at, MAX_AXES);
    flint_free(self);
}

static bool is_at_knot(checker *self, const parameter *at) {
    const kn_spline *spline = self->sound.spline;
    bool at_knot = false;
    for (int a = 0; a < spline->axes; a++) {
        fmpq *x = self->exact_at + a;
        if (at->exact != NULL) {
            fmpq_set(x, at->exact + a);
        } else {
            rational_from_double(x, at->value[a]);
        }
        slong span = 0;
        (void)axis_locate(&span, x, spline->axis + a, SIDE_RIGHT, OUTSIDE_SUM, NULL);
        at_knot = at_knot || fmpq_equal(x, axis_knot(spline->axis + a, span)) || span == NO_SPAN;
    }
    return at_knot;
}

/* Which limit a knot gets is a convention, unless the user has named one. So a failing row there is
 * graded against the limit from the left if it passes as that, or is far nearer to it. */
static bool is_limit_from_left(verdict *found, checker *self, const result_row *row) {
    const check_options *options = &self->result.options;
    if (options->side_given || !is_at_knot(self, &row->at)) {
        return false;
    }
    if (self->from_left.source == NULL) {
        query ask = options->ask;
        ask.side = SIDE_LEFT;
        if (judge_init(&self->from_left, self->sound.spline, &ask, options->format,
                       &options->bounds, NULL) != KN_OK) {
            return false;
        }
    }
    verdict left;
    bool nearer = judge_row(&left, &self->from_left, row, options->required, NULL) == KN_OK &&
                  (left.passes || left.normwise < found->normwise / 8);
    *found = nearer ? left : *found;
    return nearer;
}

static void note_exact_parameter(finding *row, checker *self, const fmpq *exact) {
    text_reset(&self->exact_text);
    for (int a = 0; exact != NULL && a < self->result.axes; a++) {
        text_add(&self->exact_text, a > 0 ? ":" : "");
        print_rational(&self->exact_text, exact + a);
        row->exact_at = self->exact_text.data;
    }
}

static void keep_if_among_worst(check_result *result, const finding *row) {
    int place = result->worst_count;
    if (place == WORST_ROWS) {
        finding_clear(result->worst + --place);
    } else {
        result->worst_count++;
    }
    for (; place > 0 && verdict_is_worse(&row->found, &result->worst[place - 1].found); place--) {
        result->worst[place] = result->worst[place - 1];
    }
    result->worst[place] = finding_copy(row);
}

static kn_status keep_failure(checker *self, const finding *row, const double *results,
                              kn_error *error) {
    kn_status status = spool_write(&self->failures, row, sizeof *row, error);
    if (status == KN_OK) {
        status = spool_write(&self->failures, &self->exact_text.length, sizeof(slong), error);
    }
    if (status == KN_OK) {
        status = spool_write(&self->failures, text_string(&self->exact_text),
                             (size_t)self->exact_text.length, error);
    }
    size_t size = (size_t)judge_row_width(&self->sound) * sizeof(double);
    return status != KN_OK ? status : spool_write(&self->failures, results, size, error);
}

kn_status checker_add(verdict *found, checker *self, const result_row *row, kn_error *error) {
    check_result *result = &self->result;
    finding seen = {.line = row->line,
                    .at = {row->at.value[0], row->at.value[1]},
                    .point = row->point,
                    .side = result->options.ask.side};
    kn_status status = judge_row(&seen.found, &self->sound, row, result->options.required, error);
    if (status != KN_OK) {
        return status;
    }
    if (!seen.found.passes && is_limit_from_left(&seen.found, self, row)) {
        seen.side = SIDE_LEFT;
        result->left_limits += seen.found.passes;
    }
    if (found != NULL) {
        *found = seen.found;
    }
    for (slong c = 0; c < judge_row_width(&self->sound); c++) {
        self->beyond_single |=
            isfinite(row->results[c]) && (double)(float)row->results[c] != row->results[c];
    }
    result->count++;
    result->failed += !seen.found.passes;
    result->grade_counts[seen.found.mark]++;
    result->worst_grade = FLINT_MAX(result->worst_grade, seen.found.mark);
    result->most_ulps = FLINT_MAX(result->most_ulps, seen.found.most_ulps);
    result->most_normwise = FLINT_MAX(result->most_normwise, seen.found.normwise);
    bool notable = seen.found.mark != GRADE_ROUNDED || !seen.found.passes;
    bool among_worst =
        notable && (result->worst_count < WORST_ROWS ||
                    verdict_is_worse(&seen.found, &result->worst[WORST_ROWS - 1].found));
    if (among_worst || !seen.found.passes) {
        note_exact_parameter(&seen, self, row->at.exact);
    }
    if (among_worst) {
        keep_if_among_worst(result, &seen);
    }
    return seen.found.passes ? KN_OK : keep_failure(self, &seen, row->results, error);
}

slong checker_left_limits(const checker *self) {
    return self->result.left_limits;
}

const judge *checker_judge(const checker *self) {
    return &self->sound;
}

static result_row row_of(checker *self, const finding *seen, const double *results) {
    result_row row = {seen->line, {{seen->at[0], seen->at[1]}, NULL}, seen->point, results};
    if (seen->exact_at != NULL) {
        (void)parse_parameter(self->exact_at, self->result.axes, seen->exact_at,
                              strlen(seen->exact_at), FORMAT_WRITTEN, &no_limits, NULL);
        row.at.exact = self->exact_at;
    }
    return row;
}

static kn_status recall_failure(finding *seen, double *results, checker *self, kn_error *error) {
    slong length = 0;
    kn_status status = spool_read(seen, &self->failures, sizeof *seen, error);
    if (status == KN_OK) {
        status = spool_read(&length, &self->failures, sizeof length, error);
    }
    if (status == KN_OK && length > 0) {
        text_add_char(text_reset(&self->exact_text), ' ', length);
        seen->exact_at = self->exact_text.data;
        status = spool_read(seen->exact_at, &self->failures, (size_t)length, error);
    }
    size_t size = (size_t)judge_row_width(&self->sound) * sizeof(double);
    return status != KN_OK ? status : spool_read(results, &self->failures, size, error);
}

static kn_status name_causes(checker *self, kn_error *error) {
    check_result *result = &self->result;
    const check_options *options = &result->options;
    const judge *judges[] = {&self->sound, &self->from_left};
    diagnostician *doctors[2] = {NULL, NULL};
    for (int i = 0; i < 2 && judges[i]->source != NULL; i++) {
        doctors[i] =
            diagnostician_new(judges[i], &result->traits, options->required, &options->bounds);
    }
    cause_set conventions = options->side_given ? 0 : EITHER_LIMIT;
    double *results = allocate(judge_row_width(&self->sound), sizeof(double));
    cause_tally tally = {0};
    kn_status status = KN_OK;
    for (slong i = 0; status == KN_OK && i < result->failed; i++) {
        finding seen;
        status = recall_failure(&seen, results, self, error);
        if (status == KN_OK) {
            result_row row = row_of(self, &seen, results);
            cause_set causes =
                diagnose_row(doctors[seen.side != options->ask.side], &row, &seen.found);
            cause_tally_add(&tally, causes & ~conventions, &seen);
        }
    }
    result->group_count = cause_tally_settle(result->groups, &tally, &result->traits);
    flint_free(results);
    diagnostician_free(doctors[0]);
    diagnostician_free(doctors[1]);
    return status;
}

static kn_status add_true_digits(checker *self, finding *seen, kn_error *error) {
    const judge *by = seen->side == self->sound.ask.side ? &self->sound : &self->from_left;
    result_row row = row_of(self, seen, NULL);
    true_value value;
    text digits = {0};
    kn_status status = truth_at(&value, by->source, &row.at, error);
    slong column = status == KN_OK ? judge_column(by, &value, &row, seen->found.coordinate) : -1;
    if (column >= 0) {
        status = truth_digits(&digits, by->source, column, SHOWN_DIGITS, error);
    }
    seen->true_digits = string_copy(column >= 0 ? text_string(&digits) : "0");
    text_free(&digits);
    return status;
}

kn_status checker_finish(check_result *result, checker *self, const table_traits *printed,
                         kn_error *error) {
    check_result *own = &self->result;
    own->traits = printed != NULL ? *printed : (table_traits){.beyond_single = self->beyond_single};
    own->passes = own->count > 0 && own->failed == 0;
    double u = unit_roundoff(own->options.format);
    own->allowed_normwise = gamma_bound(truth_roundings(self->sound.source), u) / u;
    kn_status status = KN_OK;
    if (own->count == 0) {
        status = FAIL(error, KN_INVALID, "the table is empty: it has no rows to check");
    } else if (own->failed > 0) {
        status = name_causes(self, error);
    }
    for (int i = 0; status == KN_OK && i < own->group_count; i++) {
        status = add_true_digits(self, &own->groups[i].worst, error);
    }
    for (int i = 0; status == KN_OK && i < own->worst_count; i++) {
        status = add_true_digits(self, own->worst + i, error);
    }
    *result = *own;
    own->group_count = own->worst_count = 0;
    return status;
}
