#include "audit/report.h"

#include "number/memory.h"
#include "number/print.h"

enum { NAMED_FAMILIES = 6, SHOWN_MESSAGE_LINES = 8 };

static const char *plural(slong count) {
    return count == 1 ? "" : "s";
}

/* NULL if it answered nothing, and did not break down either. */
static const char *grade_name(const family_result *own) {
    return own->totals.count > 0 || own->broken > 0 ? grade_names[family_grade(own)] : NULL;
}

static void print_families(text *out, const audit_failure *failure) {
    int count = 0;
    for (int f = 0; f <= FAMILY_COUNT; f++) {
        if (failure_is_in(failure, f) && count++ < NAMED_FAMILIES) {
            text_printf(out, "%s%s", count > 1 ? ", " : "", family_name(f));
        }
    }
    if (count > NAMED_FAMILIES) {
        text_printf(out, " and %d more", count - NAMED_FAMILIES);
    }
}

static void describe_values(text *out, const audit_result *result, const audit_failure *failure) {
    const audit_case *c = &failure->example;
    number_format format = result->options.grading.format;
    const verdict *found = &failure->found;
    if (c->count > 1 || c->dimension > 1) {
        text_printf(out, "  where     parameter %ld, coordinate %ld, counting from 0\n",
                    failure->parameter, found->coordinate);
    }
    text_add(out, "  got       ");
    print_binary(out, found->result, format);
    text_add(out, "\n  expected  ");
    print_binary(out, found->rounded, format);
    text_printf(out, "\n  grade     %s", grade_names[found->mark]);
    if (found->mark < GRADE_WRONG) {
        text_printf(out, ": off by %.3g ulps, or %.3g u M; a sound program stays within %.0f u M",
                    found->ulps, found->normwise, failure->allowed_normwise);
    }
    text_add(out, "\n");
}

static void describe_messages(text *out, const text *messages) {
    const char *all = text_string(messages);
    const char *start = all + strlen(all);
    for (int lines = 0; start > all && lines < SHOWN_MESSAGE_LINES;) {
        start--;
        lines += start == all || start[-1] == '\n';
    }
    for (bool first = true; *start != '\0'; first = false) {
        size_t length = strcspn(start, "\n");
        text_printf(out, "  %-10s%.*s\n", first ? "stderr" : "", (int)length, start);
        start += length + (start[length] == '\n');
    }
}

void describe_failure(text *out, const audit_result *result, const audit_failure *failure) {
    bool broke = is_breakdown(failure->symptom);
    text_printf(out, "%s, in ", cause_names[failure->fault]);
    print_families(out, failure);
    text_printf(out, "\n  %s\n  request   ",
                broke ? text_string(&failure->detail) : cause_advice[failure->fault]);
    print_request(out, &failure->example, false);
    text_add(out, "\n");
    if (broke) {
        describe_messages(out, &failure->messages);
    } else {
        describe_values(out, result, failure);
    }
    if (!failure->reproduced) {
        text_add(out, "  A fresh process did not fail so on it: the fault depends on earlier "
                      "requests, or on chance.\n");
    }
}

/* The errors are known to about 2^-20 ulp, so no more of their digits are shown than that bears. */
static double measurement(double value) {
    return to_digits(value, 6);
}

static void json_put_values(json_writer *w, const audit_failure *failure, number_format format) {
    text shown = {0};
    json_put_integer(w, "parameter", failure->parameter);
    json_put_integer(w, "coordinate", failure->found.coordinate);
    print_binary(&shown, failure->found.result, format);
    json_put_string(w, "got", text_string(&shown));
    print_binary(text_reset(&shown), failure->found.rounded, format);
    json_put_string(w, "expected", text_string(&shown));
    json_put_string(w, "true", text_string(&failure->true_digits));
    json_put_double(w, "ulps", measurement(failure->found.ulps));
    json_put_double(w, "normwise", measurement(failure->found.normwise));
    json_put_double(w, "allowed", measurement(failure->allowed_normwise));
    text_free(&shown);
}

