/* A table of strings as aligned text, CSV, LaTeX or HTML, written as its cells arrive. */
#ifndef TEXT_GRID_H
#define TEXT_GRID_H

#include "text/report.h"

typedef struct grid grid;

grid *grid_begin(FILE *out, output_format format, const char *const *columns, slong count);
void grid_cell(grid *g, const char *value);
void grid_end(grid *g);

#endif
