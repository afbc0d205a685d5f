#include "audit/report.h"

#include "number/memory.h"

static const char *plural(slong count) {
    return count == 1 ? "" : "s";
}

/* NULL if it answered nothing, and did not break down either. */
static const char *grade_name(const family_result *own) {
    return own->totals.count > 0 || own->broken > 0 ? grade_names[family_grade(own)] : NULL;
}

static const char *outcome_of(const audit_result *result, int f) {
    const family_result *own = result->by_family + f;
    if (family_has_failures(own)) {
        return family_is_apart(&result->options, f)    ? "apart"
               : audit_fails_in(result, FAMILY_BIT(f)) ? "FAIL"
                                                       : "known";
    }
    if (own->totals.count == 0 && own->totals.unverified > 0) {
        return "not verified";
    }
    return own->totals.count > 0 ? "pass" : own->skipped > 0 ? "skipped" : "not sent";
}

static void report_families(report *r, const audit_result *result) {
    static const char *const columns[] = {"family",  "outcome", "grade", "normwise", "cases",
                                          "skipped", "broken",  "count", "failed"};
    report_table_begin(r, "families", columns, LENGTH_OF(columns));
    for (int f = 0; f < ALL_FAMILIES; f++) {
        const family_result *own = result->by_family + f;
        if (!family_was_planned(own) || (own->cases == 0 && result->deciding.totals.count == 0)) {
            continue;
        }
        const char *outcome = outcome_of(result, f);
        bool for_programs = report_format(r) == OUTPUT_JSON || report_format(r) == OUTPUT_CSV;
        report_cell(r, family_name(f));
        report_cell(r, for_programs && strcmp(outcome, "FAIL") == 0 ? "fail" : outcome);
        report_cell(r, grade_name(own));
        if (own->totals.count > 0) {
            report_cell_real(r, measurement(own->totals.most_normwise));
        } else {
            report_cell(r, NULL);
        }
        const slong counts[] = {own->cases, own->skipped, own->broken, own->totals.count,
                                own->totals.failed};
        for (slong i = 0; i < LENGTH_OF(counts); i++) {
            report_cell_integer(r, counts[i]);
        }
    }
    report_table_end(r);
}

static void report_fields(report *r, const audit_result *result) {
    const family_result *all = &result->deciding;
    const audit_options *options = &result->options;
    char seed[24];
    (void)snprintf(seed, sizeof seed, "%llu", (unsigned long long)options->plan.seed);
    report_flag(r, "pass", NULL, audit_outcome(result) == OUTCOME_YES);
    report_string(r, "grade", NULL, grade_name(all));
    report_integer(r, "count", NULL, all->totals.count);
    report_integer(r, "values", NULL, all->totals.values);
    report_integer(r, "failed", NULL, all->totals.failed);
    report_integer(r, "unverified", NULL, all->totals.unverified);
    report_integer(r, "left_limits", NULL, all->totals.left_limits);
    report_integer(r, "cases", NULL, all->cases);
    report_integer(r, "skipped", NULL, all->skipped);
    report_integer(r, "broken", NULL, all->broken);
    report_integer(r, "thinned", NULL, all->thinned);
    report_integer(r, "unsent", NULL, all->unsent);
    report_integer(r, "too_slow_above", NULL, result->highest_degree);
    report_flag(r, "out_of_time", NULL, result->out_of_time);
    report_string(r, "command", NULL, "audit");
    report_flag(r, "strict", NULL, options->strict);
    report_string(r, "arith", NULL, number_format_names[options->grading.format]);
    report_string(r, "inputs", NULL, number_format_names[options->grading.inputs]);
    report_string(r, "seed", NULL, options->given.count == 0 ? seed : NULL);
    report_integer(r, "planned", NULL, options->plan.cases);
    report_integer(r, "shard", NULL, options->plan.shard);
    report_integer(r, "shards", NULL, FLINT_MAX(options->plan.shards, 1));
    report_string(r, "rules", NULL, options->rules);
}

