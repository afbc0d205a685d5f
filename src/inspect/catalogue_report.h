/* What `knotary info` says about a file. */
#ifndef INSPECT_CATALOGUE_REPORT_H
#define INSPECT_CATALOGUE_REPORT_H

#include "text/report.h"
#include "files/spline_catalogue.h"

typedef struct {
    const spline_catalogue *catalogue;
    const catalogue_entry *only; /* or NULL for all the entries */
} catalogue_listing;

report_writer report_catalogue;

#endif
