/* What an adapter accepts, learnt from its skips; and hard cases within that. */
#ifndef AUDIT_COVERAGE_H
#define AUDIT_COVERAGE_H

#include "audit/interview.h"

/* Of one operation. */
typedef struct {
    bool learnt;        /* nothing is, until it skips a case */
    bool answers;       /* to some plain request, */
    trait_values plain; /* which has these traits */
    trait_box box;
} acceptance;

/* The requests depend on no seed, so that every shard learns the same. `what` is NULL for
 * evaluation. */
kn_status acceptance_learn(acceptance *self, interview *talk, const operation *what,
                           kn_error *error);

/* A box to find a stand-in in. The traits may depend on each other, as when derivatives are taken
 * only without weights, so later attempts keep nearer to the plain request. */
trait_box acceptance_box(const acceptance *self, int attempt, generator *source);

/* Turns a case into one that is as hard, but lies in the box. False if it lay there already, or
 * cannot be made to. */
bool case_narrow(audit_case *c, const trait_box *box, const case_plan *plan, generator *source);

#endif
