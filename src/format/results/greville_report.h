/* The table of a spline's Greville abscissae. */
#ifndef FORMAT_RESULTS_GREVILLE_REPORT_H
#define FORMAT_RESULTS_GREVILLE_REPORT_H

#include "format/report.h"
#include "spline/spline.h"

/* Exact, unless `target` is set. */
void report_greville(report *r, const kn_spline *spline, rounding target);

#endif
