/* The input of one evaluation: a parameter and, in a family, the spline too.
 *
 * A member of the family of degree p is a scalar curve of one span, which is all that an evaluation
 * ever sees. With clustering D, the gaps between its 2p + 2 knots are log-uniform from 10^-D to 1,
 * and the span starts within its own length of 0; for D = 0 the knots are the integers -p .. p + 1.
 * Points are uniform in [-1, 1]. With weight range R, weights are log-uniform from 10^-R to 10^R,
 * and with mixed signs one in four is negative. Every number has all the bits of the arithmetic. */
#ifndef STABILITY_SPECIMEN_H
#define STABILITY_SPECIMEN_H

#include "number/random.h"
#include "stability/plan.h"

typedef struct {
    const study_setting *where;
    slong count;
    fmpq *at;                       /* STUDY_AXES parameters; all `count` numbers follow on */
    fmpq *knots, *points, *weights; /* NULL unless the family has them */
} specimen;

specimen specimen_new(const study_setting *where);
void specimen_clear(specimen *self);
void specimen_set(specimen *self, const specimen *other);

/* Three parameters in four are uniform. The fourth lies beside a knot, at a log-uniform distance
 * that goes down to an ulp. */
void specimen_draw(specimen *self, generator *source);

/* A member of a family as a spline, which the caller frees. */
kn_status specimen_spline(kn_spline **spline, const specimen *self, kn_error *error);

/* Changes one number, by a step of any size from an ulp up, or draws a member's parameter afresh.
 * It stays within the family. */
void specimen_mutate(specimen *self, generator *source);

/* A binary fraction as a hex float of any length. */
void print_binary_fraction(text *out, const fmpq_t x);

/* All numbers in hex, separated by blanks. Reading refuses what the arithmetic cannot hold. */
void specimen_print(text *out, const specimen *self);
kn_status specimen_parse(specimen *self, const char *written, kn_error *error);

#endif
