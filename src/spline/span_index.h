/* Finds the spans of many doubles at once, exactly, with no rational in the search. */
#ifndef SPLINE_SPAN_INDEX_H
#define SPLINE_SPAN_INDEX_H

#include "number/twofold.h"
#include "spline/locate.h"

enum { BLOCK = 64, BLOCK_STEP = 8 }; /* parameters at a time; the arrays are filled in such steps */

static inline slong filled(slong count) {
    return (count + BLOCK_STEP - 1) / BLOCK_STEP * BLOCK_STEP;
}

typedef struct {
    /* Knot i is high[i] + low[i], to within twofold_is_tight; `low` is NULL if all are doubles. */
    const double *high;
    const double *low;
    const double *starts; /* the least double that belongs to span i or to a later one */
    double least, most;   /* the doubles of the domain, or of its first period */
    slong first, last;    /* the outer spans of the domain that are not empty */
    slong recent;
    double *owned;
} span_index;

/* False if a knot is not held tightly. Clear it either way. */
bool span_index_init(span_index *self, const axis *a, knot_side side);
void span_index_clear(span_index *self);

/* A block of parameters along one axis. */
typedef struct {
    double x[BLOCK];
    slong spans[BLOCK];
    uint64_t outside; /* a bit for each that axis_locate must place; `least` stands in for it */
    bool one_span;
} stations;

/* Takes at[0], at[stride], ...: from 1 to BLOCK of them. */
void span_index_place(stations *out, span_index *self, const double *at, slong stride, slong count);

#endif
