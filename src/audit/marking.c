#include "audit/marking.h"

#include "number/memory.h"

void grade_totals_add(grade_totals *all, const grade_totals *part) {
    all->count += part->count;
    all->values += part->values;
    all->failed += part->failed;
    all->unverified += part->unverified;
    all->left_limits += part->left_limits;
    all->worst_grade = FLINT_MAX(all->worst_grade, part->worst_grade);
    all->most_normwise = FLINT_MAX(all->most_normwise, part->most_normwise);
}

static result_row row_of(const audit_case *c, const double *values, slong index) {
    return (result_row){.at = case_parameter(c, index), .results = values + index * c->dimension};
}

/* Lists the failures, with the worst first. */
static kn_status grade_all(grade_totals *totals, examined_failure *failures, checker *grading,
                           const audit_case *c, const double *values, kn_error *error) {
    for (slong i = 0; i < c->count; i++) {
        result_row row = row_of(c, values, i);
        verdict found;
        kn_status status = checker_add(&found, grading, &row, error);
        if (status == KN_UNDEFINED) {
            continue;
        }
        TRY(status);
        if (found.passes && found.unverified) {
            totals->unverified++;
            continue;
        }
        if (!found.passes) {
            examined_failure *place = failures + totals->failed;
            if (place > failures && verdict_is_worse(&found, &failures->found)) {
                *place = *failures;
                place = failures;
            }
            *place = (examined_failure){.parameter = i, .found = found};
        }
        grade_totals_add(totals, &(grade_totals){1, c->dimension, !found.passes, 0, 0, found.mark,
                                                 found.normwise});
    }
    totals->left_limits = checker_left_limits(grading);
    return KN_OK;
}

static void examine(marking *result, const examined_failure *failures, const judge *sound,
                    const audit_case *c, const double *values, const check_options *options,
                    const table_traits *traits) {
    diagnostician *doctor = diagnostician_new(sound, traits, options->required, &options->bounds);
    result->examined_count = (int)FLINT_MIN(result->totals.failed, MOST_EXAMINED);
    for (int k = 0; k < result->examined_count; k++) {
        examined_failure *one = result->examined + k;
        *one = failures[k * result->totals.failed / result->examined_count];
        result_row row = row_of(c, values, one->parameter);
        cause_set found = diagnose_row(doctor, &row, &one->found);
        /* Zeros come of too many faults to be evidence of any that does not put them somewhere. */
        cause_set fair =
            (found & ROW_OF_ZEROS) != 0 ? AT_PLACES | CAUSE_BIT(CAUSE_PRINTED_DIGITS) : ANY_CAUSE;
        one->causes = found & (fair | TELLING_FIT | ROW_OF_ZEROS);
    }
    diagnostician_free(doctor);
}

kn_status mark_values(marking *result, const audit_case *c, const double *values,
                      const check_options *options, const table_traits *traits, kn_error *error) {
    *result = (marking){0};
    check_options own = *options;
    own.ask = case_query(c, options->ask.side);
    kn_spline *spline = NULL;
    checker *grading = NULL;
    TRY(case_spline(&spline, c, error));
    kn_status status = checker_new(&grading, spline, &own, error);
    examined_failure *failures = allocate(c->count, sizeof *failures);
    if (status == KN_OK) {
        status = grade_all(&result->totals, failures, grading, c, values, error);
    }
    if (status == KN_OK && result->totals.failed > 0) {
        examine(result, failures, checker_judge(grading), c, values, &own, traits);
    }
    flint_free(failures);
    checker_free(grading);
    spline_free(spline);
    return status;
}
