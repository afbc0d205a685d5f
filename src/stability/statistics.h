/* What is known of one method in one setting. Merging is exact, commutative and associative: it
 * adds integers and takes maxima, with ties going to the lowest index. */
#ifndef STABILITY_STATISTICS_H
#define STABILITY_STATISTICS_H

#include "stability/gauge.h"
#include "stability/histogram.h"

enum { PROFILE_BITS = 7, PROFILE_BINS = 1 << PROFILE_BITS };

/* The largest size so far. The index, that of a case or of a float, gives its input again. */
typedef struct {
    bool exists;
    double size;
    slong index;
} extreme;

/* `statistics s = {0};` is empty. */
typedef struct {
    slong counts[SAMPLE_OUTCOMES];
    histogram spread[METRICS];
    extreme largest[METRICS];
    extreme first_failure;
    double profile[PROFILE_BINS]; /* the largest error in u S, over equal parts of the range */
    extreme found;                /* by the search */
    char *found_input;            /* as specimen_print writes it */
} statistics;

/* True if it is the new extreme. */
static inline bool extreme_offer(extreme *self, double size, slong index) {
    bool better = !self->exists || size > self->size || (size == self->size && index < self->index);
    if (better) {
        *self = (extreme){true, size, index};
    }
    return better;
}

/* Which part of a spline's range a parameter lies in. */
slong profile_bin(const study_setting *where, const fmpq_t x);

/* Counts the sample, but leaves `largest` alone. */
void statistics_count(statistics *self, const measurement *sample, slong index, slong bin);

void statistics_add(statistics *self, const measurement *sample, slong index, slong bin);
void statistics_merge(statistics *self, const statistics *other);
void statistics_clear(statistics *self);

#endif
