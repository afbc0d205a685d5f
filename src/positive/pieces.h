/* Rational Bezier pieces, end to end, on their way to becoming one spline. */
#ifndef POSITIVE_PIECES_H
#define POSITIVE_PIECES_H

#include "spline/spline.h"

typedef struct {
    fmpq_t from, to;
    /* degree + 1 rows: a point, not multiplied, and then its weight. */
    fmpq *rows;
    slong span;  /* which of the curve's non-empty spans it is part of */
    bool joined; /* its first row is the last of the piece before, so the spline holds it once */
} bezier_piece;

/* Start with the degree, the dimension and zeros. */
typedef struct {
    slong degree, dimension;
    bezier_piece *at;
    slong count, capacity;
} piece_list;

static inline slong piece_size(const piece_list *pieces) {
    return (pieces->degree + 1) * (pieces->dimension + 1);
}

static inline fmpq *piece_weight(const piece_list *pieces, slong piece, slong j) {
    return pieces->at[piece].rows + j * (pieces->dimension + 1) + pieces->dimension;
}

/* Appends a piece of zeros, valid until the list next grows. */
bezier_piece *piece_list_add(piece_list *pieces, slong span, bool joined);
void piece_list_clear(piece_list *pieces);

/* Every number as print_rounded would write it; the knots only if `knots_too`. Where weights would
 * leave the normal range of a binary format, all are first scaled by a power of 2. A piece whose
 * ends become equal is dropped. Fails if the numbers do not fit the format. Clear the result either
 * way. */
kn_status pieces_round(piece_list *rounded, const piece_list *pieces, rounding target,
                       bool knots_too, kn_error *error);

/* A clamped spline whose inner knots occur `degree` times, or once more where not joined. */
kn_status pieces_spline(kn_spline **spline, const piece_list *pieces, kn_error *error);

/* The value of what print_rounded writes; false if that is infinite. */
bool round_as_printed(fmpq_t x, rounding target);

#endif
