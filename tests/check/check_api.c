/* kn_check: its three verdicts, and what it refuses. */
#include "support/unit.h"

#include <knotary/run.h>

Test(check_api, a_table_passes_fails_or_is_not_verified) {
    kn_spline *heavy = curve_of(2, "0 0 0 1 1 1", "1 2 3", "1 1e20 1");
    const struct {
        double at, result;
        int status;
    } rows[] = {{0.5, 2, 0}, {0.5, 0, 1}, {1, 0, 3}};
    for (slong i = 0; i < LENGTH_OF(rows); i++) {
        kn_report *made = NULL;
        ASSERT_OK(kn_check(&made, heavy, &rows[i].at, &rows[i].result, 1, NULL, &error));
        cr_assert_eq(kn_report_status(made), rows[i].status);
        cr_assert_eq(kn_report_passed(made), rows[i].status == 0);
        kn_report_free(made);
    }
    spline_free(heavy);
}

Test(check_api, null_and_impossible_counts_are_refused) {
    kn_spline *line = curve_of(1, "0 0 1 1", "0 1", NULL);
    kn_report *made = NULL;
    const double x = 0.5;
    ASSERT_FAILS(kn_check(NULL, line, &x, &x, 1, NULL, &error), KN_INVALID, "outcome is NULL");
    ASSERT_FAILS(kn_check(&made, NULL, &x, &x, 1, NULL, &error), KN_INVALID, "spline is NULL");
    ASSERT_FAILS(kn_check(&made, line, NULL, &x, 1, NULL, &error), KN_INVALID, "at is NULL");
    ASSERT_FAILS(kn_check(&made, line, &x, NULL, 1, NULL, &error), KN_INVALID, "results is NULL");
    ASSERT_FAILS(kn_check(&made, line, &x, &x, SIZE_MAX, NULL, &error), KN_INVALID, "count is");
    ASSERT_FAILS(kn_check(&made, line, NULL, NULL, 0, NULL, &error), KN_INVALID, "no rows");
    ASSERT_FAILS(kn_check_basis(&made, line, &x, NULL, &x, 1, NULL, &error), KN_INVALID,
                 "points is NULL");
    cr_assert_null(made);
    spline_free(line);
}
