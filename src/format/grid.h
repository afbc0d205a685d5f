/* A table of strings as aligned text, CSV, LaTeX or HTML, written as its cells arrive. */
#ifndef FORMAT_GRID_H
#define FORMAT_GRID_H

#include "format/report.h"

typedef struct grid grid;

grid *grid_begin(FILE *out, output_format format, const char *const *columns, slong count);
void grid_cell(grid *g, const char *value);
void grid_end(grid *g);

#endif
