/* A loop of a computation. It refuses as soon as its exact work is on course to pass the limit, and
 * tells the host of its progress once it has lasted a while. */
#ifndef SCHEME_STAGE_H
#define SCHEME_STAGE_H

#include "spline/construction.h"

typedef struct {
    computation *job;
    const char *label; /* NULL for an inner loop, which shows no progress */
    slong total;
    bool grows;    /* later steps cost more, as numbers lengthen */
    double sequel; /* as many steps again are to follow, each this part of the last one's cost */
    slong start_work, mark, mark_work;
    double next_report;
    bool reported;
} stage;

stage stage_begin(computation *job, const char *label, slong total);

/* Call it after each step, the last included. KN_LIMIT or KN_STOPPED. */
kn_status stage_step(stage *self, slong done, kn_error *error);

/* Counts the work that gave this polynomial, as if each coefficient were one exact result. */
void charge_polynomial(computation *job, const fmpq_poly_t result);
void charge_words(computation *job, slong results, slong words);

/* KN_LIMIT, with the computation's advice. */
kn_status refuse_work(const computation *job, kn_error *error);

static inline kn_status check_job(const computation *job, kn_error *error) {
    return meter_is_exhausted(job->ar.meter) ? refuse_work(job, error) : KN_OK;
}

#endif
