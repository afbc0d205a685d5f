/* Between short decimals and binary numbers, quickly, where double-doubles can tell the result. */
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

/* The whole of `written`, correctly rounded. False unless it is as printf writes a number other
 * than 0, with at most 18 digits that a power of ten up to 10^22 scales; or if it is too close to a
 * tie. */
bool short_decimal_read(double *result, const char *written, number_format format);

#endif
