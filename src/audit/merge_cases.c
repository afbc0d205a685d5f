#include "audit/merge_cases.h"

#include "audit/report.h"
#include "audit/shards.h"

static kn_status add_text(case_shards *parts, const char *bytes, size_t length, const char *path,
                          kn_error *error) {
    kn_status status = case_shards_add(parts, bytes, length, error);
    return status == KN_OK ? KN_OK : FAIL_AT(error, status, "%s", source_name_of(path));
}

static kn_status add_file(case_shards *parts, const char *path, kn_error *error) {
    text_source *input = NULL;
    char *bytes = NULL;
    size_t length = 0;
    kn_status status = source_open(&input, path, parts->bounds, error);
    status = status == KN_OK ? source_whole(&bytes, &length, input, error) : status;
    status = status == KN_OK ? add_text(parts, bytes, length, path, error) : status;
    source_close(input);
    return status;
}

static kn_status write_whole(invocation *call, const case_shards *parts, kn_error *error) {
    output_format format = call->settings.format;
    if (parts->are_vectors && (format == OUTPUT_CSV || format == OUTPUT_LATEX)) {
        return FAIL(error, KN_INVALID, "merged vectors are written as JSON");
    }
    if (parts->are_vectors) {
        return write_merged_vectors(call->out, parts, error);
    }
    report *r = report_begin(call->out, format);
    report_audit(r, &parts->whole);
    report_end(r);
    call->outcome = parts->whole.passes ? OUTCOME_YES : OUTCOME_NO;
    return KN_OK;
}

kn_status merge_case_shards(invocation *call, const char *first, size_t length, kn_error *error) {
    for (int i = 0; call->what->options[i].name != NULL; i++) {
        if (call->values[i] != NULL) {
            return FAIL(error, KN_INVALID, "--%s is for the shards of a stability run",
                        call->what->options[i].name);
        }
    }
    case_shards parts = {.bounds = &call->settings.bounds};
    kn_status status = add_text(&parts, first, length, call->operands[0], error);
    for (int i = 1; status == KN_OK && i < call->operand_count; i++) {
        status = add_file(&parts, call->operands[i], error);
    }
    status = status == KN_OK ? case_shards_finish(&parts, error) : status;
    status = status == KN_OK ? write_whole(call, &parts, error) : status;
    case_shards_clear(&parts);
    return status;
}
