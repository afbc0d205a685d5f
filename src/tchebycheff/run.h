/* What the scheme and the true values share: a spline with its certified weight functions, and one
 * arithmetic's bases on it. */
#ifndef TCHEBYCHEFF_RUN_H
#define TCHEBYCHEFF_RUN_H

#include "tchebycheff/basis.h"

typedef struct {
    const kn_spline *spline;
    query ask;
    limits bounds;
    bool areas;     /* of the basis, in place of values */
    bool bernstein; /* as in cell_request */
    weight_system systems[MAX_AXES];
    fmpq *at; /* the parameter last located, moved into the first period */
    slong spans[MAX_AXES];
    axis_place places[MAX_AXES];
} problem;

/* With a NULL query it is about areas. Clear it, even on failure. */
kn_status problem_init(problem *self, const kn_spline *spline, const query *ask,
                       const limits *bounds, kn_error *error);
void problem_clear(problem *self);

/* KN_LIMIT, at once, if true derivatives of these orders would cost too much. */
kn_status problem_check_orders(const problem *self, kn_error *error);

kn_status problem_locate(problem *self, const fmpq *at, kn_error *error);

/* What multiplies a local function in number c of the query's value. */
void local_coefficient(fmpq_t value, const problem *task, const slong indices[MAX_AXES], slong c);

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

kn_status run_axis(run *self, const axis_place *at, basis_mode mode, tableau *record,
                   kn_error *error);

/* At the place last located. */
kn_status run_values(run *self, tableau *record, kn_error *error);

kn_status run_area(run *self, int a, slong i, kn_error *error);

/* A value that no ball decides is given up at this share of the limit on precision. */
enum { PATIENCE_SHARE = 320 };

/* How many bits of the basis to compute before calling a value undecided. This affects no digit: it
 * is a generous guess at how small a value that is not 0 can be, beside the basis. */
double problem_patience(const problem *task, slong wanted);

/* The bits to which the basis is known in balls, beside its largest function. */
double run_accuracy(const run *balls);

/* Whether a ball rounds to a zero in every binary format, with much to spare. */
enum { NEGLIGIBLE_BITS = 1100 };
bool ball_is_negligible(const arb_t x);

/* Whether each ball is good to so many bits, or has a negligible radius beside the largest. */
bool balls_are_sharp(arb_srcptr balls, slong count, slong bits);

/* Whether a ball is finite, and its ends are rationals that fit in memory. */
bool ball_is_moderate(const arb_t x);

/* KN_INVALID, with the options that would work. */
kn_status fail_not_rational(const char *what, kn_error *error);

#endif
