/* The polynomials that a curve is on one span, exactly. */
#ifndef EVALUATE_PIECE_H
#define EVALUATE_PIECE_H

#include "scheme/engine.h"

/* The piece is numerators[c](x) / denominator(x), in the curve's own parameter, with no common
 * factor cancelled. The denominator of a polynomial curve is 1. */
typedef struct {
    slong width; /* window_width */
    fmpq_poly_struct *numerators;
    fmpq_poly_t denominator;
} exact_piece;

/* For the span [knots[span], knots[span + 1]], which is not empty. Fails only past the limit on
 * work. Clear the piece either way. */
kn_status exact_piece_init(exact_piece *piece, const kn_spline *curve, window_content content,
                           slong span, const limits *bounds, kn_error *error);

void exact_piece_clear(exact_piece *piece);

/* The coefficient of x^k is column[k * stride]. */
void poly_from_column(fmpq_poly_t poly, const fmpq *column, slong length, slong stride);

#endif
