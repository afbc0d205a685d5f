/* num.h for rationals. Included by num.h only. */
#ifndef NUMBER_NUM_EXACT_H
#define NUMBER_NUM_EXACT_H

typedef fmpq num;

static inline void num_init(num *r, const arith *ar) {
    fmpq_init(r);
}
static inline void num_clear(num *r) {
    fmpq_clear(r);
}
static inline void num_set(num *r, const num *a) {
    fmpq_set(r, a);
}
static inline void num_neg(num *r, const num *a) {
    fmpq_neg(r, a);
}
static inline void num_set_si(num *r, slong n, const arith *ar) {
    fmpq_set_si(r, n, 1);
}
static inline void num_set_double(num *r, double x, const arith *ar) {
    rational_from_double(r, x);
}

static inline void num_set_rational(num *r, const fmpq_t q, const arith *ar) {
    fmpq_set(r, q);
}

typedef void exact_operation(fmpq_t r, const fmpq_t a, const fmpq_t b);

static inline void metered(exact_operation *operation, num *r, const num *a, const num *b,
                           arith_meter *meter) {
    if (meter_is_exhausted(meter)) {
        fmpq_one(r);
        return;
    }
    operation(r, a, b);
    if (meter != NULL) {
        double words = (double)(fmpz_size(fmpq_numref(r)) + fmpz_size(fmpq_denref(r))) / 2;
        meter->work += (slong)(words * sqrt(words)) + 1;
    }
}

static inline void num_add(num *r, const num *a, const num *b, const arith *ar) {
    count_addition(ar);
    metered(fmpq_add, r, a, b, ar->meter);
}

static inline void num_sub(num *r, const num *a, const num *b, const arith *ar) {
    count_addition(ar);
    metered(fmpq_sub, r, a, b, ar->meter);
}

static inline void num_mul(num *r, const num *a, const num *b, const arith *ar) {
    count_multiplication(ar);
    metered(fmpq_mul, r, a, b, ar->meter);
}

static inline void num_div(num *r, const num *a, const num *b, const arith *ar) {
    count_division(ar);
    metered(fmpq_div, r, a, b, ar->meter);
}

static inline void num_fma(num *r, const num *a, const num *b, const num *c, const arith *ar) {
    num product;
    num_init(&product, ar);
    num_mul(&product, a, b, ar);
    num_add(r, &product, c, ar);
    num_clear(&product);
}

static inline int num_sign(const num *a) {
    return fmpq_sgn(a);
}
static inline bool num_is_finite(const num *a) {
    return true;
}
static inline void num_get_rational(fmpq_t q, const num *a) {
    fmpq_set(q, a);
}
static inline void num_print(text *out, const num *a, const arith *ar) {
    print_rational(out, a);
}

#endif
