/* A study's result in every output format, and its worst inputs as spline files. */
#ifndef STABILITY_REPORT_H
#define STABILITY_REPORT_H

#include "text/report.h"
#include "stability/summary.h"

report_writer report_stability; /* of a study_summary */

extern const char *const witness_names[WITNESSES];

/* A name for the file of a worst input, such as de-boor_f64_p3_c1_ulps.json. */
void print_witness_file_name(text *out, const study_row *row, int kind);

/* The spline as the arithmetic holds it, with a comment that gives the command to replay it. */
void write_witness_file(FILE *out, const study_row *row, int kind);

#endif
