/* Balls for any query at a block of parameters, from the bases of kernels/sums.h. They hold
 * the true values by value_ball_holds and basis_ball_holds in proofs/SizedKernel.v. */
#ifndef EVALUATE_DIRECT_H
#define EVALUATE_DIRECT_H

#include "evaluate/layout.h"
#include "evaluate/pair_net.h"

typedef struct {
    const kn_spline *spline;
    bool basis;
    const fast_kernels *kernels;
    value_layout layout;
    pair_net coefficients;
    slong depth;
    basis_task tasks[MAX_AXES];
    number_block *bases[MAX_AXES]; /* degree + 1 for each order that is needed */
    number_block *partial[MAX_AXES];
    number_block *table; /* layout_size, and one to spare */
    slong offsets[BLOCK];
    bool one_patch;
    double doubt[BLOCK];
} direct;

/* Whether the degrees, the orders and the width are moderate. */
bool direct_takes(const kn_spline *spline, const query *ask);

/* The indices, one for each axis, must outlive it. */
direct *direct_new(const kn_spline *spline, const query *ask, const span_index *indices,
                   const fast_kernels *kernels);
void direct_free(direct *self);

/* A block for each number, valid until the next call. `lows` is NULL for doubles. */
number_block *direct_enclose(direct *self, const stations *places, const double (*lows)[BLOCK],
                             slong count);

/* The same from a table that holds sized pairs of this depth, with their doubt in self->doubt. */
number_block *direct_finish(direct *self, slong depth, slong count);

#endif
