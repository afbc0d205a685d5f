/* The findings in an audit's report. */
#include "audit/report.h"

#include "audit/known.h"
#include "number/print.h"

enum { NAMED_FAMILIES = 6, SHOWN_MESSAGE_LINES = 8 };

static void print_families(text *out, const audit_failure *failure) {
    int count = 0;
    for (int f = 0; f < ALL_FAMILIES; f++) {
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
    bool broke = failure->symptom != REPLY_VALUES;
    text_printf(out, "%s, in ", cause_names[failure->fault]);
    print_families(out, failure);
    text_printf(out, "\n  %s\n",
                broke ? text_string(&failure->detail) : cause_advice[failure->fault]);
    if (failure->varied) {
        text conditions = {0};
        print_box(&conditions, &failure->trigger, "", "");
        text_printf(out, "  trigger   %s%s%s\n", conditions.length > 0 ? "only " : "always",
                    text_string(&conditions),
                    rarity_of(&failure->traits) > 0 ? " (no everyday input)" : "");
        text_free(&conditions);
    }
    text_add(out, "  request   ");
    print_request(out, &failure->example, false);
    text_add(out, "\n");
    if (broke) {
        describe_messages(out, &failure->messages);
    } else if (failure->example.what != NULL) {
        text_printf(out, "  got       %s\n  expected  %s\n  grade     %s: %s\n",
                    failure->got.length > 0 ? text_string(&failure->got) : "no valid spline",
                    failure->expected.length > 0 ? text_string(&failure->expected) : "no answer",
                    grade_names[failure->found.mark], text_string(&failure->detail));
    } else {
        describe_values(out, result, failure);
    }
    if (!failure->reproduced) {
        text_add(out, "  A fresh process did not fail so on it: the fault depends on earlier "
                      "requests, or on chance.\n");
    }
}

/* Beneath the finding whose trigger it shares. */
static void describe_symptom(text *out, const audit_failure *failure) {
    text_printf(out, "  also      %s, ", cause_names[failure->fault]);
    slong before = out->length;
    print_box(out, &failure->trigger, "", "");
    text_printf(out, "%s\n            ", out->length == before ? "always" : "");
    print_request(out, &failure->example, false);
    text_printf(out, "\n            %s\n", text_string(&failure->detail));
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

void json_put_box(json_writer *w, const char *key, const trait_box *box) {
    text conditions = {0};
    text_add(&conditions, box != NULL ? "[" : "null");
    if (box != NULL) {
        print_box(&conditions, box, "\"", "\"");
        text_add(&conditions, "]");
    }
    json_put_raw(w, key, text_string(&conditions));
    text_free(&conditions);
}

static void json_put_failure(json_writer *w, const audit_result *result,
                             const audit_failure *failure) {
    json_begin_object(w, NULL, JSON_BLOCK);
    json_put_string(w, "operation", case_operation(&failure->example)->command.name);
    json_put_string(w, "cause", cause_names[failure->fault]);
    json_put_box(w, "trigger", failure->varied ? &failure->trigger : NULL);
    json_put_flag(w, "also", failure->follows);
    json_put_flag(w, "everyday", rarity_of(&failure->traits) == 0);
    json_put_flag(w, "lost_digits", failure->lost_digits);
    json_put_integer(w, "count", failure->count);
    json_begin_array(w, "families", JSON_ONE_LINE);
    for (int f = 0; f < ALL_FAMILIES; f++) {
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
    if (failure->symptom != REPLY_VALUES) {
        json_put_string(w, "symptom", reply_names[failure->symptom]);
        json_put_string(w, "detail", text_string(&failure->detail));
        json_put_string(w, "stderr", text_string(&failure->messages));
    } else if (failure->example.what != NULL) {
        json_put_string(w, "detail", text_string(&failure->detail));
        json_put_string(w, "got", text_string(&failure->got));
        json_put_string(w, "expected", text_string(&failure->expected));
        json_put_double(w, "normwise", measurement(failure->found.normwise));
    } else {
        json_put_values(w, failure, result->options.grading.format);
    }
    json_end_object(w);
}

static void report_lines(report *r, const text *lines) {
    for (const char *at = text_string(lines); *at != '\0'; at += *at == '\n') {
        report_line(r, "%.*s", (int)strcspn(at, "\n"), at);
        at += strcspn(at, "\n");
    }
}

const char *const standing_keys[STANDINGS] = {"failures", "known", "gone", "apart"};

standing standing_of(const audit_failure *failure) {
    if (failure->known) {
        return failure->count > 0 ? STANDING_KNOWN : STANDING_GONE;
    }
    return failure->apart ? STANDING_APART : STANDING_NEW;
}

void report_findings(report *r, const audit_result *result, standing which) {
    static const char *const labels[STANDINGS] = {
        "Failure: ", "Known: ", "Known, but not seen in this run: ", "Apart: "};
    bool is_brief = which == STANDING_KNOWN || which == STANDING_GONE;
    json_writer *w = report_json(r);
    if (w != NULL) {
        json_begin_array(w, standing_keys[which], JSON_BLOCK);
    }
    text lines = {0};
    for (slong i = 0; i < result->failures.count; i++) {
        const audit_failure *failure = result->failures.at + i;
        family_set own = families_of_operation(operation_place(failure->example.what));
        if (standing_of(failure) != which ||
            (which == STANDING_GONE && audit_sum(result, own).cases == 0)) {
            continue;
        }
        if (is_brief ? lines.length == 0 : !failure->follows) {
            report_gap(r);
        }
        text_add(text_reset(&lines), w != NULL || failure->follows ? "" : labels[which]);
        if (is_brief) {
            text_add(&lines, failure->follows ? "  also " : "");
            print_known(&lines, failure);
        } else if (failure->follows) {
            describe_symptom(&lines, failure);
        } else {
            describe_failure(&lines, result, failure);
        }
        if (w != NULL && which == STANDING_GONE) {
            json_put_string(w, NULL, text_string(&lines));
        } else if (w != NULL) {
            json_put_failure(w, result, failure);
        }
        report_lines(r, &lines);
    }
    text_free(&lines);
    if (w != NULL) {
        json_end_array(w);
    }
}
