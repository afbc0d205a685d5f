/* The kernels, four points at a time. rules.mk compiles this file alone for AVX2 and FMA. */
#include "evaluate/kernels.h"

#if defined(__AVX2__) && defined(__FMA__)

#include <immintrin.h>

typedef __m256d lanes;
enum { LANES = 4 };

static inline lanes lanes_fma(lanes a, lanes b, lanes c) {
    return _mm256_fmadd_pd(a, b, c);
}
static inline lanes lanes_abs(lanes a) {
    return _mm256_andnot_pd(_mm256_set1_pd(-0.0), a);
}
static inline lanes lanes_load(const double *x) {
    return _mm256_loadu_pd(x);
}

/* Two doubles at this offset, from table 0 and from table 2. */
static inline lanes load_pairs(const horner_table *const *tables, size_t offset) {
    return _mm256_loadu2_m128d((const double *)((const char *)tables[2] + offset),
                               (const double *)((const char *)tables[0] + offset));
}

/* Each point has its own table, so the three doubles at this offset are transposed into lanes. */
static inline void lanes_gather(lanes *first, lanes *second, lanes *third,
                                const horner_table *const *tables, size_t offset) {
    lanes even = load_pairs(tables, offset);
    lanes odd = load_pairs(tables + 1, offset);
    *first = _mm256_unpacklo_pd(even, odd);
    *second = _mm256_unpackhi_pd(even, odd);
    offset += 2 * sizeof(double);
    *third = _mm256_unpacklo_pd(load_pairs(tables, offset), load_pairs(tables + 1, offset));
}

static inline lanes lanes_of(double x) {
    return _mm256_set1_pd(x);
}

/* Only the first `live` lanes have a ball of their own; the others repeat the first. */
static inline void lanes_load_balls(lanes *high, lanes *low, lanes *radius, const twofold *balls,
                                    slong stride, slong live) {
    const twofold *second = balls + (live > 1 ? stride : 0);
    const twofold *third = balls + (live > 2 ? 2 * stride : 0);
    const twofold *fourth = balls + (live > 3 ? 3 * stride : 0);
    lanes even = _mm256_loadu2_m128d(&third->high, &balls->high);
    lanes odd = _mm256_loadu2_m128d(&fourth->high, &second->high);
    *high = _mm256_unpacklo_pd(even, odd);
    *low = _mm256_unpackhi_pd(even, odd);
    *radius = _mm256_setr_pd(balls->radius, second->radius, third->radius, fourth->radius);
}

static inline void lanes_store(twofold *values, slong stride, slong live, lanes high, lanes low,
                               lanes radius) {
    values[0] = (twofold){high[0], low[0], radius[0]};
    if (live > 1) {
        values[stride] = (twofold){high[1], low[1], radius[1]};
    }
    if (live > 2) {
        values[2 * stride] = (twofold){high[2], low[2], radius[2]};
    }
    if (live > 3) {
        values[3 * stride] = (twofold){high[3], low[3], radius[3]};
    }
}

#include "evaluate/horner_kernel.h"

static const fast_kernels kernels = {horner, dots};
const fast_kernels *const avx2_kernels = &kernels;

#else

const fast_kernels *const avx2_kernels = NULL;

#endif
