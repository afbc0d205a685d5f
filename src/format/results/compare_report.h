/* The outcome of a comparison of two curves. */
#ifndef FORMAT_RESULTS_COMPARE_REPORT_H
#define FORMAT_RESULTS_COMPARE_REPORT_H

#include "format/report.h"
#include "verify/compare.h"

void report_comparison(report *r, const comparison *found, const kn_spline *const curves[2],
                       const comparison_request *request, number_format inputs);

#endif
