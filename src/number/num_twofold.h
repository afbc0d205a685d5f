/* num.h for the double-double balls of twofold.h. Included by num.h only. */
#ifndef NUMBER_NUM_TWOFOLD_H
#define NUMBER_NUM_TWOFOLD_H

#include "number/twofold.h"

typedef twofold num;

static inline void num_init(num *r, const arith *ar) {
    *r = (twofold){0, 0, 0};
}
static inline void num_clear(const num *r) {}
static inline void num_set(num *r, const num *a) {
    *r = *a;
}
static inline void num_neg(num *r, const num *a) {
    *r = twofold_neg(*a);
}

static inline void num_set_si(num *r, slong n, const arith *ar) {
    slong small = n % 2048; /* the rest has at most 52 bits */
    *r = two_sum((double)(n - small), (double)small);
}

static inline void num_set_double(num *r, double x, const arith *ar) {
    *r = (twofold){x, 0, 0};
}

static inline void num_set_rational(num *r, const fmpq_t q, const arith *ar) {
    *r = twofold_from_rational(q);
}

static inline void num_add(num *r, const num *a, const num *b, const arith *ar) {
    *r = twofold_add(*a, *b);
}

static inline void num_sub(num *r, const num *a, const num *b, const arith *ar) {
    *r = twofold_add(*a, twofold_neg(*b));
}

static inline void num_mul(num *r, const num *a, const num *b, const arith *ar) {
    *r = twofold_mul(*a, *b);
}

static inline void num_div(num *r, const num *a, const num *b, const arith *ar) {
    *r = twofold_div(*a, *b);
}

static inline void num_fma(num *r, const num *a, const num *b, const num *c, const arith *ar) {
    *r = twofold_add(twofold_mul(*a, *b), *c);
}

static inline bool num_is_finite(const num *a) {
    return twofold_is_finite(*a);
}

static inline int num_sign(const num *a) {
    if (twofold_excludes_zero(*a)) {
        return a->high > 0 ? 1 : -1;
    }
    return twofold_is_zero(*a) ? 0 : SIGN_UNKNOWN;
}

static inline void num_get_rational(fmpq_t q, const num *a) {
    arb_t ball;
    arb_init(ball);
    twofold_to_ball(ball, *a);
    arf_get_fmpq(q, arb_midref(ball));
    arb_clear(ball);
}

static inline void num_print(text *out, const num *a, const arith *ar) {
    arb_t ball;
    arb_init(ball);
    twofold_to_ball(ball, *a);
    print_ball(out, ball, 2L * DBL_MANT_DIG);
    arb_clear(ball);
}

#endif
