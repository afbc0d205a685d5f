/* Seeded random numbers that are the same on every platform and FLINT version: SplitMix64 (Steele,
 * Lea and Flood, "Fast splittable pseudorandom number generators"). */
#ifndef NUMBER_RANDOM_H
#define NUMBER_RANDOM_H

#include "number/flint.h"

typedef struct {
    uint64_t state;
} generator;

static inline uint64_t random_bits(generator *source) {
    uint64_t z = source->state += 0x9E3779B97F4A7C15U;
    z = (z ^ (z >> 30U)) * 0xBF58476D1CE4E5B9U;
    z = (z ^ (z >> 27U)) * 0x94D049BB133111EBU;
    return z ^ (z >> 31U);
}

/* The generator of case `index` under `seed`, so that cases can be drawn in any order. */
static inline generator random_stream(uint64_t seed, uint64_t index) {
    generator source = {seed};
    source.state = random_bits(&source) + index;
    source.state = random_bits(&source);
    return source;
}

/* From least to most, both included. */
static inline slong random_integer(generator *source, slong least, slong most) {
    return least + (slong)(random_bits(source) % (uint64_t)(most - least + 1));
}

/* Uniform on [0, 1), a multiple of 2^-53. */
static inline double random_unit(generator *source) {
    return (double)(random_bits(source) >> 11U) * 0x1p-53;
}

#endif
