/* The edits that the shrinker tries. Each has variants numbered from 0, boldest first; it changes
 * the case in place, perhaps to an invalid one, and returns false past its last variant. */
#ifndef AUDIT_EDITS_H
#define AUDIT_EDITS_H

#include "audit/case.h"

typedef bool case_edit(audit_case *c, slong variant);

/* A copy to edit. Of an operation that undoes another it has the answer for its spline, so that
 * whatever the edit, there is an answer again once the copy is settled. */
audit_case case_to_edit(const audit_case *c);

/* Rounds to the format, and restores what ties the parts together. False if it cannot be sent. */
bool case_settle(audit_case *c, number_format format);

/* Of a settled case: whether it has an answer, which a sound program can give. */
bool case_is_fair(const audit_case *c, number_format format);

/* Two parts of settling. */
void wrap_periodic(audit_case *c, number_format format);
void case_settle_fit(audit_case *c);

/* Gives the axis new knots, and moves each parameter to the same place in its span. */
void move_knots(audit_case *c, slong a, const double *knots);

/* The coordinates from `first` on, over and over, until there are so many. */
void select_coordinates(audit_case *c, slong first, slong dimension);

/* Those that take parts away. */
case_edit drop_axis, keep_half_of_parameters, keep_one_coordinate, remove_knots, lower_degree;

/* Those that shorten numbers. */
case_edit renumber_knots, shorten_knot, shorten_parameter, shorten_points, shorten_weights,
    shorten_arguments;

/* Splits a variant into a digit below `base`, which is returned, and the rest. */
static inline slong take_digit(slong *variant, slong base) {
    slong digit = *variant % base;
    *variant /= base;
    return digit;
}

#endif
