/* The one interface that every recurrence is written against. The Makefile compiles each
 * NAME.typed.c once per arithmetic, with a NUM_ macro that makes `num` that arithmetic's type.
 *
 *   num_init(r, ar), num_clear(r)       a new value is 0
 *   num_set(r, a), num_neg(r, a)        exact
 *   num_set_si, num_set_double, num_set_rational (r, x, ar)      rounded once, or enclosed
 *   num_add, num_sub, num_mul, num_div (r, a, b, ar)      rounded once, or enclosed
 *   num_fma(r, a, b, c, ar)             a b + c, likewise; it counts as a product and a sum
 *   num_sign(a)                         -1, 0, 1, or SIGN_UNKNOWN for NaN and a ball around 0
 *   num_is_finite(a)
 *   num_get_rational(q, a)              a finite value, or a ball's midpoint, exactly
 *   num_print(out, a, ar)
 *
 * Results may alias operands. Exact division by zero aborts, so test the divisor first unless it is
 * a difference of distinct knots. */
#ifndef NUMBER_NUM_H
#define NUMBER_NUM_H

#include "number/arith.h"
#include "number/memory.h"

enum { SIGN_UNKNOWN = 2 };

static inline void count_addition(const arith *ar) {
    if (ar->meter != NULL) {
        ar->meter->additions++;
    }
}

static inline void count_multiplication(const arith *ar) {
    if (ar->meter != NULL) {
        ar->meter->multiplications++;
    }
}

static inline void count_division(const arith *ar) {
    if (ar->meter != NULL) {
        ar->meter->divisions++;
    }
}

/* Each type ignores some of the interface's arguments. */
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wunused-parameter"
#if defined(NUM_f64)
#define TYPED(name) name##_f64
#define NUM_FORMAT FORMAT_F64
#define NUM_ROUND(x) (x)
#define NUM_FMA fma
typedef double num;
#include "number/num_native.h"
#elif defined(NUM_f32)
#define TYPED(name) name##_f32
#define NUM_FORMAT FORMAT_F32
#define NUM_ROUND(x) (x)
#define NUM_FMA fmaf
typedef float num;
#include "number/num_native.h"
#elif defined(NUM_half)
/* A double has over twice a half's bits, so rounding to it first changes nothing (Figueroa). */
#define TYPED(name) name##_half
#define NUM_FORMAT arith_format(ar)
#define NUM_ROUND(x) round_to_half(x, NUM_FORMAT)
/* That fails for a b + c. The product is exact, and the sum is rounded to odd. */
#define NUM_FMA(a, b, c) NUM_ROUND(sum_to_odd((a) * (b), c))
typedef double num;
#include "number/num_native.h"
#elif defined(NUM_mpfr)
#define TYPED(name) name##_mpfr
#include "number/num_mpfr.h"
#elif defined(NUM_ball)
#define TYPED(name) name##_ball
#include "number/num_ball.h"
#elif defined(NUM_twofold)
#define TYPED(name) name##_twofold
#include "number/num_twofold.h"
#elif defined(NUM_batch) /* for scheme/batch.c alone */
#define TYPED(name) name##_batch
#include "number/num_batch.h"
#else
#define TYPED(name) name##_exact
#include "number/num_exact.h"
#endif
#pragma GCC diagnostic pop

static inline bool num_is_zero(const num *a) {
    return num_sign(a) == 0;
}

static inline num *nums_new(slong count, const arith *ar) {
    num *vector = allocate(count, sizeof(num));
    for (slong i = 0; i < count; i++) {
        num_init(vector + i, ar);
    }
    return vector;
}

static inline void nums_set(num *result, const num *source, slong count) {
    for (slong i = 0; i < count; i++) {
        num_set(result + i, source + i);
    }
}

static inline void nums_free(num *vector, slong count) {
    for (slong i = 0; vector != NULL && i < count; i++) {
        num_clear(vector + i);
    }
    flint_free(vector);
}

#endif
