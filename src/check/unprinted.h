/* The parameters that a program may have meant by one that it printed short. */
#ifndef CHECK_UNPRINTED_H
#define CHECK_UNPRINTED_H

#include "spline/locate.h"

enum { UNPRINTED_KNOTS = 6, UNPRINTED_STEPS = 16 };

/* Samples of an interval, close enough together that the spline does little between them. */
typedef struct {
    slong count;
    double at[2 + (UNPRINTED_KNOTS + 1) * (UNPRINTED_STEPS + 2)]; /* the ends come first */
    bool too_wide; /* it holds more than UNPRINTED_KNOTS knots, and only its ends are listed */
} unprinted;

/* Those within `reach` of x, and in the domain if the program had to stay there. */
void unprinted_find(unprinted *result, const axis *along, outside_rule outside, double x,
                    double reach);

#endif
