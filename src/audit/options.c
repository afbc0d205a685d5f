#include "audit/options.h"

#include "number/memory.h"

#define LONGEST_WAIT 1e7

const command_option audit_option_table[] = {
    PLAN_OPTIONS,
    {"strict", NULL, "let the families that are reported apart fail the audit too", false},
    {"timeout", "SECONDS", "how long to wait for one answer (default: 10)", false},
    {"time", "SECONDS", "a slow adapter gets fewer parameters, to answer within this (default: 30)",
     false},
    {"no-shrink", NULL, "report failing cases as they were drawn", false},
    {"save", "FILE", "write the failing requests there, one a line", false},
    {"replay", "FILE", "send the requests of a file from --save, or of a JSON report", false},
    {"shrink", NULL, "with --replay, shrink the failures too", false},
    {"junit", "FILE", "write a JUnit XML report there too", false},
    {0}};

/* Names between commas. A minus sign leaves one out: of the usual ones, if it comes first. */
static kn_status read_families(family_set *chosen, const char *names, kn_error *error) {
    *chosen = names[0] == '-' ? *chosen : 0;
    for (const char *rest = names; rest != NULL; rest = strchr(rest, ',')) {
        rest += rest[0] == ',';
        bool out = rest[0] == '-';
        int f = 0;
        TRY(parse_family(&f, excerpt_of(rest + out, length_until(rest + out, ',')).text, error));
        *chosen = out ? *chosen & ~FAMILY_BIT(f) : *chosen | FAMILY_BIT(f);
    }
    return *chosen != 0 ? KN_OK : FAIL(error, KN_INVALID, "no family is left");
}

kn_status case_plan_read(case_plan *plan, const invocation *call, slong rounds, kn_error *error) {
    const settings *given = &call->settings;
    bool single = given->arith_given && given->ar.kind == ARITH_F32;
    *plan = (case_plan){.families = default_families(call_value(call, "surfaces") != NULL),
                        .seed = given->seed,
                        .shard = given->shard,
                        .shards = given->shards,
                        .format = settings_inputs(given, single ? FORMAT_F32 : FORMAT_F64)};
    if (call_value(call, "family") != NULL) {
        TRY_AT(read_families(&plan->families, call_value(call, "family"), error), error,
               "--family");
    }
    if (plan->format == FORMAT_WRITTEN) {
        return FAIL(error, KN_INVALID,
                    "the cases are made of f64 or f32 numbers, so --inputs is one of those");
    }
    plan->cases = given->cases > 0 ? given->cases : plan_rounds(plan->families, rounds);
    return limit_check(&given->bounds, LIMIT_COUNT, plan->cases, "the count of cases", error);
}

/* Leaves *value alone if the option was not given. */
static kn_status read_real(double *value, const invocation *call, const char *name, double least,
                           double most, kn_error *error) {
    fmpq *numbers = NULL;
    slong count = 0;
    TRY(call_numbers(&numbers, &count, call, name, FORMAT_WRITTEN, error));
    *value = count > 0 ? round_binary(numbers, FORMAT_F64) : *value;
    rationals_free(numbers, count);
    if (count > 1 || (count == 1 && !(*value >= least && *value <= most))) {
        return FAIL(error, KN_INVALID, "--%s: give one number from %g to %.0f", name, least, most);
    }
    return KN_OK;
}

static kn_status read_grading(audit_options *options, const settings *given, kn_error *error) {
    number_format inputs = options->plan.format;
    bool single = given->arith_given ? given->ar.kind == ARITH_F32 : inputs == FORMAT_F32;
    options->grading = (check_options){.ask.side = given->ask.side,
                                       .side_given = given->side_given,
                                       .inputs = inputs,
                                       .format = single ? FORMAT_F32 : FORMAT_F64,
                                       .required = given->mark,
                                       .bounds = given->bounds};
    (void)snprintf(
        options->rules, sizeof options->rules, "families %llx, side %s, require %s, max-ulp %g",
        (unsigned long long)options->plan.families,
        given->side_given ? side_names[given->ask.side] : "either", grade_names[given->mark.lowest],
        given->mark.by_ulps ? given->mark.max_ulp : (double)INFINITY);
    if (given->arith_given && !single && given->ar.kind != ARITH_F64) {
        return FAIL(error, KN_INVALID, "results are graded as f64 or f32, not as %s",
                    arith_name(&given->ar).text);
    }
    if (single && inputs != FORMAT_F32) {
        return FAIL(error, KN_INVALID, "cases in f64 overflow f32; give --inputs f32");
    }
    return KN_OK;
}

static kn_status read_replay(audit_options *options, const invocation *call, kn_error *error) {
    const settings *given = &call->settings;
    if (call_value(call, "family") != NULL || given->cases > 0 || given->shards > 0) {
        return FAIL(error, KN_INVALID,
                    "--replay sends every request of its file, so it goes with "
                    "none of --family, --cases and --shard");
    }
    text_source *input = NULL;
    TRY(source_open(&input, call_value(call, "replay"), &given->bounds, error));
    kn_status status =
        read_requests(&options->given, input, options->plan.format, &given->bounds, error);
    source_close(input);
    options->plan.cases = options->given.count;
    options->shrink &= call_value(call, "shrink") != NULL;
    return status;
}

kn_status audit_options_read(audit_options *options, const invocation *call, kn_error *error) {
    *options = (audit_options){.strict = call_value(call, "strict") != NULL,
                               .shrink = call_value(call, "no-shrink") == NULL,
                               .timeout = 10,
                               .threads = call->settings.threads};
    TRY(case_plan_read(&options->plan, call, DEFAULT_ROUNDS, error));
    TRY(read_grading(options, &call->settings, error));
    options->budget = fmax(30, 0.02 * (double)options->plan.cases);
    TRY(read_real(&options->timeout, call, "timeout", 0.001, LONGEST_WAIT, error));
    TRY(read_real(&options->budget, call, "time", 0.001, LONGEST_WAIT, error));
    return call_value(call, "replay") != NULL ? read_replay(options, call, error) : KN_OK;
}
