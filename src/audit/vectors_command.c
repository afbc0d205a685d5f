#include "command/command.h"
#include "audit/settings.h"
#include "audit/vectors_write.h"

enum { ROUNDS = 4, PARAMETERS = 12 };

static kn_status run(invocation *call, kn_error *error) {
    output_format format = call->settings.format;
    if (call_value(call, "list") != NULL) {
        report *r = report_begin(call->out, format);
        report_family_list(r);
        report_end(r);
        return KN_OK;
    }
    family_set chosen = default_families(call_value(call, "surfaces") != NULL);
    const char *names = call_value(call, "family");
    if (names != NULL && parse_families(&chosen, names, chosen, error) != KN_OK) {
        return FAIL_AT(error, KN_INVALID, "--family");
    }
    if (format == OUTPUT_LATEX) {
        return FAIL(error, KN_INVALID, "vectors are written as JSON or as CSV");
    }
    if (format == OUTPUT_CSV && (chosen & ~default_families(false)) != 0) {
        return FAIL(error, KN_INVALID, "the CSV holds curves only; write surfaces as JSON");
    }
    vectors_options options = {.parameters = PARAMETERS,
                               .threads = call->settings.threads,
                               .bounds = &call->settings.bounds,
                               .csv = format == OUTPUT_CSV};
    kn_status status = case_plan_from(&options.plan, &call->settings, chosen, ROUNDS, error);
    if (status == KN_OK) {
        status = call_integer(&options.parameters, call, "parameters", 1, INT32_MAX, error);
    }
    return status == KN_OK ? write_vectors(call->out, &options, error) : status;
}

const command vectors_command = {
    .name = "vectors",
    .rank = 12,
    .operands = "",
    .summary = "write the audit's cases with their true values, for other projects' tests",
    .details = "Each case is a request of the audit, with flags for what it tests. Each value is "
               "given exactly,\n"
               "correctly rounded, and with the tolerance that a sound program keeps to. The "
               "output is JSON,\n"
               "as docs/vectors.schema.json describes it, or with --format csv a row for each "
               "number.",
    .examples = "knotary vectors --family ends,unclamped --cases 4\n"
                "knotary vectors --family rational --cases 1 --inputs f32 --format csv\n"
                "knotary vectors --list",
    .options =
        (const command_option[]){
            {"surfaces", NULL, "write surfaces too", false},
            {"family", "NAME,...", "write only these families; -NAME leaves one out", true},
            {"parameters", "N", "keep at most so many of each case (default: 12)", false},
            {"list", NULL, "describe the families, and write no cases", false},
            {0}},
    .shared = "seed cases threads shard inputs format",
    .run = run,
};
