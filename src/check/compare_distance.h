/* The largest distance between two curves, found piece by piece. */
#ifndef CHECK_COMPARE_DISTANCE_H
#define CHECK_COMPARE_DISTANCE_H

#include "spline/locate.h"

/* On [from, to] the distance is sqrt(squares)/|denominator|. */
typedef struct {
    fmpq_poly_t squares;     /* the sum of the squares of the numerators; not 0 */
    fmpq_poly_t denominator; /* with no factor common to all numerators */
    fmpq_poly_t slope;       /* has a root wherever the distance has a positive local maximum */
    const fmpq *from, *to;
} distance_piece;

/* From the coordinates of a difference, which it reduces, over their common denominator. */
void distance_piece_init(distance_piece *piece, fmpq_poly_struct *numerators, slong width,
                         const fmpq_poly_t denominator, const fmpq_t from, const fmpq_t to);
void distance_piece_clear(distance_piece *piece);

/* What is known of the pieces so far. Distances are squared, to keep them rational. */
typedef struct {
    const limits *bounds;
    const fmpq *tolerance; /* or NULL */
    bool past_tolerance;
    bool unbounded;
    fmpq_t reached; /* at `at`, from `side` */
    fmpq_t ceiling;
    fmpq_t at;
    knot_side side;
} distance_search;

void distance_search_init(distance_search *search, const fmpq *tolerance, const limits *bounds);
void distance_search_clear(distance_search *search);

/* Pieces come from left to right. */
kn_status distance_search_add(distance_search *search, const distance_piece *piece,
                              kn_error *error);

/* Bounds of the distance itself, which are equal if it is known to be that rational number. */
void distance_search_bounds(fmpq_t lower, fmpq_t upper, const distance_search *search);

#endif