static void json_put_failure(json_writer *w, const audit_result *result,
                             const audit_failure *failure) {
    json_begin_object(w, NULL, JSON_BLOCK);
    json_put_string(w, "cause", cause_names[failure->fault]);
    json_put_integer(w, "count", failure->count);
    json_begin_array(w, "families", JSON_ONE_LINE);
    for (int f = 0; f <= FAMILY_COUNT; f++) {
        if (failure_is_in(failure, f)) {
            json_put_string(w, NULL, family_name(f));
        }
    }
    json_end_array(w);
    text request = {0};
    print_request(&request, &failure->example, false);
    json_put_raw(w, "case", text_string(&request));
    text_free(&request);
    json_put_flag(w, "reproduced", failure->reproduced);
    json_put_string(w, "grade", grade_names[failure->found.mark]);
    if (is_breakdown(failure->symptom)) {
        json_put_string(w, "symptom", reply_names[failure->symptom]);
        json_put_string(w, "detail", text_string(&failure->detail));
        json_put_string(w, "stderr", text_string(&failure->messages));
    } else {
        json_put_values(w, failure, result->options.grading.format);
    }
    json_end_object(w);
}

static void report_lines(report *r, const text *lines) {
    for (const char *at = text_string(lines); *at != '\0'; at += strcspn(at, "\n") + 1) {
        report_line(r, "%.*s", (int)strcspn(at, "\n"), at);
    }
}

static void report_failures(report *r, const audit_result *result, bool apart) {
    json_writer *w = report_json(r);
    if (w != NULL) {
        json_begin_array(w, apart ? "apart" : "failures", JSON_BLOCK);
    }
    text lines = {0};
    for (slong i = 0; i < result->failures.count; i++) {
        const audit_failure *failure = result->failures.at + i;
        if (failure->apart == apart && w != NULL) {
            json_put_failure(w, result, failure);
        } else if (failure->apart == apart) {
            text_add(text_reset(&lines), apart ? "Apart: " : "Failure: ");
            describe_failure(&lines, result, failure);
            report_gap(r);
            report_lines(r, &lines);
        }
    }
    text_free(&lines);
    if (w != NULL) {
        json_end_array(w);
    }
}

static const char *outcome_of(const family_result *own, bool apart) {
    if (!family_passes(own)) {
        return apart ? "apart" : "FAIL";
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
    for (int f = 0; f <= FAMILY_COUNT; f++) {
        const family_result *own = result->by_family + f;
        if (!family_was_planned(own) || (own->cases == 0 && result->deciding.totals.count == 0)) {
            continue;
        }
        const char *outcome = outcome_of(own, family_is_apart(&result->options, f));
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

static void report_notes(report *r, const audit_result *result) {
    const family_result *all = &result->deciding;
    if (all->totals.left_limits > 0) {
        report_line(r,
                    "At knots, %ld result%s passed as limits from the left; --side right "
                    "refuses those.",
                    all->totals.left_limits, plural(all->totals.left_limits));
    }
    if (all->totals.unverified > 0) {
        report_line(r, "Not counted: %ld result%s too ill-conditioned to verify in this format.",
                    all->totals.unverified, plural(all->totals.unverified));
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
    bool only_digits = all->broken == 0 && result->failures.count > 0;
    for (slong i = 0; i < result->failures.count; i++) {
        only_digits &=
            result->failures.at[i].apart || result->failures.at[i].fault == CAUSE_PRINTED_DIGITS;
    }
    static const char *const words[] = {"PASS: ", "FAIL: ", [OUTCOME_UNDECIDED] = "NOT VERIFIED: "};
    text_add(&line, only_digits && all->totals.failed > 0 ? "NOT VERIFIED, for too few digits: "
                                                          : words[audit_outcome(result)]);
    if (all->broken > 0) {
        text_printf(&line, "it broke down in %ld of %ld case%s%s", all->broken, all->cases,
                    plural(all->cases), all->totals.count > 0 ? "; " : ".");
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
        report_line(r, "Audit with seed %llu and inputs in %s.",
                    (unsigned long long)options->plan.seed, inputs);
    }
    report_line(r, "Normwise is the largest error in units of u M; count is of parameters.");
    report_gap(r);
    report_families(r, result);
    report_failures(r, result, false);
    report_failures(r, result, true);
    report_gap(r);
    report_notes(r, result);
    report_verdict(r, result);
    if (result->advice != NULL && !family_passes(&result->deciding) && options->given.count == 0) {
        report_line(r, "%s", result->advice);
    }
}
