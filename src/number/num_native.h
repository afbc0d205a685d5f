/* num.h for the binary formats: one hardware operation each, rounded again for a half. Included by
 * num.h only. */
#ifndef NUMBER_NUM_NATIVE_H
#define NUMBER_NUM_NATIVE_H

/* a + b, or if that is no double, its neighbour with an odd significand. Rounding this to 51 bits
 * or fewer equals rounding a + b once (Boldo and Melquiond, "When double rounding is odd"). */
static inline double sum_to_odd(double a, double b) {
    double sum = a + b;
    double lost = fabs(a) >= fabs(b) ? b - (sum - a) : a - (sum - b);
    uint64_t bits;
    memcpy(&bits, &sum, sizeof bits);
    bool moves = isfinite(sum) && lost != 0 && bits % 2 == 0;
    return moves ? nextafter(sum, copysign(DBL_MAX, lost)) : sum;
}

static inline void num_init(num *r, const arith *ar) {
    *r = 0;
}
static inline void num_clear(const num *r) {}
static inline void num_set(num *r, const num *a) {
    *r = *a;
}
static inline void num_neg(num *r, const num *a) {
    *r = -*a;
}
static inline void num_set_si(num *r, slong n, const arith *ar) {
    *r = NUM_ROUND((num)n);
}

static inline void num_set_double(num *r, double x, const arith *ar) {
    *r = NUM_ROUND((num)x);
}

static inline void num_set_rational(num *r, const fmpq_t q, const arith *ar) {
    *r = (num)round_binary(q, NUM_FORMAT);
}

static inline void num_add(num *r, const num *a, const num *b, const arith *ar) {
    *r = NUM_ROUND(*a + *b);
}
static inline void num_sub(num *r, const num *a, const num *b, const arith *ar) {
    *r = NUM_ROUND(*a - *b);
}
static inline void num_mul(num *r, const num *a, const num *b, const arith *ar) {
    *r = NUM_ROUND(*a * *b);
}
static inline void num_div(num *r, const num *a, const num *b, const arith *ar) {
    *r = NUM_ROUND(*a / *b);
}

static inline void num_fma(num *r, const num *a, const num *b, const num *c, const arith *ar) {
    *r = NUM_FMA(*a, *b, *c);
}

static inline int num_sign(const num *a) {
    return isnan(*a) ? SIGN_UNKNOWN : (*a > 0) - (*a < 0);
}
static inline bool num_is_finite(const num *a) {
    return isfinite(*a);
}
static inline void num_get_rational(fmpq_t q, const num *a) {
    rational_from_double(q, (double)*a);
}

static inline void num_print(text *out, const num *a, const arith *ar) {
    print_binary(out, (double)*a, NUM_FORMAT);
}

#endif
