/* Examples with Bister and Prautzsch's weight functions. */
#ifndef PAPERS_WEIGHTED_EXAMPLES_H
#define PAPERS_WEIGHTED_EXAMPLES_H

#include "papers/paper_tools.h"

enum { EXAMPLE_BITS = 400 };

/* Gives the example's curve these weight functions, and unit vectors for points, so that the
 * coordinates of a value are the whole basis. */
void give_functions(paper_example *e, const weight_functions *functions);

/* The same, from expressions. With `periodic`, w_0 has period 1. */
void give_weights(paper_example *e, const char *const *sources, bool periodic);

/* The whole basis at x: exactly, or if `balls` is not NULL in those. */
void basis_at(fmpq *exact, arb_ptr balls, const paper_example *e, const fmpq_t x, query ask);

/* The same curve with one more knot. Its points then hold the factors of Theorem 6. */
paper_example with_knot(const paper_example *e, const fmpq_t knot);

bool all_equal(const fmpq *a, const fmpq *b, slong count);

#endif
