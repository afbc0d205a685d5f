/* Bajaj and Xu, "Converting a Rational Function to a Standard NURBS Representation": a curve with
 * weights of any sign becomes the same curve with positive weights, unless it has a pole. */
#ifndef POSITIVE_SPLIT_H
#define POSITIVE_SPLIT_H

#include "positive/pieces.h"
#include "positive/spans.h"

/* See breakpoints.h. SPLIT_AT takes the caller's, and promises nothing about signs. */
typedef enum { SPLIT_FEWEST, SPLIT_PAPER, SPLIT_MONOTONE, SPLIT_AT, SPLIT_METHODS } split_method;

extern const char *const split_method_names[SPLIT_METHODS];

/* One that users can name, which SPLIT_AT is not; the fewest for NULL. */
kn_status parse_split_method(split_method *method, const char *name, kn_error *error);

/* All zeros: the fewest pieces, exactly. */
typedef struct {
    split_method method;
    const fmpq *at; /* for SPLIT_AT: in the domain, in any order */
    slong at_count;
    rounding round; /* of the spline */
    const limits *bounds;
} split_request;

typedef struct {
    split_method method;
    /* Borrows the curve. Without poles, the spans are scaled so that their denominators are
     * positive, and agree at each knot where the curve is continuous. */
    span_list spans;
    root_list poles; /* if there are any, all that follows is empty */

    root_list breakpoints; /* with the curve's knots and both ends; their polynomials are minimal */
    root_list *obstacles;  /* for SPLIT_FEWEST, a list for each span: see fewest_breakpoints */
    /* Piece i lies between breakpoints i and i + 1. If one of those is irrational, the numbers are
     * approximations with far more correct digits than the spline shows. */
    piece_list pieces;
    kn_spline *spline; /* clamped, of the curve's degree, over the same parameter */
    bool checked;      /* the checker has verified the split, as it was before any rounding */

    /* Set if the spline is rounded: as asked for, or to enough digits for irrational breakpoints.
     * Its numbers are then the decimals that print_rounded writes, but rational knots stay exact
     * unless rounding was asked for. */
    rounding round;
    bool exact_knots; /* some knot is not such a decimal */
    slong dropped;    /* pieces whose ends rounded to one number */
    mag_t distance;   /* from the true curve, at most, whether read as decimals or as binary */
} split_result;

/* Poles are a result, not a failure. Clear the result either way. */
kn_status split_curve(split_result *result, const kn_spline *curve, const split_request *request,
                      kn_error *error);
void split_result_clear(split_result *result);

/* The rest is in split_pieces.c. */

/* The pieces exist, with their spans and joints. Fills in their numbers, and makes the spline. */
kn_status split_finish(split_result *result, const split_request *request, kn_error *error);

/* KN_LIMIT once the meter is exhausted. */
kn_status check_split_work(const arith_meter *meter, const limits *bounds, kn_error *error);

/* Encloses the homogeneous Bezier points of piece i, computing with `bits` bits: degree + 1 rows of
 * dimension + 1 balls. May narrow the breakpoints. */
void split_piece_balls(arb_ptr rows, split_result *result, slong i, slong bits);

#endif
