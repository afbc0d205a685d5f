/* num.h for MPFR floats, rounded to nearest. Included by num.h only. */
#ifndef NUMBER_NUM_MPFR_H
#define NUMBER_NUM_MPFR_H

typedef __mpfr_struct num;

static inline void num_init(num *r, const arith *ar) {
    mpfr_init2(r, ar->bits);
    mpfr_set_zero(r, 1);
}

static inline void num_clear(num *r) {
    mpfr_clear(r);
}
static inline void num_set(num *r, const num *a) {
    (mpfr_set)(r, a, MPFR_RNDN);
}
static inline void num_neg(num *r, const num *a) {
    mpfr_neg(r, a, MPFR_RNDN);
}
static inline void num_set_si(num *r, slong n, const arith *ar) {
    (mpfr_set_si)(r, n, MPFR_RNDN);
}

static inline void num_set_double(num *r, double x, const arith *ar) {
    mpfr_set_d(r, x, MPFR_RNDN);
}

static inline void num_set_rational(num *r, const fmpq_t q, const arith *ar) {
    fmpq_get_mpfr(r, q, MPFR_RNDN);
}

static inline void num_add(num *r, const num *a, const num *b, const arith *ar) {
    count_addition(ar);
    mpfr_add(r, a, b, MPFR_RNDN);
}

static inline void num_sub(num *r, const num *a, const num *b, const arith *ar) {
    count_addition(ar);
    mpfr_sub(r, a, b, MPFR_RNDN);
}

static inline void num_mul(num *r, const num *a, const num *b, const arith *ar) {
    count_multiplication(ar);
    mpfr_mul(r, a, b, MPFR_RNDN);
}

static inline void num_div(num *r, const num *a, const num *b, const arith *ar) {
    count_division(ar);
    mpfr_div(r, a, b, MPFR_RNDN);
}

static inline void num_fma(num *r, const num *a, const num *b, const num *c, const arith *ar) {
    count_multiplication(ar);
    count_addition(ar);
    mpfr_fma(r, a, b, c, MPFR_RNDN);
}

static inline int num_sign(const num *a) {
    if (mpfr_nan_p(a)) {
        return SIGN_UNKNOWN;
    }
    return mpfr_zero_p(a) ? 0 : mpfr_signbit(a) ? -1 : 1;
}

static inline bool num_is_finite(const num *a) {
    return mpfr_number_p(a) != 0;
}
static inline void num_get_rational(fmpq_t q, const num *a) {
    rational_from_mpfr(q, a);
}
static inline void num_print(text *out, const num *a, const arith *ar) {
    print_mpfr(out, a);
}

#endif
