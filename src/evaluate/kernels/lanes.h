/* What the kernels' bodies share. Their includer has defined `lanes`, a double or a vector of LANES
 * of them, and the lanes_ operations that are not defined here. */
#ifndef EVALUATE_KERNELS_LANES_H
#define EVALUATE_KERNELS_LANES_H

#define ALWAYS_INLINE static inline __attribute__((always_inline))

/* For a loop whose count is often a small constant. */
#define UNROLLED _Pragma("GCC unroll 4")
#define EACH_LANE _Pragma("GCC unroll 8")

/* LANES places of a number_block. */
typedef struct {
    lanes high;
    lanes low;
    lanes bound;
} triple;

ALWAYS_INLINE triple load(const number_block *block, slong i) {
    return (triple){lanes_load(block->high + i), lanes_load(block->low + i),
                    lanes_load(block->bound + i)};
}

ALWAYS_INLINE void store(number_block *block, slong i, triple value) {
    lanes_store(block->high + i, value.high);
    lanes_store(block->low + i, value.low);
    lanes_store(block->bound + i, value.bound);
}

/* Two neighbouring doubles, `shift` past each lane's address; or with `one`, past the first's. */
ALWAYS_INLINE void fetch(lanes *first, lanes *second, const double *const *from, slong shift,
                         bool one) {
    if (one) {
        *first = lanes_of(from[0][shift]);
        *second = lanes_of(from[0][shift + 1]);
    } else {
        lanes_gather(first, second, from, shift);
    }
}

ALWAYS_INLINE lanes lanes_two_sum(lanes *error, lanes a, lanes b) {
    lanes sum = a + b;
    lanes b_part = sum - a;
    *error = (a - (sum - b_part)) + (b - b_part);
    return sum;
}

#endif
