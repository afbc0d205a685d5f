/* Examples and exact values for the files in src/papers/findings. A failure of the library is kept
 * in the reproduction, and the result is then 0 or empty, so a part needs no error paths. */
#ifndef PAPERS_PAPER_TOOLS_H
#define PAPERS_PAPER_TOOLS_H

#include "number/memory.h"
#include "number/random.h"
#include "evaluate/evaluator.h"
#include "papers/paper.h"

/* How many random curves an identity is tried on. */
enum { PAPER_CASES = 200 };

/* A curve and a parameter. */
typedef struct {
    reproduction *r;
    kn_spline *curve;
    fmpq_t x;
} paper_example;

/* From blank-separated numbers, which must make a valid curve. Points and weights may be NULL. */
void example_init(paper_example *e, reproduction *r, slong degree, const char *knots,
                  const char *points, const char *weights, const char *x);

/* Case `index` of a fixed sequence: a scalar curve of degree 1 to 6, clamped or not, with repeated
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

/* (x - t_a)/(t_b - t_a), or 0 if those knots are equal. */
void example_ratio(fmpq_t ratio, const paper_example *e, slong a, slong b);

#endif
