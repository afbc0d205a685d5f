/* How many digits a table was printed with. One number cannot tell, since 0.5 may be exact; a whole
 * column can. All zeros: nothing was printed, and the numbers are exact. */
#ifndef CHECK_PRINTED_H
#define CHECK_PRINTED_H

#include "number/round.h"

/* A column of small integers is no sign that it was rounded to them. */
enum { FEWEST_DIGITS = 3, FEWEST_DECIMALS = 2 };

typedef struct {
    slong count;
    slong digits;         /* the most significant digits of any number */
    slong most_decimals;  /* the finest last place of any, as in 10^-decimals */
    slong least_decimals; /* and the coarsest */
    bool exact;           /* there was a fraction or a hex float */
} printed_precision;

/* That of one number, as a table cell spells it. */
printed_precision printed_precision_of(const char *cell);

void printed_precision_add(printed_precision *all, const printed_precision *one);

/* The most that printing can have moved a number of this size: half a unit of the last place, be it
 * one of so many digits, as by %g, or of so many decimals, as by %f. 0 if enough were printed. */
double printed_error(const printed_precision *all, double size, number_format format);

/* Within the range of floats, every decimal of so many digits can be the text of one. */
enum { ALWAYS_FLOAT_DIGITS = 7 };

/* Whether a number, as one cell printed it, can have been a float. */
bool may_be_printed_float(const printed_precision *cell, double value);

#endif
