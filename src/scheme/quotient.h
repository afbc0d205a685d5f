/* The quotient rule, from homogeneous derivatives to those of a rational spline. */
#ifndef SCHEME_QUOTIENT_H
#define SCHEME_QUOTIENT_H

#include "spline/locate.h"

/* `table` has a row for each derivative up to `order` along each axis, the last axis running
 * fastest. A row is `width` numerators, then the denominator. Each numerator becomes that
 * derivative of the quotient, so the last row is the result. `scratch` holds 2 values. Fails as
 * check_divisor does. */
typedef kn_status quotient_function(void *table, slong width, const slong order[MAX_AXES],
                                    void *scratch, const arith *ar);

TYPED_DECLARE(quotient_function, quotient_rule);

static inline slong quotient_rows(const slong order[MAX_AXES]) {
    slong rows = 1;
    for (int a = 0; a < MAX_AXES; a++) {
        rows *= order[a] + 1;
    }
    return rows;
}

/* Which derivative a row holds. */
static inline void quotient_orders(slong of_row[MAX_AXES], slong row, const slong order[MAX_AXES]) {
    for (int a = MAX_AXES - 1; a >= 0; a--) {
        of_row[a] = order[a] > 0 ? row % (order[a] + 1) : 0;
        row = order[a] > 0 ? row / (order[a] + 1) : row;
    }
}

#endif
