/* Exact zeros and ties. At doubles, the values of a polynomial with rational coefficients lie a
 * grain apart, so a ball that is narrower than that settles whether the value is a given number. */
#ifndef EVALUATE_GRAIN_H
#define EVALUATE_GRAIN_H

#include "number/twofold.h"
#include "spline/spline.h"

/* Of a polynomial in x - centre along each axis, whose common denominator is odd * 2^twos. */
typedef struct {
    double centres[MAX_AXES];
    slong degrees[MAX_AXES];
    double odd; /* infinite if it is too long for a double */
    slong twos;
} grain;

/* Makes the ball of its value at x an exact 0, double or tie, if no other value can be so near
 * that (snaps_exact in proofs/Snaps.v). An x whose low part is 0 must be exact. */
bool grain_snaps(twofold *ball, const grain *self, const twofold x[MAX_AXES]);

#endif
