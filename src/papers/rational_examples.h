/* The rational basis of an example by Casciola's definition (2), which uses none of his schemes. */
#ifndef PAPERS_RATIONAL_EXAMPLES_H
#define PAPERS_RATIONAL_EXAMPLES_H

#include "papers/paper_tools.h"

/* The sum of w_j N(j,order) over the functions of that order on the span of x. */
void rational_denominator(fmpq_t sum, const paper_example *e, slong order);

/* R(i,m), with section 5's 1 in place of a zero weight. `sum` is its denominator. */
void rational_definition(fmpq_t value, const paper_example *e, slong i, const fmpq_t sum);

/* Whether the last row of a basis scheme's triangle is that. */
bool meets_definition(const paper_example *e, const tableau *triangle, const fmpq_t sum);

/* A view of the example without its points, and with other weights. It needs no clearing. */
paper_example basis_view(kn_spline *room, const paper_example *e, fmpq *weights);

#endif
