/* The outcome of a comparison of two curves. */
#ifndef CHECK_COMPARE_REPORT_H
#define CHECK_COMPARE_REPORT_H

#include "text/report.h"
#include "check/compare.h"

void report_comparison(report *r, const comparison *found, const kn_spline *const curves[2],
                       const comparison_request *request, number_format inputs);

#endif
