/* Sites from knots, and knots from sites. */
#ifndef SPLINE_GREVILLE_H
#define SPLINE_GREVILLE_H

#include "spline/spline.h"

/* For each of the axis's points, the mean of its basis function's inner knots (Shaini, Rexhepi and
 * Rufati, (10a)); at degree 0, the middle of its span. Those of a periodic axis are moved into the
 * first period. Release with rationals_free. */
fmpq *greville_abscissae(const axis *a);

/* Knots on which these sites, in any order, can be interpolated. For an odd degree the knots are
 * sites, and for an even one the midpoints between them; as many are left out near each end as
 * clamping adds (de Boor's not-a-knot condition). If periodic, none is left out, and the greatest
 * site is the least one a period later. Release with rationals_free. */
kn_status knots_for_sites(fmpq **knots, slong *knot_count, const fmpq *sites, slong count,
                          slong degree, bool periodic, kn_error *error);

/* The same, with so many conditions at the left and the right end, each of which brings back a knot
 * on its side; NULL is periodic. With degree - 1 conditions in all, the knots are the sites. */
kn_status knots_for_ends(fmpq **knots, slong *knot_count, const fmpq *sites, slong count,
                         slong degree, const slong conditions[2], kn_error *error);

/* Ascending; in linear time if they are so already. */
void rationals_sort(fmpq *numbers, slong count);

#endif
