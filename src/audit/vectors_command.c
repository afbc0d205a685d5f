#include "audit/vectors.h"

enum { ROUNDS = 4, PARAMETERS = 12 };

static void report_families(report *r, const void *unused) {
    (void)unused;
    report_table_begin(r, "families", (const char *const[]){"family", "apart", "cases"}, 3);
    for (int f = 0; f < FAMILY_COUNT; f++) {
        report_cell(r, families[f].name);
        report_cell_flag(r, families[f].apart);
        report_cell(r, families[f].summary);
    }
    report_table_end(r);
}

static kn_status run(invocation *call, kn_error *error) {
    if (call_value(call, "list") != NULL) {
        call_report(call, report_families, NULL);
        return KN_OK;
    }
    case_plan plan;
    slong most_parameters = PARAMETERS;
    TRY(case_plan_read(&plan, call, ROUNDS, error));
    TRY(call_integer(&most_parameters, call, "parameters", 1, INT32_MAX, error));
    if (call->settings.format == OUTPUT_LATEX) {
        return FAIL(error, KN_INVALID, "vectors are written as JSON or as CSV");
    }
    if (call->settings.format == OUTPUT_CSV &&
        (plan.families & ~default_families(&(case_plan){.outside = true})) != 0) {
        return FAIL(error, KN_INVALID,
                    "the CSV holds values of curves only, and none that is periodic; write JSON");
    }
    return write_vectors(call, &plan, most_parameters, error);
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
            PLAN_OPTIONS,
            {"parameters", "N", "keep at most so many of each case (default: 12)", false},
            {"list", NULL, "describe the families, and write no cases", false},
            {0}},
    .shared = "seed cases threads shard inputs format",
    .run = run,
};
