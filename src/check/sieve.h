/* Most rows of a sound table change nothing in its report but a count. This finds them in blocks,
 * in plain doubles and from bounds on the scales, and leaves every other row to the judge. The
 * report is the same as if the judge had seen them all. */
#ifndef CHECK_SIEVE_H
#define CHECK_SIEVE_H

#include "check/check.h"

enum { SIEVE_ROWS = 256 };

typedef struct {
    const judge *by; /* not of a basis */
    twofold *values; /* room for those of SIEVE_ROWS rows */
    slong spans[SIEVE_ROWS * MAX_AXES];
    const double *results;
    slong count;
} sieve;

void sieve_load(sieve *self, const double *at, const double *results, slong count);

/* Counts such rows from `first` on, and returns the next that is not one, or the block's end. */
slong sieve_rows(check_result *result, const sieve *self, slong first);

#endif
