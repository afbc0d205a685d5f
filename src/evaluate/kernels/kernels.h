/* The inner loops of the fast reference, which work on a block of parameters at a time. Their
 * bodies, in the headers beside this one, are compiled in portable C, for AVX2 and for AVX-512; all
 * give the same bits. Each reads and writes `count` places, rounded up to a BLOCK_STEP. */
#ifndef EVALUATE_KERNELS_KERNELS_H
#define EVALUATE_KERNELS_KERNELS_H

#include "spline/span_index.h"

/* One number at each parameter: a twofold ball, or in sums.h a pair with its size. */
typedef struct {
    double high[BLOCK];
    double low[BLOCK];
    double bound[BLOCK];
} number_block;

static inline twofold ball_in(const number_block *block, slong i) {
    return (twofold){block->high[i], block->low[i], block->bound[i]};
}

/* Covers the roundings in the computation of a bound, up to 8,000 of them. */
#define KERNEL_INFLATE (1 + 0x1p-40)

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

/* Sets the centre and scale for x from `left` to `right`. The scale is NaN for an extreme width. */
void horner_table_place(horner_table *table, double left, double right);

/* Completes a polynomial's terms from its coefficients, of which there are at most 1,000. */
void horner_terms_set(horner_term *terms, const twofold *coefficients, slong length);

typedef struct {
    const double *const
        *tables; /* the `centre` of a table for each parameter; or, with `one_table`, for all */
    bool one_table;
    slong first_term;
    slong length; /* at least 1 */
    const double *x;
} horner_task;

enum { KERNEL_DEGREE = 60 }; /* of a basis, at most */

typedef struct {
    const span_index *knots;
    slong degree;
    slong order;      /* of the derivative */
    bool differenced; /* the coefficients will be c_i - c_(i-1), and the order is positive */
    /* Against underflow: every distance from x to a knot of its span's functions is 0, or at least
     * `least_share` of their whole width, and that is at most `widest`. */
    double least_share;
    double widest;
    const stations *at;
    const double *x_low; /* NULL, or the low parts of parameters that are strictly inside a span */
} basis_task;

/* A coefficient, of depth PAIR_DEPTH with the size |high|. */
typedef struct {
    double high;
    double low;
} pair;

/* What sums.h proves. */
enum { PAIR_DEPTH = 3 };
static inline slong basis_depth(slong degree) {
    return 8 * degree;
}
static inline slong sum_depth(slong first, slong second, slong terms) {
    return first + second + terms + 2;
}

/* Term k at parameter i is pairs[offsets[i] + k * stride]. */
typedef struct {
    const pair *pairs;
    const slong *offsets;
    bool one_offset; /* all are the first */
    slong stride;
} pair_source;

/* The sum of coefficients times powers of s[0], s[1] and s[2], the last running fastest. */
typedef struct {
    twofold *coefficients;
    slong lengths[MAX_AXES];
} dense_polynomial;

typedef struct {
    /* horner.h */
    void (*horner)(number_block *out, const horner_task *task, slong count);

    /* sums.h. The degree + 1 functions that are alive; adds to each doubt. */
    void (*basis)(number_block *out, double *doubts, const basis_task *task, slong count);
    /* Of a[k] b[k] for k < terms. */
    void (*sum)(number_block *out, const number_block *a, const number_block *b, slong terms,
                slong count);
    void (*sum_pairs)(number_block *out, const number_block *a, const pair_source *b, slong terms,
                      slong count);
    /* From sizes to balls. */
    void (*enclose)(number_block *out, const number_block *sized, slong depth, const double *doubts,
                    slong count);

    /* balls.h. As twofold.h: 1/a; a b; and out - factor a b. */
    void (*invert)(number_block *out, const number_block *a, slong count);
    void (*multiply)(number_block *out, const number_block *a, const number_block *b, slong count);
    void (*subtract)(number_block *out, double factor, const number_block *a, const number_block *b,
                     slong count);
    /* To `count` doubles, `stride` apart, with NaN for the undecided. True if there is none. */
    bool (*round)(double *out, slong stride, const number_block *a, slong count);
    /* parts[0] / parts[1]^power, at one parameter. */
    twofold (*quotient)(const dense_polynomial parts[2], slong power, const twofold s[MAX_AXES]);
} fast_kernels;

typedef enum { KERNELS_PORTABLE, KERNELS_AVX2, KERNELS_AVX512, KERNEL_SETS } kernel_set;

/* The best that this processor runs, among those up to `most`. */
const fast_kernels *kernels_up_to(kernel_set most);

/* NULL if the compiler could not build them. */
extern const fast_kernels *const avx2_kernels;
extern const fast_kernels *const avx512_kernels;

#endif
