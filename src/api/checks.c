/* `check` on arrays. */
#include "api/api.h"

#include "check/check_report.h"
#include "check/check_table.h"

/* No machine addresses more. */
#define MOST_BYTES ((uint64_t)1 << 48U)

typedef struct {
    bool basis;
    const double *at;
    const size_t *points; /* of a basis */
    const double *results;
    size_t count;
    /* What is made from them: */
    kn_spline *owned;
    checker *grading;
    check_result result;
} checked_arrays;

static void write_check(report *r, const void *result) {
    report_check(r, result, &(spline_origin){.path = NULL});
}

static kn_status check_arguments(const checked_arrays *self, const kn_spline *spline,
                                 kn_error *error) {
    TRY(require_pointer(spline, "spline", error));
    if (self->count > MOST_BYTES / sizeof(double) / (size_t)(spline->axes + spline->dimension)) {
        return FAIL(error, KN_INVALID, "count is %zu, more rows than memory can hold", self->count);
    }
    if (self->count == 0) {
        return KN_OK;
    }
    TRY(require_pointer(self->at, "at", error));
    TRY(require_pointer(self->results, "results", error));
    return self->basis ? require_pointer(self->points, "points", error) : KN_OK;
}

static kn_status grade_arrays(kn_report **made, checked_arrays *self, const kn_spline *spline,
                              const kn_options *options, kn_error *error) {
    TRY(require_pointer(made, "outcome", error));
    *made = NULL;
    TRY(check_arguments(self, spline, error));
    settings given = settings_of(options);
    check_options chosen;
    TRY(check_options_from(&chosen, &given, spline, self->basis, error));
    TRY(spline_under(&spline, &self->owned, spline, chosen.inputs, error));
    TRY(checker_new(&self->grading, spline, &chosen, error));
    TRY(checker_add_table(self->grading, self->at, self->points, self->results, (slong)self->count,
                          error));
    const check_result *result = &self->result;
    TRY(checker_finish(&self->result, self->grading, NULL, error));
    const char *causes[CAUSE_KINDS];
    for (int i = 0; i < result->group_count; i++) {
        causes[i] = cause_names[result->groups[i].fault];
    }
    return report_of_result(made, write_check, result, check_outcome(result),
                            grade_names[result->worst_grade], causes, result->group_count, error);
}

static kn_status check_arrays(kn_report **made, checked_arrays rows, const kn_spline *spline,
                              const kn_options *options, kn_error *error) {
    kn_status status = grade_arrays(made, &rows, spline, options, error);
    check_result_clear(&rows.result);
    checker_free(rows.grading);
    spline_free(rows.owned);
    return status;
}

kn_status kn_check(kn_report **outcome, const kn_spline *spline, const double *at,
                   const double *results, size_t count, const kn_options *options,
                   kn_error *error) {
    ambient saved;
    checked_arrays rows = {.at = at, .results = results, .count = count};
    return GUARDED(&saved, check_arrays(outcome, rows, spline, options, error));
}

kn_status kn_check_basis(kn_report **outcome, const kn_spline *spline, const double *at,
                         const size_t *points, const double *results, size_t count,
                         const kn_options *options, kn_error *error) {
    ambient saved;
    checked_arrays rows = {true, at, points, results, .count = count};
    return GUARDED(&saved, check_arrays(outcome, rows, spline, options, error));
}
