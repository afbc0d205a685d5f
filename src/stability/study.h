/* A stability study: its settings, the statistics of each method in each, and the run that gathers
 * them. The work comes in numbered units that depend on the plan alone, so neither threads nor
 * shards change a result. */
#ifndef STABILITY_STUDY_H
#define STABILITY_STUDY_H

#include "stability/statistics.h"

typedef struct {
    study_plan plan;
    slong setting_count;
    study_setting *settings;
    statistics **results; /* for each setting, an item for each of its methods */
} study;

/* Takes over what the plan owns, either way, and completes it. On failure *result is NULL. */
kn_status study_new(study **result, study_plan *plan, kn_error *error);
void study_free(study *self);

/* How many samples each method gets in the whole run. */
slong study_sample_count(const study *self);

/* How many of those fall to one shard, in this setting. */
slong study_shard_samples(const study *self, slong setting, slong shard, slong shards);

/* If the plan has an adapter, asks it the same first cases as every other shard does. */
kn_status study_take_fingerprint(study *self, kn_error *error);

/* All zeros: the whole run, on OpenMP's usual count of threads. Progress goes to the plan's host.
 */
typedef struct {
    slong shard;
    slong shards;
    slong threads;
} study_share;

kn_status study_run(study *self, const study_share *share, kn_error *error);

#endif
