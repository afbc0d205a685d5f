/* Splines on one cell, in Bernstein form and in integers, so that no step pays for a gcd. */
#ifndef CHECK_COMPARE_PATCH_H
#define CHECK_COMPARE_PATCH_H

#include "check/compare_hull.h"

/* Along axis a the cell is from ends[a][0] to ends[a][1], within one span. `cells` is how many like
 * it there are: if all of them would be too much work, KN_LIMIT. Clear the patch, even on failure.
 */
kn_status patch_of(patch *result, const kn_spline *spline, const fmpq *const ends[MAX_AXES],
                   slong cells, const limits *bounds, kn_error *error);

/* The first less the second. A patch that is not rational has a constant denominator. */
patch patch_difference(const patch pair[2], const bool rational[2]);

/* 1 over the denominator. */
patch patch_reciprocal(const patch *p);

/* Whether these numbers of every point are 0. */
bool patch_vanishes(const patch *p, slong first, slong count);

/* The coordinates at a place in units of the cell's sides, where the denominator is not 0. */
void patch_value(fmpq *value, const patch *p, const fmpq *at);

#endif
