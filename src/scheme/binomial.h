/* Binomial coefficients in any arithmetic. For typed files only. */
#ifndef SCHEME_BINOMIAL_H
#define SCHEME_BINOMIAL_H

#include "number/num.h"

/* C(n, k) for 0 <= k <= n, rounded once. */
static inline void num_set_binomial(num *result, slong n, slong k, const arith *ar) {
    if (n <= 60) { /* no product below overflows */
        slong value = 1;
        for (slong i = 1; i <= k; i++) {
            value = value * (n - i + 1) / i;
        }
        num_set_si(result, value, ar);
        return;
    }
    fmpq_t value;
    fmpq_init(value);
    fmpz_bin_uiui(fmpq_numref(value), (ulong)n, (ulong)k);
    num_set_rational(result, value, ar);
    fmpq_clear(value);
}

#endif
