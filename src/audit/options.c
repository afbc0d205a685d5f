#include "audit/options.h"

#include "number/memory.h"

#define LONGEST_WAIT 1e7

const command_option audit_option_table[] = {
    PLAN_OPTIONS,
    {"tolerance", "T", "for roots, extents, lengths and nearest points (default: 1e-6)", false},
    {"strict", NULL, "let the families that are reported apart fail the audit too", false},
    {"timeout", "SECONDS", "how long to wait for one answer (default: 10)", false},
    {"time", "SECONDS", "a slow adapter gets fewer parameters, to answer within this (default: 30)",
     false},
    {"no-shrink", NULL, "report failing cases as they were drawn", false},
    {"save", "FILE", "write the failing requests there, one a line", false},
    {"replay", "FILE", "send the requests of a file from --save, or of a JSON report", false},
    {"shrink", NULL, "with --replay, shrink the failures too", false},
    {"known", "FILE", "the findings of this file do not fail the run", false},
    {"write-known", "FILE", "write the findings there, for --known", false},
    {"junit", "FILE", "write a JUnit XML report there too", false},
    {0}};

static kn_status families_named(family_set *named, const char *name, family_set usual,
                                kn_error *error) {
    (void)usual;
    int f = 0;
    TRY(parse_family(&f, name, error));
    *named = FAMILY_BIT(f);
    return KN_OK;
}

static kn_status operations_named(family_set *named, const char *name, family_set usual,
                                  kn_error *error) {
    const operation *what = NULL;
    TRY(strcmp(name, "all") == 0 ? KN_OK : parse_operation(&what, name, error));
    *named = what == NULL || what == operation_at(0) ? usual & OF_EVALUATION : 0;
    for (int f = FIRST_OPERATION_FAMILY; family_operation(f) != NULL; f++) {
        *named |= what == NULL || what == family_operation(f) ? FAMILY_BIT(f) : 0;
    }
    return KN_OK;
}

/* Names between commas. A minus sign leaves one out: of all, if it comes first. */
static kn_status read_families(family_set *chosen, const invocation *call, const char *option,
                               kn_error *error) {
    const char *names = call_value(call, option);
    bool of_operations = strcmp(option, "operations") == 0;
    family_set usual = *chosen;
    if (names != NULL && names[0] != '-') {
        *chosen = 0;
    } else if (names != NULL && of_operations) {
        TRY(operations_named(chosen, "all", usual, error));
    }
    for (const char *rest = names; rest != NULL; rest = strchr(rest, ',')) {
        rest += rest[0] == ',';
        bool out = rest[0] == '-';
        excerpt name = excerpt_of(rest + out, length_until(rest + out, ','));
        family_set named = 0;
        TRY_AT((of_operations ? operations_named : families_named)(&named, name.text, usual, error),
               error, "--%s", option);
        *chosen = out ? *chosen & ~named : *chosen | named;
    }
    return *chosen != 0 ? KN_OK : FAIL(error, KN_INVALID, "--%s: no family is left", option);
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
        return FAIL(error, KN_INVALID, "--%s: give one number from %g to %.8g", name, least, most);
    }
    return KN_OK;
}

void print_plan_rules(text *out, const case_plan *plan) {
    text_printf(out, "families %llx", (unsigned long long)plan->families);
    if ((plan->families & ~OF_EVALUATION) != 0) {
        text_printf(out, ", shapes %d%d%d", plan->surfaces, plan->volumes, plan->periodic);
    }
    text_add(out, plan->everyday ? ", everyday" : "");
    if (plan->knot_tolerance > 0) {
        text_printf(out, ", knot-tolerance %g", plan->knot_tolerance);
    }
}

