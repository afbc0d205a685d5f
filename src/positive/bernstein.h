/* The Bernstein form, in every arithmetic. A polynomial is degree + 1 rows of `width` values, of
 * the type that `ar` names; each function works in place. */
#ifndef POSITIVE_BERNSTEIN_H
#define POSITIVE_BERNSTEIN_H

#include "files/rational_function.h"

typedef void bernstein_function(void *rows, slong degree, slong width, const void *from,
                                const void *to, const arith *ar);

/* From the coefficients on [0, 1] to those on [from, to], for 0 <= from < to <= 1. */
TYPED_DECLARE(bernstein_function, bernstein_restrict);

#endif
