/* Writes a computed spline as a spline file. */
#ifndef OPERATION_CONSTRUCTION_WRITE_H
#define OPERATION_CONSTRUCTION_WRITE_H

#include "spline/construction.h"
#include "command/settings.h"

/* Refuses settings that a spline file cannot follow. */
kn_status check_spline_output(const settings *given, kn_error *error);

/* Floats are decimals that read back to them. Balls are strings "[mid +/- rad]", which makes a file
 * for people only. Exact numbers are rounded to `target`, if that is set; KN_INVALID if that would
 * overflow, merge two knots or make a weight 0, and so give a spline of another kind. */
kn_status write_construction(FILE *out, const construction *made, rounding target, kn_error *error);

#endif
