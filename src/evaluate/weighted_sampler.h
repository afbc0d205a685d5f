/* The part of sampler.h for splines with weight functions, and the areas of a basis. */
#ifndef EVALUATE_WEIGHTED_SAMPLER_H
#define EVALUATE_WEIGHTED_SAMPLER_H

#include "command/settings.h"
#include "tchebycheff/tchebycheff.h"
#include "tchebycheff/true_values.h"

/* The rounding asked for; or, if nothing was asked and values need not be rational, 30 digits. */
rounding weighted_rounding(const kn_spline *spline, const settings *options);

typedef struct {
    true_values *truth;  /* either this, */
    integration *scheme; /* or this */
    arith ar;
    rounding round;
    bool shows_balls; /* in place of failing, where nobody asked for a rounding that is undecided */
    slong width;
} weighted_sampler;

/* A NULL query asks for areas alone. Clear the sampler, even on failure. */
kn_status weighted_sampler_init(weighted_sampler *self, const kn_spline *spline, const query *ask,
                                const settings *options, bool wants_tableau, kn_error *error);
void weighted_sampler_clear(weighted_sampler *self);

/* Appends to one text for each number. */
kn_status weighted_sampler_at(text *values, slong spans[MAX_AXES], weighted_sampler *self,
                              const fmpq *at, tableau *record, kn_error *error);

/* A table of the integral of each basis function; on a surface, of those of each axis. */
kn_status report_areas(report *r, const kn_spline *spline, const settings *options,
                       kn_error *error);

#endif
