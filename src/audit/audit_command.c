#include "audit/adapter.h"
#include "command/command.h"
#include "audit/replay.h"
#include "audit/report.h"
#include "audit/settings.h"
#include "text/output_file.h"
#include "number/parse.h"

#define LONGEST_WAIT 1e7

/* Leaves *seconds alone if the option was not given. */
static kn_status read_seconds(double *seconds, const invocation *call, const char *name,
                              kn_error *error) {
    const char *value = call_value(call, name);
    if (value == NULL) {
        return KN_OK;
    }
    fmpq_t exact;
    fmpq_init(exact);
    kn_status status = parse_number(exact, value, strlen(value), NULL, error);
    *seconds = round_binary(exact, FORMAT_F64);
    fmpq_clear(exact);
    if (status == KN_OK && !(*seconds >= 0.001 && *seconds <= LONGEST_WAIT)) {
        status = FAIL(error, KN_INVALID, "give from 0.001 to %.0f seconds", LONGEST_WAIT);
    }
    return status == KN_OK ? KN_OK : FAIL_AT(error, status, "--%s", name);
}

static kn_status read_options_of(audit_options *options, const invocation *call, kn_error *error) {
    family_set chosen = default_families(call_value(call, "surfaces") != NULL);
    const char *names = call_value(call, "family");
    if (names != NULL && parse_families(&chosen, names, chosen, error) != KN_OK) {
        return FAIL_AT(error, KN_INVALID, "--family");
    }
    kn_status status = audit_options_from(options, &call->settings, chosen, error);
    status = status == KN_OK ? read_seconds(&options->timeout, call, "timeout", error) : status;
    status = status == KN_OK ? read_seconds(&options->budget, call, "time", error) : status;
    options->strict = call_value(call, "strict") != NULL;
    options->shrink = call_value(call, "no-shrink") == NULL;
    return status;
}

static kn_status load_replay(case_list *list, audit_options *options, const invocation *call,
                             kn_error *error) {
    const char *path = call_value(call, "replay");
    if (path == NULL) {
        return KN_OK;
    }
    if (call_value(call, "family") != NULL || call->settings.cases > 0 ||
        call->settings.shards > 0) {
        return FAIL(error, KN_INVALID,
                    "--replay sends every request of its file, so it goes with "
                    "none of --family, --cases and --shard");
    }
    text_source *input = NULL;
    kn_status status = source_open(&input, path, &call->settings.bounds, error);
    if (status == KN_OK) {
        status = read_requests(list, input, options->plan.format, &call->settings.bounds, error);
    }
    source_close(input);
    options->given = list->cases;
    options->plan.cases = list->count;
    options->shrink = options->shrink && call_value(call, "shrink") != NULL;
    return status;
}

/* The file that --junit or --save names. */
static kn_status write_side_file(const invocation *call, const char *option,
                                 const audit_result *result, kn_error *error) {
    const char *path = call_value(call, option);
    if (path == NULL) {
        return KN_OK;
    }
    output_buffer buffer;
    kn_status status = output_open(&buffer, error);
    if (status == KN_OK && strcmp(option, "junit") == 0) {
        text name = {0};
        for (int i = 0; i < call->operand_count; i++) {
            text_printf(&name, "%s%s", i > 0 ? " " : "", call->operands[i]);
        }
        write_audit_junit(buffer.stream, result, text_string(&name));
        text_free(&name);
    } else if (status == KN_OK) {
        write_audit_failures(buffer.stream, result);
    }
    status = status == KN_OK ? output_deliver(&buffer, path, error) : status;
    output_free(&buffer);
    return status;
}

static kn_status audit_adapter(invocation *call, const audit_options *options, kn_error *error) {
    adapter process = {.arguments = call->operands, .timeout = options->timeout};
    subject program = adapter_subject(&process);
    audit_result result;
    kn_status status = audit_run(&result, &program, options, error);
    adapter_clear(&process);
    status = status == KN_OK ? write_side_file(call, "junit", &result, error) : status;
    status = status == KN_OK ? write_side_file(call, "save", &result, error) : status;
    if (status == KN_OK) {
        report *r = report_begin(call->out, call->settings.format);
        report_audit(r, &result);
        if (result.failure_count > 0 && !result.failures->apart && options->given == NULL) {
            report_line(r, call_value(call, "save") != NULL
                               ? "--replay FILE sends the saved requests again."
                               : "--save FILE keeps these requests, and --replay FILE sends them "
                                 "again.");
        }
        report_end(r);
        call->outcome = result.passes ? OUTCOME_YES : OUTCOME_NO;
    }
    audit_result_clear(&result);
    return status;
}

static kn_status run(invocation *call, kn_error *error) {
    audit_options options;
    case_list replayed = {0};
    kn_status status = read_options_of(&options, call, error);
    status = status == KN_OK ? load_replay(&replayed, &options, call, error) : status;
    status = status == KN_OK ? audit_adapter(call, &options, error) : status;
    case_list_clear(&replayed);
    return status;
}

const command audit_command = {
    .name = "audit",
    .rank = 11,
    .operands = "-- COMMAND...",
    .summary = "drive a spline library with hard cases, and shrink what it gets wrong",
    .details =
        "Starts COMMAND, without a shell, and writes it one request a line:\n"
        "  {\"degree\": 1, \"knots\": [0, 0, 1, 1], \"points\": [[2], [5]], \"at\": [0.25, 1], "
        "\"derivative\": 0}\n"
        "A rational case also has \"weights\". COMMAND answers each with one line, which it must "
        "flush:\n"
        "every coordinate of every value, in full and separated by blanks, or skip for what it "
        "lacks.\n"
        "The report grades each family of cases, and gives the smallest failing request for each "
        "cause.\n"
        "`knotary vectors --list` describes the families, and examples/adapters has adapters to "
        "copy.",
    .examples = "knotary audit --cases 100 -- python3 examples/adapters/de_boor.py\n"
                "knotary audit --family unclamped,jumps --seed 7 --format json -- python3 "
                "examples/adapters/de_boor.py",
    .least_operands = 1,
    .most_operands = -1,
    .options =
        (const command_option[]){
            {"surfaces", NULL, "send surfaces too", false},
            {"family", "NAME,...", "send only these families; -NAME leaves one out", true},
            {"strict", NULL, "let the families that are reported apart fail the audit too", false},
            {"timeout", "SECONDS", "how long to wait for one answer (default: 10)", false},
            {"time", "SECONDS",
             "a slow adapter gets fewer parameters, to answer within this (default: 30)", false},
            {"no-shrink", NULL, "report failing cases as they were drawn", false},
            {"save", "FILE", "write the failing requests there, one a line", false},
            {"replay", "FILE", "send the requests of a file from --save, or of a JSON report",
             false},
            {"shrink", NULL, "with --replay, shrink the failures too", false},
            {"junit", "FILE", "write a JUnit XML report there too", false},
            {0}},
    .shared = "seed cases threads shard inputs arith side require max-ulp format",
    .run = run,
};
