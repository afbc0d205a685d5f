/* The grades' scales for a spline with weight functions. */
#ifndef TCHEBYCHEFF_SCALES_H
#define TCHEBYCHEFF_SCALES_H

#include "tchebycheff/run.h"

/* S and M for each number of the query, at the place last located, for a program in this format.
 * They are finite. Sets nothing but *known = false if the balls are too wide. */
kn_status basis_scales(bool *known, mag_ptr componentwise, mag_ptr normwise, run *balls,
                       number_format format, kn_error *error);

#endif
