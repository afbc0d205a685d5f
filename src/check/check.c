#include "check/check.h"

#include "check/attribute.h"
#include "check/sieve.h"
#include "check/spool.h"
#include "number/memory.h"
#include "number/parse.h"

enum { SHOWN_DIGITS = 21 };

/* Sound programs err by this many u M, so at a root one may return 0. */
#define USUAL_ERROR 2

struct checker {
    check_result result;
    referee grading;
    slong width;        /* of a row */
    roll_call *entries; /* of a basis */
    bool beyond_single;
    bool telling;    /* some row is */
    slong vouching;  /* rows that are verified, near their true value, and not 0 */
    bool any_result; /* is not 0 */
    /* Until then, rows with no correct digit: those that are 0, and those that are only normwise.
     */
    doubt_group zeroed;
    doubt_group dwarfed;
    /* Causes depend on the whole table, so failing rows wait for its end: each is a `finding`, the
     * length and text of its exact parameter, and its results. */
    spool failures;
    bool traits_known; /* then they need not wait */
    double *recalled;
    diagnostician *doctors[SIDE_KINDS];
    cause_tally tally;
    sieve block;
    verdict last; /* of the last row of a block that the judge saw */
    text exact_text;
    fmpq *exact_at;
};

kn_status checker_new(checker **result, const kn_spline *spline, const check_options *options,
                      kn_error *error) {
    checker *self = allocate(1, sizeof *self);
    self->result = (check_result){.options = *options, .axes = spline->axes};
    for (int a = 0; a < MAX_AXES; a++) {
        self->result.points[a] = spline->axis[a].points;
    }
    kn_status status = referee_init(&self->grading, spline, options, error);
    self->width = judge_row_width(&self->grading.sound);
    self->entries = options->ask.basis && status == KN_OK ? roll_call_new(&self->grading) : NULL;
    self->recalled = allocate(self->width, sizeof(double));
    self->exact_at = rationals_new(MAX_AXES);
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
    for (int i = 0; i < DOUBT_KINDS; i++) {
        finding_clear(&result->doubts[i].first);
    }
    result->group_count = result->worst_count = 0;
}

void checker_free(checker *self) {
    if (self == NULL) {
        return;
    }
    check_result_clear(&self->result);
    finding_clear(&self->zeroed.first);
    finding_clear(&self->dwarfed.first);
    diagnostician_free(self->doctors[SIDE_RIGHT]);
    diagnostician_free(self->doctors[SIDE_LEFT]);
    roll_call_free(self->entries);
    referee_clear(&self->grading);
    spool_clear(&self->failures);
    flint_free(self->recalled);
    flint_free(self->block.values);
    cause_tally_clear(&self->tally);
    text_free(&self->exact_text);
    rationals_free(self->exact_at, MAX_AXES);
    flint_free(self);
}

/* Valid until the next call. */
static const finding *with_exact_parameter(finding *seen, checker *self, const fmpq *exact) {
    text_reset(&self->exact_text);
    for (int a = 0; exact != NULL && a < self->result.axes; a++) {
        text_add(&self->exact_text, a > 0 ? ":" : "");
        print_rational(&self->exact_text, exact + a);
        seen->exact_at = self->exact_text.data;
    }
    return seen;
}

static void keep_among_worst(check_result *result, const finding *row) {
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
    const text *exact = &self->exact_text;
    TRY(spool_write(&self->failures, row, sizeof *row, error));
    TRY(spool_write(&self->failures, &exact->length, sizeof(slong), error));
    TRY(spool_write(&self->failures, text_string(exact), (size_t)exact->length, error));
    return spool_write(&self->failures, results, (size_t)self->width * sizeof(double), error);
}

static kn_status recall_failure(finding *seen, checker *self, kn_error *error) {
    slong length = 0;
    TRY(spool_read(seen, &self->failures, sizeof *seen, error));
    TRY(spool_read(&length, &self->failures, sizeof length, error));
    if (length > 0) {
        text_add_char(text_reset(&self->exact_text), ' ', length);
        seen->exact_at = self->exact_text.data;
        TRY(spool_read(seen->exact_at, &self->failures, (size_t)length, error));
    }
    return spool_read(self->recalled, &self->failures, (size_t)self->width * sizeof(double), error);
}

static void add_doubt(doubt_group *group, finding *seen, checker *self, const result_row *row) {
    if (group->count++ == 0) {
        group->first = finding_copy(with_exact_parameter(seen, self, row->at.exact));
    }
}

static bool is_beyond_single(double x) {
    return isfinite(x) && round_double(x, FORMAT_F32) != x;
}

