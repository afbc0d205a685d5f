/* The largest distance over a cell, from Bernstein coefficients. A quotient N/D whose D has
 * coefficients of one sign lies in the convex hull of the points N_i/D_i, and is one of them at
 * each corner. Halving the cell closes the gap between the two quadratically. */
#ifndef CHECK_COMPARE_HULL_H
#define CHECK_COMPARE_HULL_H

#include "check/compare_distance.h"

/* Homogeneous points in integers, the last axis running fastest, each with its denominator last. */
typedef struct {
    slong degree[MAX_AXES];
    slong width;
    fmpz *numbers;
} patch;

static inline slong patch_stride(const patch *p, int along) {
    slong stride = 1;
    for (int a = along + 1; a < MAX_AXES; a++) {
        stride *= p->degree[a] + 1;
    }
    return stride;
}

static inline slong patch_count(const patch *p) {
    return patch_stride(p, -1);
}

/* Of point n. */
static inline slong patch_index(const patch *p, slong n, int along) {
    return n / patch_stride(p, along) % (p->degree[along] + 1);
}

/* With the shape that it has. */
static inline void patch_allocate(patch *p) {
    p->numbers = _fmpz_vec_init(patch_count(p) * p->width);
}

static inline void patch_clear(patch *p) {
    if (p->numbers != NULL) {
        _fmpz_vec_clear(p->numbers, patch_count(p) * p->width);
    }
    p->numbers = NULL;
}

typedef struct {
    bool past;     /* the tolerance is exceeded on this cell, */
    bool in_doubt; /* or that is not decided */
    bool improved; /* search->at is now in this cell, in units of its sides */
} hull_outcome;

/* Takes over the difference. It does some work in any case, and more while *budget lasts. Without a
 * bound, because D may vanish, it sets search->unbounded. */
hull_outcome hull_search(distance_search *search, patch difference, slong *budget);

#endif
