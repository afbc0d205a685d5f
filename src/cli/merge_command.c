#include "cli/study_output.h"
#include "format/stability_shard.h"

static kn_status run(invocation *call, kn_error *error) {
    shard_set parts = {.bounds = &call->settings.bounds};
    kn_status status = KN_OK;
    for (int i = 0; status == KN_OK && i < call->operand_count; i++) {
        status = shard_set_load(&parts, call->operands[i], error);
    }
    status = status == KN_OK ? shard_set_finish(&parts, error) : status;
    status = status == KN_OK ? check_study_outputs(call, error) : status;
    status = status == KN_OK ? write_study(call, parts.whole, error) : status;
    shard_set_clear(&parts);
    return status;
}

static const cli_option options[] = {STUDY_OUTPUT_OPTIONS, {0}};

const command merge_command = {
    .name = "merge",
    .rank = 101,
    .operands = "SHARD...",
    .summary = "join the shards of a stability run",
    .details = "Prints exactly what one run of `knotary stability` would. Shards may come in any\n"
               "order, and a file may hold several, one a line. A missing, doubled, cut-off or\n"
               "foreign shard is refused by name.",
    .examples = "knotary stability --degree 3 --cases 100 --shard 0/1 | knotary merge -",
    .least_operands = 1,
    .most_operands = -1,
    .options = options,
    .shared = "format",
    .run = run,
};