/* The conventions that an operation's answers showed. */
static void report_conventions(report *r, const audit_result *result) {
    json_writer *w = report_json(r);
    if (w != NULL) {
        json_begin_array(w, "notes", JSON_BLOCK);
    }
    for (int i = 0; i < ALL_FAMILIES * NOTE_KINDS; i++) {
        const char *name = family_name(i / NOTE_KINDS);
        int note = i % NOTE_KINDS;
        if ((result->by_family[i / NOTE_KINDS].totals.notes >> (unsigned)note & 1U) == 0) {
            continue;
        }
        report_line(r, "Note on %s, %s: %s", name, note_names[note], note_meanings[note]);
        if (w != NULL) {
            json_begin_object(w, NULL, JSON_ONE_LINE);
            json_put_string(w, "family", name);
            json_put_string(w, "note", note_names[note]);
            json_end_object(w);
        }
    }
    if (w != NULL) {
        json_end_array(w);
    }
}

static void describe_coverage(report *r, const audit_result *result, int place,
                              const family_result *own) {
    const acceptance *accepted = result->accepted + place;
    const char *name = operation_at(place)->command.name;
    text conditions = {0};
    if (accepted->answers) {
        print_box(&conditions, &accepted->box, "", "");
    }
    if (conditions.length > 0) {
        report_line(r, "Covered, of %s: only %s. It skips the rest.", name,
                    text_string(&conditions));
    }
    if (lacks_verdicts(result, place)) {
        report_line(
            r, "Too little of %s is verified: %ld of its %ld answers. Try the same code in f32.",
            name, own->totals.count, own->cases - own->skipped - own->broken);
    } else if (lacks_coverage(result, place) && own->cases > own->skipped) {
        report_line(r, "Too little of %s is covered: it answered %ld of %ld cases.", name,
                    own->cases - own->skipped, own->cases);
    }
    text_free(&conditions);
}

static void report_coverage(report *r, const audit_result *result) {
    json_writer *w = report_json(r);
    text skipped = {0};
    if (w != NULL) {
        json_begin_array(w, "coverage", JSON_BLOCK);
    }
    for (int place = 0; operation_at(place) != NULL; place++) {
        family_result own = audit_sum(result, families_of_operation(place));
        const acceptance *accepted = result->accepted + place;
        const char *name = operation_at(place)->command.name;
        describe_coverage(r, result, place, &own);
        if (own.cases > 0 && own.cases == own.skipped) {
            text_printf(&skipped, "%s%s", skipped.length > 0 ? ", " : "", name);
        }
        if (w != NULL && own.cases > 0) {
            json_begin_object(w, NULL, JSON_ONE_LINE);
            json_put_string(w, "operation", name);
            json_put_integer(w, "cases", own.cases);
            json_put_integer(w, "answered", own.cases - own.skipped);
            json_put_flag(w, "named", (result->options.named & families_of_operation(place)) != 0);
            json_put_box(w, "accepts", accepted->answers ? &accepted->box : NULL);
            json_end_object(w);
        }
    }
    if (w != NULL) {
        json_end_array(w);
    }
    if (skipped.length > 0) {
        report_line(r, "Not covered, since it skips every case: %s.", text_string(&skipped));
    }
    text_free(&skipped);
}

static void report_notes(report *r, const audit_result *result) {
    const family_result *all = &result->deciding;
    if (all->totals.left_limits > 0) {
        report_line(r,
                    "At knots, %ld result%s passed as limits from the left; --side right "
                    "refuses those.",
                    all->totals.left_limits, plural(all->totals.left_limits));
    }
    if (all->totals.unverified > 0) {
        report_line(r, "Not counted: %ld result%s too ill-conditioned to verify in this format%s.",
                    all->totals.unverified, plural(all->totals.unverified),
                    strstr(result->options.rules, "knot-tolerance") != NULL
                        ? ", or snapped within --knot-tolerance"
                        : "");
    }
    if (result->highest_degree >= 0) {
        report_line(r,
                    "Degrees above %ld were not sent, since it is too slow for them; a longer "
                    "--timeout admits more.",
                    result->highest_degree);
    }
    if (all->thinned > 0 || result->out_of_time) {
        report_line(r, "For want of time, %ld case%s had fewer parameters%s; --time allows more.",
                    all->thinned, plural(all->thinned),
                    result->out_of_time ? ", and the last were not sent" : "");
    }
    if (all->unsent > 0 && all->broken > 0) {
        report_line(r, "It broke down, so %ld case%s not sent.", all->unsent,
                    all->unsent == 1 ? " was" : "s were");
    }
    if (result->failures.count > 0 && result->failures.at[result->failures.count - 1].apart) {
        report_line(r, "Many libraries rightly refuse the inputs marked apart, so those count only "
                       "with --strict.");
    }
}

