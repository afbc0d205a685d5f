/* Denominators on [0, 1], split by Bajaj and Xu's methods. */
#ifndef PAPERS_SPLIT_EXAMPLES_H
#define PAPERS_SPLIT_EXAMPLES_H

#include "files/rational_function.h"
#include "papers/paper_tools.h"
#include "positive/split.h"

/* Of degree 2 or more. It is positive on [0, 1], and has roots near it. */
void random_denominator(fmpq_poly_t p, generator *source, slong most_degree);

/* With no numerators. */
rational_function function_of(const fmpq_poly_t p);

/* A denominator and one split of it, which is empty after a failure. Clear it either way. */
typedef struct {
    kn_spline *curve;
    split_result split;
} split_trial;

bool split_trial_init(split_trial *t, reproduction *r, const fmpq_poly_t p, split_method method);
bool split_trial_init_with(split_trial *t, reproduction *r, const fmpq_poly_t p,
                           const split_request *request);
void split_trial_clear(split_trial *t);

slong piece_count(reproduction *r, const fmpq_poly_t p, split_method method);

#endif
