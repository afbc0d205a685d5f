/* The short decimal of a double or a float, quickly, where double-doubles can tell it. */
#ifndef NUMBER_DIGITS_H
#define NUMBER_DIGITS_H

#include "number/round.h"

/* |x| is about d.ddd * 10^exponent. */
typedef struct {
    char digits[DBL_DECIMAL_DIG];
    slong count;     /* without trailing zeros */
    slong precision; /* with them */
    slong exponent;
} short_decimal;

/* |x| rounded to the fewest digits, from DBL_DIG or FLT_DIG on, that read back to it. False if it
 * is not between 10^-27 and 10^17, or 10^9 for a float, or if a decision is too close to call. */
bool short_decimal_of(short_decimal *result, double x, bool single);

#endif
