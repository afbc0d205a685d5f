/* What the scheme and the true values share: a spline with its certified weight functions, and one
 * arithmetic's bases on it. */
#ifndef TCHEBYCHEFF_RUN_H
#define TCHEBYCHEFF_RUN_H

#include "tchebycheff/basis.h"

typedef struct {
    const kn_spline *spline;
    query ask;
    limits bounds;
    bool areas; /* of the basis, in place of values */
    weight_system systems[MAX_AXES];
    fmpq at[MAX_AXES]; /* the parameter last located, moved into the first period */
    slong spans[MAX_AXES];
    axis_place places[MAX_AXES];
} problem;

/* With a NULL query it is about areas. Clear it, even on failure. */
kn_status problem_init(problem *self, const kn_spline *spline, const query *ask,
                       const limits *bounds, kn_error *error);
void problem_clear(problem *self);

kn_status problem_locate(problem *self, const fmpq *at, kn_error *error);

/* Whether the parameter lies beyond all knots, where every value is 0. */
static inline bool problem_is_outside(const problem *self) {
    return self->spans[0] == NO_SPAN || self->spans[1] == NO_SPAN;
}

typedef struct {
    const problem *task;
    arith ar;
    arith_meter meter;
    axis_basis *axes[MAX_AXES];
    void *bases[MAX_AXES]; /* the functions that are alive */
    void *values;          /* query_width of them, or one area */
} run;

run *run_new(const problem *task, const arith *ar);
void run_free(run *self);

/* These work at the place last located. */
kn_status run_axis(run *self, int a, basis_mode mode, tableau *record, kn_error *error);
kn_status run_values(run *self, tableau *record, kn_error *error);

kn_status run_area(run *self, int a, slong i, kn_error *error);

/* Whether a ball is finite, and its ends are rationals that fit in memory. */
bool ball_is_moderate(const arb_t x);

/* KN_INVALID, with the options that would work. */
kn_status fail_not_rational(const char *what, kn_error *error);

#endif
