/* A surface's values on a grid, where one parameter, the outer, stays fixed while the inner runs
 * through the same values line after line. Each line reduces the net to that of one curve, and the
 * inner bases are those of the line before. The balls hold by line_ball_holds in
 * proofs/SizedGrid.v. */
#ifndef EVALUATE_GRID_LINES_H
#define EVALUATE_GRID_LINES_H

#include "evaluate/direct.h"

typedef struct grid_lines grid_lines;

/* For values, not derivatives or a basis. Both arguments must outlive it. */
grid_lines *grid_lines_new(direct *sums, span_index *indices);
void grid_lines_free(grid_lines *self);

/* As direct_enclose, for as many of the *count parameters as are on one line and fit a block, which
 * it places. NULL, with nothing changed, if they do not begin with a line that repays the work. */
number_block *grid_lines_enclose(stations *places, slong *count, grid_lines *self,
                                 const double *at);

#endif
