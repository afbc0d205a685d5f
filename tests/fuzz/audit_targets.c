/* The audit's replies, saved requests and shards. */
#include "fuzz/targets.h"

#include "audit/protocol.h"
#include "audit/replay.h"
#include "audit/shards.h"
#include "text/output_file.h"

static void fuzz_reply(char *bytes, size_t length) {
    slong count = 1 + (slong)(length % 4);
    reply answer = {.values = allocate(count, sizeof(double))};
    parse_reply(&answer, bytes, length, count);
    REQUIRE(answer.kind == REPLY_VALUES || answer.kind == REPLY_SKIP || answer.detail.length > 0);
    reply_clear(&answer);
}

static void fuzz_requests(char *bytes, size_t length) {
    kn_error error = {{0}};
    case_list list = {0};
    text_source *input = source_of_bytes(bytes, length, "input", &low_limits);
    number_format format = length % 2 == 0 ? FORMAT_F64 : FORMAT_F32;
    (void)succeeded(read_requests(&list, input, format, &low_limits, &error), &error);
    case_list_clear(&list);
    source_close(input);
}

static void fuzz_case_shards(char *bytes, size_t length) {
    kn_error error = {{0}};
    case_shards parts = {.bounds = &low_limits};
    output_buffer output;
    REQUIRE(output_open(&output, &error) == KN_OK);
    invocation call = {.out = output.stream,
                       .settings.format = (output_format)(length % OUTPUT_KINDS)};
    if (succeeded(case_shards_add(&parts, bytes, length, &error), &error)) {
        (void)succeeded(case_shards_write(&call, &parts, &error), &error);
    }
    output_free(&output);
    case_shards_clear(&parts);
}

const fuzz_target audit_targets[] = {{"reply", fuzz_reply},
                                     {"requests", fuzz_requests},
                                     {"case-shards", fuzz_case_shards},
                                     {NULL, NULL}};
