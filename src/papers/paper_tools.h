/* Examples and exact values for the files in src/papers/findings. A failure of the library is kept
 * in the reproduction, and the result is then 0 or empty, so a part needs no error paths. */
#ifndef PAPERS_PAPER_TOOLS_H
#define PAPERS_PAPER_TOOLS_H

#include "number/memory.h"
#include "number/random.h"
#include "evaluate/evaluator.h"
#include "papers/paper.h"

#include <flint/fmpq_mat.h>

/* How many random curves an identity is tried on. */
enum { PAPER_CASES = 200 };

/* The generator of case `index` in the sequence `sequence`, under the reproduction's seed. */
generator paper_random(const reproduction *r, uint64_t sequence, slong index);

/* A curve and a parameter. */
typedef struct {
    reproduction *r;
    kn_spline *curve;
    fmpq_t x;
} paper_example;

/* From blank-separated numbers, which must make a valid curve. Points and weights may be NULL. */
void example_init(paper_example *e, reproduction *r, slong degree, const char *knots,
                  const char *points, const char *weights, const char *x);

/* Case `index` of a random sequence: a scalar curve of degree 1 to 6, clamped or not, with repeated
 * knots and, if `rational`, positive weights. x is in [start, end) of its domain, often a knot. */
void example_init_random(paper_example *e, reproduction *r, slong index, bool rational);

/* Takes over the curve. */
void example_init_with(paper_example *e, reproduction *r, kn_spline *curve, const fmpq_t x);

void example_clear(paper_example *e);

/* The span of x. */
slong example_span(const paper_example *e);

/* Runs the named scheme exactly, and gives the first coordinate or, if `function` is not negative,
 * that basis function. `record` may be NULL. Here a failure is returned, not kept. */
kn_status example_try(fmpq_t value, tableau *record, const paper_example *e,
                      const char *scheme_name, slong function, kn_error *error);

void example_value(fmpq_t value, const paper_example *e, const char *scheme_name);
void example_basis(fmpq_t value, const paper_example *e, const char *scheme_name, slong function);

/* The scheme's triangle for the value or, if the curve has no points, for the basis. */
tableau example_tableau(const paper_example *e, const char *scheme_name);

/* The first number of an entry of an exact tableau; 0 if there is no such entry. */
const fmpq *tableau_number(const tableau *record, const char *name, slong level, slong index);

/* The B-spline of this order that starts at the example's knot i, at x, which may lie anywhere. */
void example_b_spline(fmpq_t value, const paper_example *e, slong i, slong order);

/* Its polynomial on a span that is not empty, interpolated from order + 1 values. */
void example_piece(fmpq_poly_t piece, const paper_example *e, slong i, slong order, slong span);

/* The sum of P(i,j) N(i,k-j) over level j of de Boor's pyramid, for the curve's order k. */
void example_level_sum(fmpq_t sum, const paper_example *e, const tableau *pyramid, slong j);

/* Whether every entry of level j is 1 - tau times one neighbour plus tau times the other, for a tau
 * in [0, 1]. */
bool example_level_is_convex(const paper_example *e, const tableau *pyramid, slong j);

/* Point j of `count` evenly spaced ones inside the span, from 0. */
void example_inside_span(fmpq_t x, const paper_example *e, slong span, slong j, slong count);

/* The rank of the first so many columns. */
slong rank_of_columns(const fmpq_mat_t matrix, slong columns);

/* Passes if the one case holds. */
static inline tally tally_of(bool holds) {
    return (tally){1, !holds};
}

/* (x - t_a)/(t_b - t_a), or 0 if those knots are equal. */
void example_ratio(fmpq_t ratio, const paper_example *e, slong a, slong b);

#endif
