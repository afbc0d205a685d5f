/* Joins the JSON outputs of a sharded `audit`, or of a sharded `vectors`. */
#ifndef AUDIT_SHARDS_H
#define AUDIT_SHARDS_H

#include "text/json/json.h"
#include "audit/audit.h"

/* `case_shards s = {.bounds = ...};` is empty. */
typedef struct {
    const limits *bounds;
    json_value **roots;
    slong count;
    slong capacity;
    bool are_vectors;
    audit_result whole; /* of audits */
} case_shards;

/* Whether a decoded text looks like such a shard, and not like one of another command. */
bool is_case_shard(const char *bytes);

/* Adds the shards in a decoded text. The caller adds the file's name to a failure. */
kn_status case_shards_add(case_shards *self, const char *bytes, size_t length, kn_error *error);

/* Writes what one run would have. Refuses a set with shards missing. */
kn_status case_shards_write(invocation *call, case_shards *self, kn_error *error);

/* All of `merge`. The first operand has been read already, since it may be standard input. */
kn_status merge_case_shards(invocation *call, const char *first, size_t length, kn_error *error);

void case_shards_clear(case_shards *self);

/* Adds an audit's JSON report to a result, of which it sets the options too. */
kn_status add_audit_report(audit_result *whole, const json_value *root, const limits *bounds,
                           kn_error *error);

#endif
