/* `check` on arrays. */
#include "api/api.h"

#include "check/check_report.h"
#include "check/check_table.h"

typedef struct {
    const double *at;
    const size_t *points; /* NULL unless it is a basis */
    const double *results;
    size_t count;
} result_arrays;

static kn_status add_row(checker *grading, const kn_spline *spline, number_format inputs,
                         const result_arrays *rows, size_t n, kn_error *error) {
    size_t width = rows->points != NULL ? 1 : (size_t)spline->dimension;
    result_row row = {.line = (slong)n + 1, .results = rows->results + n * width};
    for (int a = 0; a < spline->axes; a++) {
        double x = rows->at[n * (size_t)spline->axes + (size_t)a];
        row.at.value[a] = inputs == FORMAT_F32 ? (double)(float)x : x;
    }
    if (rows->points != NULL) {
        if (rows->points[n] >= (size_t)spline_point_count(spline)) {
            return FAIL(error, KN_INVALID, "there is no point %zu", rows->points[n]);
        }
        row.point = (slong)rows->points[n];
    }
    return checker_add(NULL, grading, &row, error);
}

static void write_check(report *r, const void *result) {
    report_check(r, result, &(spline_origin){.path = NULL});
}

static kn_status conclude(kn_report **made, checker *grading, kn_error *error) {
    check_result result;
    kn_status status = checker_finish(&result, grading, NULL, error);
    const char *causes[CAUSE_KINDS];
    for (int i = 0; i < result.group_count; i++) {
        causes[i] = cause_names[result.groups[i].fault];
    }
    if (status == KN_OK) {
        status =
            public_report_new(made, write_check, &result, result.passes,
                              grade_names[result.worst_grade], causes, result.group_count, error);
    }
    check_result_clear(&result);
    return status;
}

static kn_status check_arrays(kn_report **made, const kn_spline *spline, const result_arrays *rows,
                              bool basis, const kn_options *options, kn_error *error) {
    settings given = settings_of(options);
    check_options chosen;
    kn_spline *owned = NULL;
    checker *grading = NULL;
    *made = NULL;
    kn_status status = check_options_from(&chosen, &given, spline, basis, error);
    status = status == KN_OK ? spline_under(&spline, &owned, spline, chosen.inputs, error) : status;
    status = status == KN_OK ? checker_new(&grading, spline, &chosen, error) : status;
    for (size_t n = 0; status == KN_OK && n < rows->count; n++) {
        status = add_row(grading, spline, chosen.inputs, rows, n, error);
        if (status != KN_OK) {
            error_prefix(error, "row %zu", n + 1);
        }
    }
    status = status == KN_OK ? conclude(made, grading, error) : status;
    checker_free(grading);
    spline_free(owned);
    return status;
}

kn_status kn_check(kn_report **outcome, const kn_spline *spline, const double *at,
                   const double *results, size_t count, const kn_options *options,
                   kn_error *error) {
    ambient saved;
    result_arrays rows = {at, NULL, results, count};
    return GUARDED(&saved, check_arrays(outcome, spline, &rows, false, options, error));
}

kn_status kn_check_basis(kn_report **outcome, const kn_spline *spline, const double *at,
                         const size_t *points, const double *results, size_t count,
                         const kn_options *options, kn_error *error) {
    ambient saved;
    result_arrays rows = {at, points, results, count};
    return GUARDED(&saved, check_arrays(outcome, spline, &rows, true, options, error));
}
