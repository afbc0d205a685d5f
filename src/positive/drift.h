/* How far rounding has moved a split. */
#ifndef POSITIVE_DRIFT_H
#define POSITIVE_DRIFT_H

#include "spline/spline.h"

/* Raises `bound` to a proved upper bound of the Euclidean distance between two curves at equal
 * parameters, over the domain that they share. They have one degree and dimension and are in Bezier
 * form, and the denominator of `truth` is positive. As a rule the bound is within 1/8 of the
 * largest distance; it is infinite if `rounded` may have a pole, or once the meter is exhausted. */
void drift_bound(mag_t bound, const kn_spline *rounded, const kn_spline *truth, arith_meter *meter);

#endif
