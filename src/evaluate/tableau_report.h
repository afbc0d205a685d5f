/* A scheme's triangles. People get one table for each, a row for each index and a column for each
 * level; programs get one long table. */
#ifndef EVALUATE_TABLEAU_REPORT_H
#define EVALUATE_TABLEAU_REPORT_H

#include "text/report.h"
#include "scheme/tableau.h"

/* KN_UNDECIDED if a ball is too wide to round. */
kn_status report_triangles(report *r, const tableau *record, rounding round, int axes,
                           kn_error *error);

/* The member "tableau" of an open object. */
kn_status json_put_tableau(json_writer *w, const tableau *record, rounding round, int axes,
                           kn_error *error);

/* Rows of an open table whose columns are the parameters, then those below. */
kn_status report_tableau_rows(report *r, const tableau *record, rounding round,
                              const text *parameters, int axes, kn_error *error);

enum { TABLEAU_COLUMNS = 6 };
extern const char *const tableau_columns[TABLEAU_COLUMNS];

#endif
