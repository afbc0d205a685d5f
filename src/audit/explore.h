/* Finds the box around a case in which a program behaves alike, by changing one trait at a time. */
#ifndef AUDIT_EXPLORE_H
#define AUDIT_EXPLORE_H

#include "audit/interview.h"

typedef struct {
    const audit_case *original;
    trait_values values; /* its own */
    interview *talk;
    bool (*is_alike)(void *context, const audit_case *variant);
    void *context;
    trait_box box; /* begins as all */
} exploration;

/* Goes from the trait's own value towards the limit, and ends the box before the first variant that
 * is not alike. Variants keep to the box so far; one that cannot be made, or sent, tells nothing.
 */
void explore(exploration *self, trait which, int limit);

/* Once the degree has been explored: if the box ends at its own, it may go on in steps of 2. */
void explore_parity(exploration *self);

/* The highest value that is worth a request. */
int highest_of(const exploration *self, trait which);

/* New points, weights or values, about as large as the old. */
void case_scramble(audit_case *c, generator *source);

#endif
