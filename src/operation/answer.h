/* How an operation is to be computed, and what it gives. */
#ifndef OPERATION_ANSWER_H
#define OPERATION_ANSWER_H

#include "spline/construction.h"
#include "spline/locate.h"

/* All zeros: the true answer, under the default limits. */
typedef struct {
    arith ar;       /* another than exact only for IS_LINEAR; inputs are rounded to it first */
    rounding round; /* if set, numbers need only round as the true ones do, which can be quicker */
    knot_side side;
    outside_rule outside;
    bool exact_points; /* refuse a spline whose points need not be rational */
    const limits *bounds;
} operation_mode;

enum { IRRATIONAL_DIGITS = 30 };

/* The rounding of what is not known exactly. */
static inline rounding mode_rounding(const operation_mode *mode) {
    return rounding_is_set(mode->round) ? mode->round : (rounding){.digits = IRRATIONAL_DIGITS};
}

/* A spline if made.spline is not NULL; otherwise numbers, perhaps none. All zeros is empty. */
typedef struct {
    construction made;   /* its arithmetic is that of the numbers too */
    bool inexact_points; /* they only round as the true ones do, as mode_rounding says */
    text remark;         /* for the user, or empty */
    fmpq *values;
    bool *inexact; /* the same, for each value */
    arb_ptr balls; /* in that arithmetic, whose midpoints the values then are; or NULL */
    slong count;
    slong width; /* values in a row: for `evaluate` and `basis`, those of one parameter */
} operation_answer;

/* Room for numbers, which are 0. */
kn_status answer_init(operation_answer *answer, slong rows, slong width, const operation_mode *mode,
                      kn_error *error);
void answer_clear(operation_answer *answer);

/* Number i, from a vector of the mode's arithmetic. Fails if it is not finite. */
kn_status answer_take(operation_answer *answer, slong i, const void *values, slong index,
                      const operation_mode *mode, kn_error *error);

/* Number i, from a ball around the true one. False if that is too wide to tell how it rounds. */
bool answer_take_ball(operation_answer *answer, slong i, const arb_t ball,
                      const operation_mode *mode);

/* Whether all of the ball rounds alike; if so, `value` is a number that does too. A ball that is 0
 * in every binary format, but for the sign, gives 0. */
bool ball_settles(fmpq_t value, const arb_t ball, rounding target);

#endif