static void report_verdict(report *r, const audit_result *result) {
    const family_result *all = &result->deciding;
    text line = {0};
    command_outcome outcome = audit_outcome(result);
    slong counts[STANDINGS] = {0};
    slong of_digits = 0;
    for (slong i = 0; i < result->failures.count; i++) {
        const audit_failure *own = result->failures.at + i;
        counts[standing_of(own)] += !own->follows;
        of_digits += standing_of(own) == STANDING_NEW && own->fault == CAUSE_PRINTED_DIGITS;
    }
    text_add(&line, of_digits > 0 && of_digits == counts[STANDING_NEW]
                        ? "NOT VERIFIED, for too few digits: "
                    : outcome == OUTCOME_NO  ? "FAIL: "
                    : outcome == OUTCOME_YES ? "PASS: "
                    : all->totals.count > 0  ? "NOT VERIFIED, for too little coverage: "
                                             : "NOT VERIFIED: ");
    if (counts[STANDING_KNOWN] > 0) {
        text_printf(&line, "%ld new finding%s, and %ld known; ", counts[STANDING_NEW],
                    plural(counts[STANDING_NEW]), counts[STANDING_KNOWN]);
    }
    if (all->broken > 0) {
        text_printf(&line, "it raised or broke down in %ld of %ld case%s%s", all->broken,
                    all->cases, plural(all->cases), all->totals.count > 0 ? "; " : ".");
    }
    if (all->totals.count > 0) {
        text_printf(&line, "%ld of %ld result%s %s, and the worst grade is %s.",
                    all->totals.failed > 0 ? all->totals.failed : all->totals.count,
                    all->totals.count, plural(all->totals.count),
                    all->totals.failed > 0 ? "failed" : "passed",
                    grade_names[all->totals.worst_grade]);
    } else if (all->broken == 0) {
        text_add(&line, all->skipped > 0 && all->skipped == all->cases
                            ? "it skipped every case, so nothing was verified."
                            : "no case that counts was graded, so nothing was "
                              "verified.");
    }
    if (all->skipped > 0 && all->skipped < all->cases) {
        text_printf(&line, " It skipped %ld of %ld cases.", all->skipped, all->cases);
    }
    report_line(r, "%s", text_string(&line));
    text_free(&line);
}

void report_audit(report *r, const void *data) {
    const audit_result *result = data;
    const audit_options *options = &result->options;
    const char *inputs = number_format_names[options->grading.inputs];
    report_fields(r, result);
    if (options->given.count > 0) {
        report_line(r, "Replay, with inputs rounded to %s.", inputs);
    } else {
        report_line(r, "Audit with seed %llu and %sinputs in %s.",
                    (unsigned long long)options->plan.seed,
                    strstr(options->rules, "everyday") != NULL ? "everyday " : "", inputs);
    }
    report_line(r, "Normwise is the largest error in units of u M; count is of parameters.");
    if (audit_sum(result, ~(FAMILY_BIT(FIRST_OPERATION_FAMILY) - 1)).cases > 0) {
        report_line(r, "Of an operation, it is in units of what is allowed; count is of answers.");
    }
    report_gap(r);
    report_families(r, result);
    for (standing which = 0; which < STANDINGS; which++) {
        report_findings(r, result, which);
    }
    report_gap(r);
    report_conventions(r, result);
    report_coverage(r, result);
    report_notes(r, result);
    report_verdict(r, result);
    if (result->advice != NULL && audit_fails_in(result, ~(family_set)0) &&
        options->given.count == 0) {
        report_line(r, "%s", result->advice);
    }
}
