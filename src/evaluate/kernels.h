/* The inner loops of the fast reference. horner_kernel.h is their one body, compiled once in
 * portable C and once for AVX2 and FMA; both give the same bits. */
#ifndef EVALUATE_KERNELS_H
#define EVALUATE_KERNELS_H

#include "number/twofold.h"

/* The coefficient high + low of s^k, and that of |s|^k in the bound on the error. */
typedef struct {
    double high;
    double low;
    double bound;
    double padding; /* one term fills a 256-bit register */
} horner_term;

/* Polynomials in s = (x - centre) * scale, where the scale is a power of two and |s| <= 1. */
typedef struct {
    double centre;
    double scale;
    double padding[2];
    horner_term terms[];
} horner_table;

/* Which polynomial of the tables to evaluate, and how far apart its results go. */
typedef struct {
    slong first_term;
    slong length; /* at least 1 */
    slong stride;
} horner_slice;

/* sums[n * sum_stride] is the sum of a[n * a_stride + i] * b[i * b_stride] over i < length. */
typedef struct {
    slong length;
    slong a_stride;
    slong b_stride;
    slong sum_stride;
} dot_shape;

/* Covers the roundings in the computation of a bound, for up to KERNEL_MOST_TERMS terms. */
#define KERNEL_INFLATE (1 + 0x1p-40)
enum { KERNEL_MOST_TERMS = 1000 };

enum { HORNER_BATCH = 4 }; /* the count of points is a multiple of this */

typedef struct {
    void (*horner)(twofold *values, const horner_table *const *tables, const double *x, slong count,
                   horner_slice slice);
    void (*dots)(twofold *sums, const twofold *a, const twofold *b, slong count, dot_shape shape);
} fast_kernels;

/* Completes a polynomial's terms from its coefficients. */
void horner_terms_set(horner_term *terms, const twofold *coefficients, slong length);

extern const fast_kernels portable_kernels;

/* NULL if the compiler could not build them. Only for a processor that has AVX2 and FMA. */
extern const fast_kernels *const avx2_kernels;

const fast_kernels *best_kernels(void);

#endif
