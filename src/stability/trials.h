/* Random cases. A bench belongs to one thread. */
#ifndef STABILITY_TRIALS_H
#define STABILITY_TRIALS_H

#include "stability/probe.h"
#include "stability/specimen.h"
#include "stability/statistics.h"

/* A specimen, with the probe that measures it. */
typedef struct {
    specimen input;
    kn_spline *member; /* the family's */
    probe *instrument;
    guest_line *line; /* borrowed; NULL if the adapter is not to be asked */
} test_bench;

test_bench bench_new(const study_setting *where, guest_line *line);
void bench_clear(test_bench *self);

/* Call it whenever `input` has changed, before the probe is used. */
kn_status bench_load(test_bench *self, kn_error *error);

/* Case `index` of the plan. */
void draw_case(specimen *input, slong index);

/* Adds cases first .. end - 1 to `results`, which has an item for each method of the setting. */
kn_status sample_cases(statistics *results, test_bench *self, slong first, slong end,
                       kn_error *error);

/* Adds the adapter's answers to the first cases to a hash, which tells it from other adapters. */
kn_status hash_answers(uint64_t *hash, test_bench *self, slong cases, kn_error *error);

#endif
