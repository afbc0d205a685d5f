/* The Bernstein form, in every arithmetic. A polynomial is degree + 1 rows of `width` values, of
 * the type that `ar` names; each function works in place. */
#ifndef POSITIVE_BERNSTEIN_H
#define POSITIVE_BERNSTEIN_H

#include "files/rational_function.h"

/* From the coefficients on [0, 1] to those on [from, to], for 0 <= from < to <= 1. */
TYPED_DECLARE(basis_changer, bernstein_restrict);

#endif
