#include "audit/merge_cases.h"
#include "stability/study_output.h"
#include "audit/shards.h"
#include "stability/shard.h"

static kn_status merge_studies(invocation *call, const char *first, size_t length,
                               kn_error *error) {
    shard_set parts = {.bounds = &call->settings.bounds};
    kn_status status =
        shard_set_parse(&parts, first, length, source_name_of(call->operands[0]), error);
    for (int i = 1; status == KN_OK && i < call->operand_count; i++) {
        status = shard_set_load(&parts, call->operands[i], error);
    }
    status = status == KN_OK ? shard_set_finish(&parts, error) : status;
    status = status == KN_OK ? check_study_outputs(call, error) : status;
    status = status == KN_OK ? write_study(call, parts.whole, error) : status;
    shard_set_clear(&parts);
    return status;
}

/* The first file tells which command the shards are from. */
static kn_status run(invocation *call, kn_error *error) {
    text_source *input = NULL;
    char *bytes = NULL;
    size_t length = 0;
    kn_status status = source_open(&input, call->operands[0], &call->settings.bounds, error);
    status = status == KN_OK ? source_whole(&bytes, &length, input, error) : status;
    if (status == KN_OK) {
        status =
            (is_case_shard(bytes) ? merge_case_shards : merge_studies)(call, bytes, length, error);
    }
    source_close(input);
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
