/* How far a piece with positive weights can reach. Call an interval good if all Bernstein
 * coefficients of the denominator on it are positive, and otherwise bad. Subdivision forms convex
 * combinations, so every part of a good interval is good: the good intervals that start at s are
 * those that end before one number, the reach of s. It is the least root of Bajaj and Xu's q_j. */
#ifndef POSITIVE_REACH_H
#define POSITIVE_REACH_H

#include "positive/roots.h"

/* The denominator of one span. Once the meter is exhausted, every search ends soon, with a result
 * that means nothing. */
typedef struct {
    const fmpz_poly_struct *polynomial; /* positive on all of [from, to] */
    slong degree;                       /* of the Bernstein form, at least the polynomial's */
    const fmpq *from, *to;
    arith_meter *meter;
} denominator;

/* log2 of the least weight on the interval over the lesser of the two end weights: at most 0, and
 * minus infinity if the interval is bad. The ends may come in either order. */
double interval_margin(const denominator *d, const fmpq_t s, const fmpq_t t);

/* Goes from s towards `end`, up or down. True if the whole way is good. Otherwise the interval from
 * s to `good` is good and not empty, that to `bad` is bad and does not pass `end`, and the two
 * differ by at most 2^-bits of the step. `good` and `bad` do not alias s. */
bool reach(fmpq_t good, fmpq_t bad, const denominator *d, const fmpq_t s, const fmpq_t end,
           slong bits);

/* a + (b - a) numerator/divisor */
void rational_between(fmpq_t result, const fmpq_t a, const fmpq_t b, slong numerator,
                      slong divisor);

#endif
