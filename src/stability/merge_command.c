#include "stability/study_output.h"
#include "audit/shards.h"
#include "stability/shard.h"

/* The first file tells which command the shards are from. */
static kn_status merge(shard_set *parts, text_source **first, invocation *call, kn_error *error) {
    char *bytes = NULL;
    size_t length = 0;
    TRY(source_open(first, call->operands[0], parts->bounds, error));
    TRY(source_whole(&bytes, &length, *first, error));
    if (is_case_shard(bytes)) {
        return merge_case_shards(call, bytes, length, error);
    }
    TRY(shard_set_parse(parts, bytes, length, source_name_of(call->operands[0]), error));
    for (int i = 1; i < call->operand_count; i++) {
        TRY(shard_set_load(parts, call->operands[i], error));
    }
    TRY(shard_set_finish(parts, error));
    TRY(check_study_outputs(call, error));
    return write_study(call, parts->whole, error);
}

static kn_status run(invocation *call, kn_error *error) {
    shard_set parts = {.bounds = &call->settings.bounds};
    text_source *first = NULL;
    kn_status status = merge(&parts, &first, call, error);
    source_close(first);
    shard_set_clear(&parts);
    return status;
}

static const command_option options[] = {STUDY_OUTPUT_OPTIONS, {0}};

const command merge_command = {
    .name = "merge",
    .rank = 101,
    .operands = "SHARD...",
    .summary = "join the shards of a stability run, an audit, or vectors",
    .details = "Prints exactly what one run of `knotary stability` would. Shards may come in any\n"
               "order, and a file may hold several, one a line. A missing, doubled, cut-off or\n"
               "foreign shard is refused by name. Of `audit` and `vectors`, give the JSON outputs.",
    .examples = "knotary stability --degree 3 --cases 100 --shard 0/1 | knotary merge -",
    .least_operands = 1,
    .most_operands = -1,
    .options = options,
    .shared = "format",
    .run = run,
};