static void count_row(checker *self, finding *seen, piece_kind piece, const result_row *row) {
    check_result *result = &self->result;
    const verdict *found = &seen->found;
    for (slong c = 0; c < self->width; c++) {
        self->beyond_single |= is_beyond_single(row->results[c]);
        self->any_result |= row->results[c] != 0;
    }
    self->telling |= found->telling;
    self->vouching +=
        found->unverified == DOUBT_NONE && found->rounded != 0 && found->loosest.part == 0;
    result->count++;
    result->failed += !found->passes;
    result->pieces[piece] += found->passes;
    result->grade_counts[found->mark]++;
    result->worst_grade = FLINT_MAX(result->worst_grade, found->mark);
    result->most_ulps = FLINT_MAX(result->most_ulps, found->most_ulps);
    result->most_normwise = FLINT_MAX(result->most_normwise, found->normwise);
    if (found->unverified != DOUBT_NONE) {
        add_doubt(result->doubts + found->unverified, seen, self, row);
    } else if (!self->telling && found->passes && found->rounded != 0 &&
               fabs(found->result - found->rounded) > SMALL_PART * fabs(found->rounded)) {
        if (found->mark > GRADE_COMPONENTWISE) {
            add_doubt(&self->dwarfed, seen, self, row);
        }
        if (!self->any_result) {
            add_doubt(&self->zeroed, seen, self, row);
        }
    }
}

static const judge *judge_of(const checker *self, const finding *seen) {
    const referee *both = &self->grading;
    return seen->side == both->sound.ask.side ? &both->sound : &both->from_left;
}

static void diagnose(checker *self, const finding *seen, const result_row *row) {
    const check_options *options = &self->result.options;
    diagnostician **doctor = self->doctors + seen->side;
    if (*doctor == NULL) {
        *doctor = diagnostician_new(judge_of(self, seen), &self->result.traits, options->required,
                                    &options->bounds);
    }
    cause_set conventions = options->side_given ? 0 : EITHER_LIMIT;
    cause_tally_add(&self->tally, diagnose_row(*doctor, row, &seen->found) & ~conventions, seen);
}

kn_status checker_add(verdict *found, checker *self, const result_row *row, kn_error *error) {
    check_result *result = &self->result;
    finding seen = {.line = row->line, .point = row->point};
    memcpy(seen.at, row->at.value, sizeof seen.at);
    piece_kind piece;
    TRY(referee_row(&seen.found, &piece, &self->grading, row, error));
    seen.side = piece == PIECE_LEFT ? SIDE_LEFT : result->options.ask.side;
    if (found != NULL) {
        *found = seen.found;
    }
    if (self->entries != NULL) {
        TRY(roll_call_see(self->entries, row, error));
    }
    count_row(self, &seen, piece, row);
    /* No command would give the expected value of a row that has drifted across a knot. */
    bool notable =
        (seen.found.mark != GRADE_ROUNDED || !seen.found.passes) && piece != PIECE_WRAPPED;
    if (notable && (result->worst_count < WORST_ROWS ||
                    verdict_is_worse(&seen.found, &result->worst[WORST_ROWS - 1].found))) {
        keep_among_worst(result, with_exact_parameter(&seen, self, row->at.exact));
    }
    if (seen.found.passes) {
        return KN_OK;
    }
    if (self->traits_known) {
        diagnose(self, &seen, row);
        return KN_OK;
    }
    return keep_failure(self, with_exact_parameter(&seen, self, row->at.exact), row->results,
                        error);
}

static kn_status add_block(checker *self, const double *given, const size_t *points,
                           const double *results, slong count, kn_error *error) {
    check_result *result = &self->result;
    slong axes = result->axes;
    double at[SIEVE_ROWS * MAX_AXES];
    for (slong i = 0; i < count * axes; i++) {
        at[i] = round_double(given[i], result->options.inputs);
    }
    if (points == NULL) {
        sieve_load(&self->block, at, results, count);
    }
    for (slong i = 0; i < count; i++) {
        /* Failing rows come in runs. */
        bool sieving = points == NULL && self->telling && self->any_result && self->last.passes;
        i = sieving ? sieve_rows(result, &self->block, i) : i;
        if (i == count) {
            break;
        }
        result_row row = {.line = result->count + 1, .results = results + i * self->width};
        for (int a = 0; a < axes; a++) {
            row.at.value[a] = round_double(given[i * axes + a], result->options.inputs);
        }
        if (points != NULL && points[i] >= (size_t)spline_point_count(self->block.by->spline)) {
            return FAIL(error, KN_INVALID, "row %ld: there is no point %zu", row.line, points[i]);
        }
        if (points != NULL) {
            row.point = (slong)points[i];
        } else {
            truth_offer(self->block.by->source, &row.at, self->block.values + i * self->width,
                        self->block.spans + i * MAX_AXES);
        }
        TRY_AT(checker_add(&self->last, self, &row, error), error, "row %ld", row.line);
    }
    return KN_OK;
}

