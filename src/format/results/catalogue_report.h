/* What `knotary info` says about a file. */
#ifndef FORMAT_RESULTS_CATALOGUE_REPORT_H
#define FORMAT_RESULTS_CATALOGUE_REPORT_H

#include "format/report.h"
#include "format/spline_catalogue.h"

/* Describes the entry `only`, or with NULL all of them. */
void report_catalogue(report *r, const spline_catalogue *catalogue, const catalogue_entry *only);

#endif
