/* The edits that the shrinker tries. Each has variants numbered from 0, boldest first; it changes
 * the case in place, perhaps to an invalid one, and returns false past its last variant. */
#ifndef AUDIT_EDITS_H
#define AUDIT_EDITS_H

#include "audit/case.h"

typedef bool case_edit(audit_case *c, slong variant);

/* Those that take parts away. */
case_edit keep_half_of_parameters, keep_one_coordinate, drop_weights, lower_derivative,
    remove_knots, lower_degree, clamp_ends;

/* Those that shorten numbers. */
case_edit renumber_knots, shorten_knot, shorten_parameter, shorten_points, shorten_weights;

/* Splits a variant into a digit below `base`, which is returned, and the rest. */
static inline slong take_digit(slong *variant, slong base) {
    slong digit = *variant % base;
    *variant /= base;
    return digit;
}

#endif