kn_status checker_add_table(checker *self, const double *at, const size_t *points,
                            const double *results, slong count, kn_error *error) {
    for (slong i = 0; !self->beyond_single && i < count * self->width; i++) {
        self->beyond_single = is_beyond_single(results[i]);
    }
    self->result.traits.beyond_single = self->beyond_single;
    self->traits_known = true;
    self->block.by = &self->grading.sound;
    self->block.values = allocate(FLINT_MIN(count, SIEVE_ROWS) * self->width, sizeof(twofold));
    for (slong done = 0; done < count; done += SIEVE_ROWS) {
        TRY(add_block(self, at + done * self->result.axes, points != NULL ? points + done : NULL,
                      results + done * self->width, FLINT_MIN(SIEVE_ROWS, count - done), error));
    }
    return KN_OK;
}

slong checker_left_limits(const checker *self) {
    return self->result.pieces[PIECE_LEFT];
}

const judge *checker_judge(const checker *self) {
    return &self->grading.sound;
}

static result_row row_of(checker *self, const finding *seen) {
    result_row row = {.line = seen->line, .point = seen->point, .results = self->recalled};
    memcpy(row.at.value, seen->at, sizeof seen->at);
    if (seen->exact_at != NULL) {
        (void)parse_parameter(self->exact_at, self->result.axes, seen->exact_at,
                              strlen(seen->exact_at), FORMAT_WRITTEN, &no_limits, NULL);
        row.at.exact = self->exact_at;
    }
    return row;
}

static kn_status add_true_digits(checker *self, finding *seen, kn_error *error) {
    const judge *by = judge_of(self, seen);
    result_row row = row_of(self, seen);
    true_value value;
    TRY(truth_at(&value, by->source, &row.at, error));
    slong column = judge_column(by, &value, &row, seen->found.coordinate);
    text *digits = text_reset(&self->exact_text);
    if (column >= 0) {
        TRY(truth_digits(digits, by->source, column, SHOWN_DIGITS, error));
    }
    seen->true_digits = string_copy(column >= 0 ? text_string(digits) : "0");
    return KN_OK;
}

/* Rows that are not telling do not make up for those that verify nothing. Nor does anything
 * make up for a row that is spared failure by an excuse which verifies nothing. */
static void settle_verdict(checker *self) {
    check_result *result = &self->result;
    doubt_group *doubts = result->doubts;
    slong doubted = self->dwarfed.count;
    for (int i = 0; i < DOUBT_KINDS; i++) {
        doubted += doubts[i].count;
    }
    self->telling |= judge_is_coarse(&self->grading.sound) && self->vouching > doubted;
    bool one_root = result->count == 1 && self->zeroed.first.found.normwise <= USUAL_ERROR;
    const doubt_group *faint = self->any_result || one_root ? &self->dwarfed : &self->zeroed;
    if (!self->telling && !result->options.required.by_ulps) {
        doubts[DOUBT_FAINT] = (doubt_group){faint->count, finding_copy(&faint->first)};
    }
    for (int i = 0; i < DOUBT_KINDS; i++) {
        result->unverified += doubts[i].count;
    }
    result->passes = result->failed == 0 && (result->unverified == 0 || self->telling) &&
                     doubts[DOUBT_OTHER_PIECE].count + doubts[DOUBT_NOT_FINITE].count == 0;
}

static kn_status conclude(checker *self, kn_error *error) {
    check_result *result = &self->result;
    if (result->count == 0) {
        return FAIL(error, KN_INVALID, "the table is empty: it has no rows to check");
    }
    settle_verdict(self);
    if (self->entries != NULL) {
        roll_call_finish(&result->absent, self->entries);
    }
    for (slong i = 0; !self->traits_known && i < result->failed; i++) {
        finding seen;
        TRY(recall_failure(&seen, self, error));
        result_row row = row_of(self, &seen);
        diagnose(self, &seen, &row);
    }
    result->group_count = cause_tally_settle(result->groups, &self->tally, &result->traits);
    for (int i = 0; i < result->group_count; i++) {
        TRY(add_true_digits(self, &result->groups[i].worst, error));
    }
    for (int i = 0; i < result->worst_count; i++) {
        TRY(add_true_digits(self, result->worst + i, error));
    }
    for (doubt_group *group = result->doubts; group < result->doubts + DOUBT_KINDS; group++) {
        TRY(group->count > 0 ? add_true_digits(self, &group->first, error) : KN_OK);
    }
    return KN_OK;
}

kn_status checker_finish(check_result *result, checker *self, const table_traits *printed,
                         kn_error *error) {
    check_result *own = &self->result;
    own->traits = printed != NULL ? *printed : (table_traits){.beyond_single = self->beyond_single};
    own->allowed_normwise = self->grading.sound.gamma / unit_roundoff(own->options.format);
    kn_status status = conclude(self, error);
    *result = *own;
    *own = (check_result){.count = 0};
    return status;
}
