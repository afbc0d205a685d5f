/* num.h for Arb's balls. Included by num.h only. */
#ifndef NUMBER_NUM_BALL_H
#define NUMBER_NUM_BALL_H

typedef arb_struct num;

static inline void num_init(num *r, const arith *ar) {
    arb_init(r);
}
static inline void num_clear(num *r) {
    arb_clear(r);
}
static inline void num_set(num *r, const num *a) {
    arb_set(r, a);
}
static inline void num_neg(num *r, const num *a) {
    arb_neg(r, a);
}
static inline void num_set_si(num *r, slong n, const arith *ar) {
    arb_set_si(r, n);
}

static inline void num_set_double(num *r, double x, const arith *ar) {
    arb_set_d(r, x);
}

static inline void num_set_rational(num *r, const fmpq_t q, const arith *ar) {
    arb_set_fmpq(r, q, ar->bits);
}

static inline void num_add(num *r, const num *a, const num *b, const arith *ar) {
    count_addition(ar);
    arb_add(r, a, b, ar->bits);
}

static inline void num_sub(num *r, const num *a, const num *b, const arith *ar) {
    count_addition(ar);
    arb_sub(r, a, b, ar->bits);
}

static inline void num_mul(num *r, const num *a, const num *b, const arith *ar) {
    count_multiplication(ar);
    arb_mul(r, a, b, ar->bits);
}

static inline void num_div(num *r, const num *a, const num *b, const arith *ar) {
    count_division(ar);
    arb_div(r, a, b, ar->bits);
}

static inline void num_fma(num *r, const num *a, const num *b, const num *c, const arith *ar) {
    count_multiplication(ar);
    count_addition(ar);
    arb_fma(r, a, b, c, ar->bits);
}

static inline int num_sign(const num *a) {
    return arb_is_zero(a) ? 0 : arb_is_positive(a) ? 1 : arb_is_negative(a) ? -1 : SIGN_UNKNOWN;
}

static inline bool num_is_finite(const num *a) {
    return arb_is_finite(a) != 0;
}
static inline void num_get_rational(fmpq_t q, const num *a) {
    arf_get_fmpq(q, arb_midref(a));
}

static inline void num_print(text *out, const num *a, const arith *ar) {
    print_ball(out, a, ar->bits);
}

#endif
