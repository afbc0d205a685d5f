#include "stability/histogram.h"

#include <math.h>

#include "number/memory.h"

void histogram_add_to_bin(histogram *self, slong bin, slong count) {
    if (self->octaves == NULL) {
        self->octaves = allocate(OCTAVES, sizeof(slong *));
    }
    slong **octave = self->octaves + bin / BINS_PER_OCTAVE;
    if (*octave == NULL) {
        *octave = allocate(BINS_PER_OCTAVE, sizeof(slong));
    }
    (*octave)[bin % BINS_PER_OCTAVE] += count;
}

slong histogram_next(const histogram *self, slong *bin) {
    while (self->octaves != NULL && ++*bin <= LAST_BIN) {
        const slong *octave = self->octaves[*bin / BINS_PER_OCTAVE];
        if (octave == NULL) {
            *bin |= BINS_PER_OCTAVE - 1;
        } else if (octave[*bin % BINS_PER_OCTAVE] > 0) {
            return octave[*bin % BINS_PER_OCTAVE];
        }
    }
    return 0;
}

void histogram_merge(histogram *self, const histogram *other) {
    for (slong bin = -1, count = 0; (count = histogram_next(other, &bin)) > 0;) {
        histogram_add_to_bin(self, bin, count);
    }
}

slong histogram_total(const histogram *self) {
    slong total = 0;
    for (slong bin = -1, count = 0; (count = histogram_next(self, &bin)) > 0;) {
        total += count;
    }
    return total;
}

double histogram_percentile(const histogram *self, slong percent) {
    slong total = histogram_total(self);
    slong rank = total / 100 * percent + (total % 100 * percent + 99) / 100;
    for (slong bin = -1, count = 0; (count = histogram_next(self, &bin)) > 0;) {
        rank -= count;
        if (rank <= 0) {
            uint64_t bits = (uint64_t)bin << BIN_SHIFT;
            double size = 0;
            memcpy(&size, &bits, sizeof size);
            return size;
        }
    }
    return NAN;
}

void histogram_clear(histogram *self) {
    for (slong i = 0; self->octaves != NULL && i < OCTAVES; i++) {
        flint_free(self->octaves[i]);
    }
    flint_free(self->octaves);
    self->octaves = NULL;
}
