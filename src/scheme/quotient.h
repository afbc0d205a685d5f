/* The quotient rule, from homogeneous derivatives to those of a rational spline. */
#ifndef SCHEME_QUOTIENT_H
#define SCHEME_QUOTIENT_H

#include "spline/locate.h"

/* `table` holds derivative (a, b), for a <= order[0] and b <= order[1], at row a (order[1] + 1) +
 * b. A row is `width` numerators, then the denominator. Each numerator becomes that derivative of
 * the quotient, so the last row is the result. `scratch` holds 2 values. Fails as check_divisor
 * does. */
typedef kn_status quotient_function(void *table, slong width, const slong order[MAX_AXES],
                                    void *scratch, const arith *ar);

TYPED_DECLARE(quotient_function, quotient_rule);

static inline slong quotient_rows(const slong order[MAX_AXES]) {
    return (order[0] + 1) * (order[1] + 1);
}

#endif
