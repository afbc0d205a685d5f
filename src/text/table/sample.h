/* The first lines of a table, from which its layout is judged, and the lines that are no rows. */
#ifndef TEXT_TABLE_SAMPLE_H
#define TEXT_TABLE_SAMPLE_H

#include "text/table/lines.h"

enum { SAMPLE_LINES = 200 };

typedef struct {
    table_line line; /* neither empty nor a comment */
    char *comment;   /* the one above it, or NULL */
} sample_line;

/* Start with `lines` and zeros. */
typedef struct {
    line_reader lines;
    sample_line *at;
    slong count, capacity;
    bool is_whole;  /* no line follows */
    slong exponent; /* of the power of ten that MATLAB takes out of a matrix */
    slong comments;
    slong empty_rows;
} table_sample;

/* Joins the blocks of columns in which R and MATLAB print a wide matrix. */
kn_status sample_read(table_sample *sample, kn_error *error);

/* Whether a line is no row; then it is counted. Refuses one that shows the table to be unreadable.
 */
kn_status sample_passes_over(bool *passes, table_sample *sample, const table_line *line,
                             kn_error *error);

void sample_clear(table_sample *sample);

#endif
