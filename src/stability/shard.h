/* The statistics of part of a study, as one line of JSON, and the joining of all parts. */
#ifndef STABILITY_SHARD_H
#define STABILITY_SHARD_H

#include "stability/study.h"

void write_shard(FILE *out, const study *part, slong shard, slong shards);

typedef struct {
    slong shard;
    char *source;
} shard_origin;

/* `shard_set set = {.bounds = ...};` is empty. The limits must outlive it. */
typedef struct {
    const limits *bounds;
    study *whole; /* NULL before the first shard */
    char *spline; /* its text in the shards, or NULL */
    slong shards;
    shard_origin *origins;
    slong count;
    slong capacity;
    /* What is being read: */
    study_plan plan;
    statistics item;
    text words;
} shard_set;

/* Adds the shards that a file holds: one, or one a line. A failure's message begins with the name,
 * and leaves the set fit only to be cleared. */
kn_status shard_set_parse(shard_set *self, const char *bytes, size_t length, const char *name,
                          kn_error *error);
kn_status shard_set_load(shard_set *self, const char *path, kn_error *error);

/* Refuses a set with shards missing. If it succeeds, `whole` is the single run's study. */
kn_status shard_set_finish(shard_set *self, kn_error *error);

/* Whether the set holds exactly that shard of this very study. */
bool shard_set_is(const shard_set *self, const study *part, slong shard, slong shards);

void shard_set_clear(shard_set *self);

#endif