kn_status case_plan_read(case_plan *plan, const invocation *call, slong rounds, kn_error *error) {
    const settings *given = &call->settings;
    number_format usual = FLINT_MAX(arith_format(&given->ar), (number_format)FORMAT_F64);
    *plan = (case_plan){.surfaces = call_value(call, "surfaces") != NULL,
                        .volumes = call_value(call, "volumes") != NULL,
                        .periodic = call_value(call, "periodic") != NULL,
                        .outside = call_value(call, "outside") != NULL,
                        .seed = given->seed,
                        .shard = given->shard,
                        .shards = given->shards,
                        .format = settings_inputs(given, usual)};
    if (plan->outside && strcmp(call_value(call, "outside"), "extend") != 0) {
        return FAIL(error, KN_INVALID, "--outside: only the rule 'extend' can be audited");
    }
    int profile = 0;
    if (call_value(call, "profile") != NULL) {
        TRY_AT(parse_choice(&profile, call_value(call, "profile"),
                            (const char *const[]){"thorough", "everyday"}, 2, error),
               error, "--profile");
    }
    plan->everyday = profile == 1;
    TRY(read_real(&plan->knot_tolerance, call, "knot-tolerance", 0, 0.01, error));
    plan->families = default_families(plan);
    TRY(read_families(&plan->families, call, "operations", error));
    TRY(read_families(&plan->families, call, "family", error));
    if (plan->format == FORMAT_WRITTEN) {
        return FAIL(error, KN_INVALID,
                    "the cases are made of f64 or f32 numbers, or of f16 or bf16, so --inputs is "
                    "one of those");
    }
    plan->cases = given->cases > 0 ? given->cases : plan_rounds(plan->families, rounds);
    return limit_check(&given->bounds, LIMIT_COUNT, plan->cases, "the count of cases", error);
}

static kn_status read_grading(audit_options *options, const settings *given, kn_error *error) {
    number_format inputs = options->plan.format;
    number_format format = given->arith_given ? arith_format(&given->ar) : inputs;
    options->grading = (check_options){.ask.side = given->ask.side,
                                       .side_given = given->side_given,
                                       .inputs = inputs,
                                       .format = format,
                                       .required = given->mark,
                                       .bounds = given->bounds};
    text rules = {0};
    print_plan_rules(&rules, &options->plan);
    text_printf(&rules, ", side %s, require %s, max-ulp %g",
                given->side_given ? side_names[given->ask.side] : "either",
                grade_names[given->mark.lowest],
                given->mark.by_ulps ? given->mark.max_ulp : (double)INFINITY);
    if (options->tolerance > 0) {
        text_printf(&rules, ", tolerance %g", options->tolerance);
    }
    (void)snprintf(options->rules, sizeof options->rules, "%s", text_string(&rules));
    text_free(&rules);
    if (format == FORMAT_WRITTEN) {
        return FAIL(error, KN_INVALID, "results are graded as f64, f32, f16 or bf16, not as %s",
                    arith_name(&given->ar).text);
    }
    if (facts_of(format).most_exponent < facts_of(inputs).most_exponent) {
        return FAIL(error, KN_INVALID, "cases in %s overflow %s; give --inputs %s",
                    number_format_names[inputs], number_format_names[format],
                    number_format_names[format]);
    }
    return KN_OK;
}

static kn_status read_replay(audit_options *options, const invocation *call, kn_error *error) {
    const settings *given = &call->settings;
    if (call_value(call, "family") != NULL || call_value(call, "operations") != NULL ||
        given->cases > 0 || given->shards > 0) {
        return FAIL(error, KN_INVALID,
                    "--replay sends every request of its file, so it goes with "
                    "none of --operations, --family, --cases and --shard");
    }
    text_source *input = NULL;
    TRY(source_open(&input, call_value(call, "replay"), &given->bounds, error));
    kn_status status = read_requests(&options->given, input, &options->plan, &given->bounds, error);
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
    /* A file of known findings must hold on other seeds, so it is made from more cases. */
    options->writes_known = call_value(call, "write-known") != NULL;
    TRY(case_plan_read(&options->plan, call, DEFAULT_ROUNDS * (options->writes_known ? 3L : 1),
                       error));
    TRY(read_real(&options->tolerance, call, "tolerance", 1e-15, 1, error));
    TRY(read_grading(options, &call->settings, error));
    options->budget = fmax(30, 0.02 * (double)options->plan.cases);
    TRY(read_real(&options->timeout, call, "timeout", 0.001, LONGEST_WAIT, error));
    TRY(read_real(&options->budget, call, "time", 0.001, LONGEST_WAIT, error));
    TRY(call_value(call, "replay") != NULL ? read_replay(options, call, error) : KN_OK);
    const char *names = call_value(call, "operations");
    bool by_name = names == NULL || (names[0] != '-' && strstr(names, "all") == NULL);
    options->named = by_name ? options->plan.families : 0;
    if (options->writes_known && !options->shrink) {
        return FAIL(error, KN_INVALID,
                    "--write-known needs triggers, which are found by shrinking");
    }
    return KN_OK;
}
