#include "operation/greville_report.h"

#include "spline/greville.h"
#include "number/memory.h"

void report_greville(report *r, const kn_spline *spline, rounding target) {
    static const char *const columns[] = {"axis", "i", "abscissa"};
    bool curve = spline->axes == 1;
    text shown = {0};
    report_table_begin(r, "greville", columns + curve, LENGTH_OF(columns) - curve);
    for (int a = 0; a < spline->axes; a++) {
        fmpq *abscissae = greville_abscissae(spline->axis + a);
        for (slong i = 0; i < spline->axis[a].points; i++) {
            if (!curve) {
                report_cell(r, a == 0 ? "u" : "v");
            }
            report_cell_integer(r, i);
            if (rounding_is_set(target)) {
                print_rounded(text_reset(&shown), abscissae + i, target);
                report_cell(r, text_string(&shown));
            } else {
                report_cell_rational(r, abscissae + i);
            }
        }
        rationals_free(abscissae, spline->axis[a].points);
    }
    report_table_end(r);
    text_free(&shown);
}
