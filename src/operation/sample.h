/* The value of an expression, as a number of any arithmetic. */
#ifndef OPERATION_SAMPLE_H
#define OPERATION_SAMPLE_H

#include "number/arith.h"
#include "number/expression.h"

/* Sets values[index] to f(x): exactly, or enclosed, or rounded from an enclosure that is narrow
 * enough to tell the nearest float, unless f(x) is all but 0 or a tie. KN_UNDEFINED if no precision
 * bounds f(x); KN_INVALID if the arithmetic is exact and f(x) is not seen to be rational. */
kn_status sample_expression(void *values, slong index, const expression *f, const fmpq_t x,
                            const arith *ar, kn_error *error);

#endif
