/* Coordinates of a refined spline that are rational by its structure, though the ratios of areas
 * are not. No ball can prove one to be 0 or a tie. */
#ifndef TCHEBYCHEFF_INHERITED_H
#define TCHEBYCHEFF_INHERITED_H

#include "spline/insertion_plan.h"

/* The old functions whose points a new point is an affine combination of. */
typedef struct {
    slong first;
    slong last;
    bool mirrored; /* first + m and last - m have equal shares */
} ancestry;

/* One for each point of the plan's result; release with flint_free. */
ancestry *ancestry_of(const insertion_plan *plan);

/* True, with coordinate c of new point `point`, if equal or mirrored old points decide it. */
bool inherited_value(fmpq_t value, const kn_spline *spline, const insertion_plan plans[MAX_AXES],
                     ancestry *const lines[MAX_AXES], slong point, slong c);

#endif
