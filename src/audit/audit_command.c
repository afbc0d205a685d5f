#include "audit/adapter.h"
#include "audit/report.h"

static kn_status run(invocation *call, kn_error *error) {
    adapter own = {.arguments = call->operands, .host = call->settings.bounds.host};
    subject program;
    audit_result result;
    TRY(adapter_subject(&program, &own, error));
    kn_status status = audit_run(&result, call, &program, error);
    adapter_clear(&own);
    if (status == KN_OK) {
        result.advice =
            call_value(call, "save") != NULL
                ? "--replay FILE sends the saved requests again."
                : "--save FILE keeps these requests, and --replay FILE sends them again.";
        call_report(call, report_audit, &result);
        call->outcome = audit_outcome(&result);
    }
    audit_result_clear(&result);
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
        "With --operations a request names its \"operation\", and the answer may be a JSON "
        "spline.\n"
        "If the library raises, answer error and its message.\n"
        "The report grades each family of cases, and gives the smallest failing request for each "
        "fault.\n"
        "`knotary vectors --list` describes the families, and examples/adapters has adapters to "
        "copy.",
    .examples = "knotary audit --cases 100 -- python3 examples/adapters/de_boor.py\n"
                "knotary audit --family unclamped,jumps --seed 7 --format json -- python3 "
                "examples/adapters/de_boor.py",
    .most_operands = -1,
    .options = audit_option_table,
    .shared = "seed cases threads shard inputs arith side require max-ulp format",
    .run = run,
};
