/* The input of one evaluation: a parameter and, in a family, the spline too.
 *
 * A member of the family of degree p is a scalar curve of one span, which is all that an evaluation
 * ever sees. With clustering D, the gaps between its 2p + 2 knots are log-uniform from 10^-D to 1,
 * and the span starts within its own length of 0; for D = 0 the knots are the integers -p .. p + 1.
 * Points are uniform in [-1, 1]. With weight range R, weights are log-uniform from 10^-R to 10^R,
 * and with mixed signs one in four is negative. Every number has all the bits of the arithmetic.
 *
 * The family with a multiple root is (x - r)^p on [0, 1], in Bezier form. Its r lies from 1/4 to
 * 3/4, and has so few bits that the points are exact, unless the degree is too high for any r. */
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
 * that goes down to an ulp. Near a root, all lie at such a distance from that. */
void specimen_draw(specimen *self, generator *source);

/* A member of a family as a spline, which the caller frees. */
kn_status specimen_spline(kn_spline **spline, const specimen *self, kn_error *error);

/* Changes one number, by a step of any size from an ulp up, or draws a member's parameter afresh.
 * It stays within the family. */
void specimen_mutate(specimen *self, generator *source);

/* Its numbers in GMP's form, which unlike FLINT's may outlive the thread that made them. All
 * zeros: none. */
typedef struct {
    slong count;
    mpq_ptr numbers;
} kept_specimen;

void specimen_keep(kept_specimen *kept, const specimen *self);
void specimen_restore(specimen *self, const kept_specimen *kept);
void kept_specimen_set(kept_specimen *self, const kept_specimen *other);
void kept_specimen_clear(kept_specimen *self);

/* A binary fraction as a hex float of any length. */
void print_binary_fraction(text *out, const fmpq_t x);

/* All numbers in hex, separated by blanks. Reading refuses what the arithmetic cannot hold. */
void specimen_print(text *out, const specimen *self);
kn_status specimen_parse(specimen *self, const char *written, kn_error *error);

#endif
