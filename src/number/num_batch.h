/* The part of num.h that a recurrence without branches needs, for several doubles side by side.
 * Included by num.h only. */
#ifndef NUMBER_NUM_BATCH_H
#define NUMBER_NUM_BATCH_H

enum { NUM_LANES = 8 };
typedef double num __attribute__((vector_size(NUM_LANES * sizeof(double)), aligned(16)));

static inline void num_set_si(num *r, slong n, const arith *ar) {
    *r = (num){0} + (double)n;
}
static inline void num_init(num *r, const arith *ar) {
    num_set_si(r, 0, ar);
}
static inline void num_clear(const num *r) {}
static inline void num_set(num *r, const num *a) {
    *r = *a;
}
static inline void num_neg(num *r, const num *a) {
    *r = -*a;
}
static inline void num_add(num *r, const num *a, const num *b, const arith *ar) {
    *r = *a + *b;
}
static inline void num_sub(num *r, const num *a, const num *b, const arith *ar) {
    *r = *a - *b;
}
static inline void num_mul(num *r, const num *a, const num *b, const arith *ar) {
    *r = *a * *b;
}
static inline void num_div(num *r, const num *a, const num *b, const arith *ar) {
    *r = *a / *b;
}
static inline void num_fma(num *r, const num *a, const num *b, const num *c, const arith *ar) {
    for (int lane = 0; lane < NUM_LANES; lane++) {
        (*r)[lane] = fma((*a)[lane], (*b)[lane], (*c)[lane]);
    }
}

static inline int num_sign(const num *a) {
    return SIGN_UNKNOWN;
}

#endif
