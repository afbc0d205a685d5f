/* The shards of a stability study. */
#include "fuzz/targets.h"

#include "stability/shard.h"

static void fuzz_shards(char *bytes, size_t length) {
    kn_error error = {{0}};
    shard_set set = {.bounds = &low_limits};
    if (succeeded(shard_set_parse(&set, bytes, length, "input", &error), &error)) {
        (void)succeeded(shard_set_finish(&set, &error), &error);
    }
    shard_set_clear(&set);
}

const fuzz_target stability_targets[] = {{"shards", fuzz_shards}, {NULL, NULL}};
