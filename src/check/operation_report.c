#include "check/operation_report.h"

#include "check/check_table.h"
#include "number/memory.h"
#include "text/picture/page.h"

static void put_number(json_writer *w, const char *key, double value) {
    text shown = {0};
    print_binary(&shown, value, FORMAT_F64);
    json_put_string(w, key, text_string(&shown));
    text_free(&shown);
}

/* The same keys as for a table, where they mean the same. */
static void put_lists(json_writer *w, const operation_verdict *found) {
    json_put_double(w, "excess", found->excess);
    json_begin_array(w, "failures", JSON_BLOCK);
    if (found->outcome == OUTCOME_NO) {
        json_begin_object(w, NULL, JSON_BLOCK);
        json_put_string(w, "cause", cause_names[found->fault]);
        json_put_string(w, "message", cause_advice[found->fault]);
        json_put_string(w, "detail", found->detail.message);
        if (found->axes > 0) {
            text place = {0};
            for (int a = 0; a < found->axes; a++) {
                text_add(&place, a > 0 ? ":" : "");
                print_binary(&place, found->at[a], FORMAT_F64);
            }
            json_put_string(w, "at", text_string(&place));
            text_free(&place);
        }
        if (!(fabs(found->got - found->expected) <= found->allowed)) {
            json_put_integer(w, "coordinate", FLINT_MAX(found->coordinate, 0));
            put_number(w, "got", found->got);
            put_number(w, "expected", found->expected);
            put_number(w, "error", fabs(found->got - found->expected));
            put_number(w, "allowed", found->allowed);
        }
        json_end_object(w);
    }
    json_end_array(w);
    json_begin_array(w, "notes", JSON_BLOCK);
    for (unsigned note = 0; note < NOTE_KINDS; note++) {
        if ((found->notes >> note & 1U) != 0) {
            json_begin_object(w, NULL, JSON_ONE_LINE);
            json_put_string(w, "cause", note_names[note]);
            json_put_string(w, "message", note_meanings[note]);
            json_end_object(w);
        }
    }
    json_end_array(w);
}

void report_operation(report *r, const operation_request *request, const operation_verdict *found) {
    const char *name = request->what->command.name;
    bool fails = found->outcome == OUTCOME_NO;
    bool passes = found->outcome == OUTCOME_YES;
    const char *word = passes                                          ? "PASS"
                       : fails && found->fault != CAUSE_PRINTED_DIGITS ? "FAIL"
                                                                       : "NOT VERIFIED";
    if (found->detail.message[0] != '\0') {
        report_line(r, "%s: %s: %s", word, name, found->detail.message);
    } else if (found->count == 0) {
        report_line(r, "%s: %s: there are none", word, name);
    } else {
        report_line(r, "%s: %s: the largest error is %.2g of what is allowed, in %ld number%s",
                    word, name, found->excess, found->count, found->count == 1 ? "" : "s");
    }
    if (fails) {
        report_line(r, "%s: %s", cause_names[found->fault], cause_advice[found->fault]);
    }
    if (passes && found->unverified > 0) {
        report_line(r, "%ld of those are too ill-conditioned to verify anything.",
                    found->unverified);
    }
    for (unsigned note = 0; note < NOTE_KINDS; note++) {
        if ((found->notes >> note & 1U) != 0) {
            report_line(r, "note, %s: %s", note_names[note], note_meanings[note]);
        }
    }
    report_flag(r, "pass", NULL, passes);
    report_string(r, "verdict", NULL, word);
    report_string(r, "operation", NULL, name);
    report_string(r, "grade", NULL, grade_names[found->mark]);
    report_string(r, "cause", NULL, fails ? cause_names[found->fault] : "");
    report_string(r, "detail", NULL, found->detail.message);
    report_integer(r, "count", NULL, found->count);
    report_integer(r, "unverified", NULL, found->unverified);

    if (report_json(r) != NULL) {
        put_lists(report_json(r), found);
    }
}

typedef struct {
    const operation_request *request;
    program_answer answer;
    operation_verdict found;
    chart charts[ANSWER_CHARTS];
    fmpq *tolerance;
    slong tolerance_count;
    text_source *input;
} checked_answer;

static void describe(report *r, const void *checked) {
    const checked_answer *self = checked;
    report_operation(r, self->request, &self->found);
}

static kn_status read_options_of(grading_options *options, checked_answer *self,
                                 const invocation *call, kn_error *error) {
    const settings *given = &call->settings;
    if (given->mark.by_ulps || given->mark.lowest != GRADE_NORMWISE ||
        given->derivative_orders > 0 || call_value(call, "basis") != NULL) {
        return FAIL(
            error, KN_INVALID,
            "--require, --max-ulp, --derivative and --basis are for tables, but %s is a request",
            source_name_of(call->operands[0]));
    }
    if (given->arith_given && arith_format(&given->ar) == FORMAT_WRITTEN) {
        return FAIL(error, KN_INVALID, "results are graded as f64, f32, f16 or bf16, not as %s",
                    arith_name(&given->ar).text);
    }
    TRY(call_numbers(&self->tolerance, &self->tolerance_count, call, "tolerance", FORMAT_F64,
                     error));
    double tolerance = self->tolerance_count == 1 ? round_binary(self->tolerance, FORMAT_F64) : 0;
    if (call_value(call, "tolerance") != NULL && !(tolerance > 0 && tolerance < 1)) {
        return FAIL(error, KN_INVALID, "--tolerance takes one number between 0 and 1");
    }
    number_format format = given->arith_given ? arith_format(&given->ar) : check_inputs(given);
    bool draws = call_value(call, "svg") != NULL || call_value(call, "html") != NULL;
    *options = (grading_options){format,         tolerance,
                                 given->ask,     given->side_given,
                                 &given->bounds, draws ? self->charts : NULL};
    return KN_OK;
}

static kn_status check_answer(checked_answer *self, invocation *call, kn_error *error) {
    const char *path = call->operands[1];
    grading_options options;
    TRY(read_options_of(&options, self, call, error));
    number_format inputs =
        check_inputs(&call->settings) == FORMAT_WRITTEN ? FORMAT_WRITTEN : options.format;
    const kn_input *lent = lent_input(options.bounds, path);
    if (lent != NULL && lent->spline != NULL) {
        TRY(call_load_spline(&self->answer.spline, call, path, inputs, error));
    } else {
        read_options reading = settings_read_options(&call->settings);
        TRY(source_open(&self->input, path, options.bounds, error));
        TRY(program_answer_read(&self->answer, self->input, inputs, &reading, error));
    }
    TRY_AT(check_operation(&self->found, self->request, &self->answer, &options, error), error,
           "%s", source_name_of(call->operands[0]));
    if (self->found.fault == CAUSE_BAD_REPLY) {
        return FAIL(error, KN_INVALID, "%s: %s", source_name_of(path), self->found.detail.message);
    }
    call_report(call, describe, self);
    call->outcome = self->found.outcome;
    picture_page page = {source_name_of(path), self->charts, 1 + (self->charts[1].count > 0),
                         describe, self};
    return save_pictures(&page, call_value(call, "svg"), call_value(call, "html"), error);
}

kn_status call_check_operation(invocation *call, const operation_request *request,
                               kn_error *error) {
    checked_answer self = {.request = request};
    kn_status status = check_answer(&self, call, error);
    for (int i = 0; i < ANSWER_CHARTS; i++) {
        chart_clear(self.charts + i);
    }
    program_answer_clear(&self.answer);
    rationals_free(self.tolerance, self.tolerance_count);
    source_close(self.input);
    return status;
}
