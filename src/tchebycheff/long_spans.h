/* The trigonometric basis on knots with a span of pi/frequency or more, in balls. No weight
 * functions describe such a span: the lower levels of Definition 1 change sign, and may not exist
 * though the last one does. So the F of scheme/transitions.h are found, for the last level alone,
 * from what defines them. */
#ifndef TCHEBYCHEFF_LONG_SPANS_H
#define TCHEBYCHEFF_LONG_SPANS_H

#include "tchebycheff/basis.h"

/* Remembers the functions F that were last asked for. The axis must outlive it. */
typedef struct long_basis long_basis;

long_basis *long_basis_new(const axis *a);
void long_basis_free(long_basis *self);

/* Derivatives 0 .. count - 1 of function i at x, in a span that is not empty, at this precision.
 * Those that the function's support makes 0 are exactly 0. None is finite unless the function is
 * proved to exist. */
void long_basis_jet(arb_ptr jet, long_basis *self, slong i, slong span, const fmpq_t x, slong count,
                    slong bits);

/* The precision at which to give up on function i. */
slong long_basis_patience(const long_basis *self, slong i, slong wanted);

/* These raise the precision until the results are good to `wanted` bits, or patience ends. */

/* The degree + 1 functions that are alive. */
void long_basis_values(arb_ptr values, long_basis *self, const axis_place *at, basis_mode mode,
                       slong wanted);

void long_basis_area(arb_t area, long_basis *self, slong i, slong wanted);

/* Corollary 7's lambda(i), where knot `added` of the axis is the one that has been inserted. */
void long_basis_ratio(arb_t lambda, const axis *a, slong i, slong added, slong wanted);

#endif
