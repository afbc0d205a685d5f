/* The audit's replies, saved requests, known findings and shards. */
#include "fuzz/targets.h"

#include "audit/known.h"
#include "audit/protocol.h"
#include "audit/replay.h"
#include "audit/shards.h"
#include "text/output_file.h"

static void fuzz_reply(char *bytes, size_t length) {
    audit_case asked = {.count = 1 + (slong)(length % 4),
                        .dimension = 1,
                        .what = length % 3 == 0 ? operation_named("insert") : NULL};
    reply answer = reply_for(&asked);
    parse_reply(&answer, bytes, length, &asked,
                &(check_options){.format = FORMAT_F64, .bounds = low_limits});
    REQUIRE(answer.kind == REPLY_VALUES || answer.kind == REPLY_SKIP || answer.detail.length > 0);
    reply_clear(&answer);
}

static void fuzz_requests(char *bytes, size_t length) {
    kn_error error = {{0}};
    case_list list = {0};
    text_source *input = source_of_bytes(bytes, length, "input", &low_limits);
    case_plan plan = {.format = length % 2 == 0 ? FORMAT_F64 : FORMAT_F32, .outside = true};
    if (succeeded(read_requests(&list, input, &plan, &low_limits, &error), &error)) {
        text line = {0};
        print_request(&line, list.cases, false);
        (void)traits_of(list.cases, -1);
        text_free(&line);
    }
    case_list_clear(&list);
    source_close(input);
}

static void fuzz_known(char *bytes, size_t length) {
    kn_error error = {{0}};
    failure_list list = {0};
    text line = {0};
    text_source *input = source_of_bytes(bytes, length, "input", &low_limits);
    if (succeeded(read_known(&list, input, &error), &error) && list.count > 0) {
        print_known(&line, list.at);
        REQUIRE(read_known_line(&list, text_string(&line), &error) == KN_OK);
    }
    text_free(&line);
    failures_clear(&list);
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
                                     {"known", fuzz_known},
                                     {"requests", fuzz_requests},
                                     {"case-shards", fuzz_case_shards},
                                     {NULL, NULL}};
