/* What is known of one method in one setting. Merging is exact, commutative and associative: it
 * adds integers and takes maxima, with ties going to the lowest index. */
#ifndef STABILITY_STATISTICS_H
#define STABILITY_STATISTICS_H

#include "stability/gauge.h"
#include "stability/histogram.h"
#include "stability/specimen.h"

enum { PROFILE_BITS = 7, PROFILE_BINS = 1 << PROFILE_BITS, CONDITION_OCTAVES = 1024 };

/* The largest size so far. The index, that of a case or of a float, gives its input again. */
typedef struct {
    bool exists;
    double size;
    slong index;
    measurement sample; /* there, for the adapter: a merge cannot ask it again */
} extreme;

/* `statistics s = {0};` is empty. */
typedef struct {
    slong counts[SAMPLE_OUTCOMES];
    histogram spread[METRICS];
    extreme largest[METRICS];
    extreme first_failure;
    double profile[PROFILE_BINS]; /* the largest error in u S, over equal parts of the range */
    extreme found;                /* by the search */
    kept_specimen found_input;
    char *refusal; /* the adapter's words at the first failure, or NULL */
    /* Near a root, the largest relative error in each octave of the condition number; else NULL. */
    error_point *by_condition;
} statistics;

/* True if it is the new extreme. */
static inline bool extreme_offer(extreme *self, double size, slong index) {
    bool better = !self->exists || size > self->size || (size == self->size && index < self->index);
    if (better) {
        self->exists = true;
        self->size = size;
        self->index = index;
    }
    return better;
}

static inline bool extreme_offer_sample(extreme *self, const measurement *sample, metric m,
                                        slong index) {
    bool better = extreme_offer(self, sample->size[m], index);
    if (better) {
        self->sample = *sample;
    }
    return better;
}

/* Which part of a spline's range a parameter lies in. */
slong profile_bin(const study_setting *where, const fmpq_t x);

/* Counts the sample, but leaves `largest` alone. */
void statistics_count(statistics *self, const measurement *sample, slong index, slong bin);

void statistics_add(statistics *self, const measurement *sample, slong index, slong bin);

/* Passes over a point whose condition number is 0 or infinite. */
void statistics_add_point(statistics *self, error_point point);

/* Keeps the adapter's words, which may be NULL, if the first failure is at this index. */
void statistics_note_refusal(statistics *self, slong index, const char *words);

void statistics_merge(statistics *self, const statistics *other);
void statistics_clear(statistics *self);

#endif
