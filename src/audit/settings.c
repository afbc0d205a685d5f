#include "audit/settings.h"

#include "number/memory.h"

kn_status parse_families(family_set *chosen, const char *names, family_set usual, kn_error *error) {
    const char *known[FAMILY_COUNT];
    for (int f = 0; f < FAMILY_COUNT; f++) {
        known[f] = families[f].name;
    }
    char *copy = string_copy(names);
    char *rest = copy;
    kn_status status = KN_OK;
    *chosen = names[0] == '-' ? usual : 0;
    for (char *name = cut_at(&rest, ','); status == KN_OK && name != NULL;
         name = cut_at(&rest, ',')) {
        int f = 0;
        status = parse_choice(&f, name + (name[0] == '-'), known, FAMILY_COUNT, error);
        family_set one = (family_set)1 << (unsigned)f;
        *chosen = name[0] == '-' ? *chosen & ~one : *chosen | one;
    }
    flint_free(copy);
    if (status == KN_OK && *chosen == 0) {
        return FAIL(error, KN_INVALID, "no family is left");
    }
    return status;
}

kn_status case_plan_from(case_plan *plan, const settings *given, family_set chosen, slong rounds,
                         kn_error *error) {
    bool single = given->inputs_given ? given->inputs == FORMAT_F32
                                      : given->arith_given && given->ar.kind == ARITH_F32;
    *plan = (case_plan){.families = chosen,
                        .seed = given->seed,
                        .cases = given->cases > 0 ? given->cases : plan_rounds(chosen, rounds),
                        .shard = given->shard,
                        .shards = given->shards,
                        .format = single ? FORMAT_F32 : FORMAT_F64};
    if (given->inputs_given && given->inputs == FORMAT_WRITTEN) {
        return FAIL(error, KN_INVALID,
                    "the cases are made of f64 or f32 numbers, so --inputs is "
                    "one of those");
    }
    return limit_check(&given->bounds, LIMIT_COUNT, plan->cases, "the count of cases", error);
}

kn_status audit_options_from(audit_options *options, const settings *given, family_set chosen,
                             kn_error *error) {
    *options =
        (audit_options){.shrink = true, .timeout = DEFAULT_TIMEOUT, .threads = given->threads};
    kn_status status = case_plan_from(&options->plan, given, chosen, DEFAULT_ROUNDS, error);
    bool single =
        given->arith_given ? given->ar.kind == ARITH_F32 : options->plan.format == FORMAT_F32;
    options->budget = default_budget(options->plan.cases);
    options->grading = (check_options){.ask.side = given->ask.side,
                                       .side_given = given->side_given,
                                       .inputs = options->plan.format,
                                       .format = single ? FORMAT_F32 : FORMAT_F64,
                                       .required = given->mark,
                                       .bounds = given->bounds};
    const check_options *grading = &options->grading;
    (void)snprintf(options->rules, sizeof options->rules,
                   "families %llx, side %s, require %s, max-ulp %g",
                   (unsigned long long)options->plan.families,
                   grading->side_given ? side_names[grading->ask.side] : "either",
                   grade_names[grading->required.lowest],
                   grading->required.by_ulps ? grading->required.max_ulp : (double)INFINITY);
    if (status == KN_OK && given->arith_given && !single && given->ar.kind != ARITH_F64) {
        return FAIL(error, KN_INVALID, "results are graded as f64 or f32, not as %s",
                    arith_name(&given->ar).text);
    }
    if (status == KN_OK && single && options->plan.format != FORMAT_F32) {
        return FAIL(error, KN_INVALID, "cases in f64 overflow f32; give --inputs f32");
    }
    return status;
}
