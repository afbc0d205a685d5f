/* The kernels, four points at a time. rules.mk compiles this file alone for AVX2 and FMA. */
#include "evaluate/kernels/kernels.h"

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

static inline lanes lanes_of(double x) {
    return _mm256_set1_pd(x);
}

static inline void lanes_store(double *to, lanes x) {
    _mm256_storeu_pd(to, x);
}
static inline lanes lanes_min(lanes a, lanes b) {
    return _mm256_min_pd(a, b);
}
static inline lanes lanes_if_equal(lanes a, lanes b, lanes yes, lanes no) {
    return _mm256_blendv_pd(no, yes, _mm256_cmp_pd(a, b, _CMP_EQ_OQ));
}
static inline lanes lanes_if_at_most(lanes a, lanes b, lanes yes, lanes no) {
    return _mm256_blendv_pd(no, yes, _mm256_cmp_pd(a, b, _CMP_LE_OQ));
}
static inline bool lanes_any_nan(lanes a) {
    return _mm256_movemask_pd(_mm256_cmp_pd(a, a, _CMP_UNORD_Q)) != 0;
}

static inline void lanes_gather(lanes *first, lanes *second, const double *const *from,
                                slong shift) {
    lanes even = _mm256_loadu2_m128d(from[2] + shift, from[0] + shift);
    lanes odd = _mm256_loadu2_m128d(from[3] + shift, from[1] + shift);
    *first = _mm256_unpacklo_pd(even, odd);
    *second = _mm256_unpackhi_pd(even, odd);
}

#include "evaluate/kernels/bodies.h"

static const fast_kernels kernels = ALL_KERNELS;
const fast_kernels *const avx2_kernels = &kernels;

#else

const fast_kernels *const avx2_kernels = NULL;

#endif
