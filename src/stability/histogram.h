/* Counts of non-negative doubles by their first 8 significant bits. Counts add exactly and in any
 * order, so quantiles do not depend on how the work was divided, and the memory is bounded. */
#ifndef STABILITY_HISTOGRAM_H
#define STABILITY_HISTOGRAM_H

#include "number/flint.h"

enum {
    BINS_PER_OCTAVE = 128,
    OCTAVES = 2048,
    LAST_BIN = (OCTAVES - 1) * BINS_PER_OCTAVE, /* that of infinity */
    BIN_SHIFT = 45
};

/* `histogram h = {0};` is empty. */
typedef struct {
    slong **octaves; /* made on demand */
} histogram;

static inline slong bin_of(double size) {
    uint64_t bits = 0;
    memcpy(&bits, &size, sizeof bits);
    return (slong)(bits >> BIN_SHIFT);
}

void histogram_add_to_bin(histogram *self, slong bin, slong count);

static inline void histogram_add(histogram *self, double size) {
    ulong bin = (ulong)bin_of(size);
    if (self->octaves != NULL && self->octaves[bin / BINS_PER_OCTAVE] != NULL) {
        self->octaves[bin / BINS_PER_OCTAVE][bin % BINS_PER_OCTAVE]++;
    } else {
        histogram_add_to_bin(self, (slong)bin, 1);
    }
}

/* Moves *bin, which starts at -1, to the next bin that is not empty, and returns its count; 0 after
 * the last. */
slong histogram_next(const histogram *self, slong *bin);

void histogram_merge(histogram *self, const histogram *other);
slong histogram_total(const histogram *self);

/* Of n sizes in ascending order, number ceil(n percent/100), rounded down to 8 bits. NaN if n = 0.
 */
double histogram_percentile(const histogram *self, slong percent);

void histogram_clear(histogram *self);

#endif
