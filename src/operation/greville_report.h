/* The table of a spline's Greville abscissae. */
#ifndef OPERATION_GREVILLE_REPORT_H
#define OPERATION_GREVILLE_REPORT_H

#include "text/report.h"
#include "spline/spline.h"

/* Exact, unless `target` is set. */
void report_greville(report *r, const kn_spline *spline, rounding target);

#endif
