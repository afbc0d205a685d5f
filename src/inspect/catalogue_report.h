/* What `knotary info` says about a file. */
#ifndef INSPECT_CATALOGUE_REPORT_H
#define INSPECT_CATALOGUE_REPORT_H

#include "text/report.h"
#include "files/spline_catalogue.h"

/* Describes the entry `only`, or with NULL all of them. */
void report_catalogue(report *r, const spline_catalogue *catalogue, const catalogue_entry *only);

#endif
