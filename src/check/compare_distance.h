/* The largest distance between two curves, found piece by piece. */
#ifndef CHECK_COMPARE_DISTANCE_H
#define CHECK_COMPARE_DISTANCE_H

#include "evaluate/piece.h"

/* What is known of the pieces so far. Distances are squared, to keep them rational. */
typedef struct {
    const limits *bounds;
    const fmpq *tolerance; /* or NULL */
    bool unbounded;
    fmpq_t reached; /* at `at`, from `side` */
    fmpq_t ceiling;
    fmpq *at; /* MAX_AXES */
    knot_side side;
} distance_search;

void distance_search_init(distance_search *search, const fmpq *tolerance, const limits *bounds);
void distance_search_clear(distance_search *search);

/* Takes in a difference that is not 0, on [ends[0], ends[1]], and cancels its common factors.
 * Pieces come from left to right. *past says whether this one exceeds the tolerance, if there is
 * one. */
kn_status distance_search_add(bool *past, distance_search *search, exact_piece *difference,
                              const fmpq *ends, kn_error *error);

/* Bounds of the distance itself, which are equal if it is known to be that rational number. */
void distance_search_bounds(fmpq_t lower, fmpq_t upper, const distance_search *search);

#endif
