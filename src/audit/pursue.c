#include "audit/pursue.h"

#include "audit/shrink.h"

enum { SHOWN_DIGITS = 21, MOST_ATTEMPTS = 4000 };

/* An example that barely fails convinces nobody, so one that was this many times over the limit
 * stays so. */
#define CLEAR_MARGIN 10

static double allowed_normwise(const audit_case *c, number_format format) {
    double u = unit_roundoff(format);
    slong roundings = grade_roundings(case_size_of(c).degree, c->weights != NULL);
    return gamma_bound(roundings, u) / u;
}

typedef struct {
    audit_failure *failure;
    interview *talk;
    double deadline;
    slong attempts;
    double margin;
    bool patient;
    kn_status status;
    kn_error *error;
} pursuit;

static bool is_same_failure(const pursuit *self, const audit_case *c, const examined_failure *one) {
    const audit_failure *failure = self->failure;
    bool same_cause = failure->fault == CAUSE_UNEXPLAINED
                          ? (one->causes & ANY_CAUSE) == 0
                          : (one->causes & CAUSE_BIT(failure->fault)) != 0;
    double allowed = allowed_normwise(c, self->talk->options->grading.format);
    harm before = harm_of(&failure->found);
    harm now = harm_of(&one->found);
    bool same_harm = failure->fault == CAUSE_UNEXPLAINED && before == HARM_LOST_DIGITS
                         ? now == before
                         : now >= before;
    return same_cause && same_harm && one->found.normwise >= self->margin * allowed;
}

static slong find_same_values(pursuit *self, const audit_case *c, const reply *answer) {
    marking marks;
    /* A candidate that cannot be graded within the limits is no use, and no reason to stop. */
    if (mark_values(&marks, c, answer->values, &self->talk->options->grading, &self->talk->traits,
                    NULL) != KN_OK) {
        return PASSES_NOW;
    }
    for (int k = 0; k < marks.examined_count; k++) {
        if (is_same_failure(self, c, marks.examined + k)) {
            self->failure->found = marks.examined[k].found;
            self->failure->parameter = marks.examined[k].parameter;
            return marks.examined[k].parameter;
        }
    }
    return PASSES_NOW;
}

/* A failure_test. Each case that fails leaves its particulars in the failure. */
static slong fails_alike(void *context, const audit_case *c) {
    pursuit *self = context;
    if (self->status != KN_OK || ++self->attempts > MOST_ATTEMPTS ||
        (!self->patient && elapsed_seconds() > self->deadline)) {
        return GIVE_UP;
    }
    reply answer;
    double seconds = pace_patience(self->talk, c, true);
    seconds += self->patient ? self->talk->options->timeout / 8 : 0;
    self->status = interview_ask(&answer, self->talk, c, seconds, self->error);
    slong culprit = self->status == KN_OK ? PASSES_NOW : GIVE_UP;
    if (self->status == KN_OK && answer.kind == self->failure->symptom) {
        audit_failure_describe(self->failure, &answer);
        culprit = answer.kind == REPLY_VALUES ? find_same_values(self, c, &answer) : SOME_PARAMETER;
    }
    reply_clear(&answer);
    return culprit;
}

/* As a replay would send it: to a fresh program, and with time to answer. */
static bool fails_afresh(pursuit *self, const audit_case *c, slong *culprit) {
    const subject *program = self->talk->program;
    if (program->restart != NULL) {
        program->restart(program->context);
    }
    self->patient = true;
    self->attempts = 0;
    *culprit = fails_alike(self, c);
    self->patient = false;
    return *culprit != PASSES_NOW && *culprit != GIVE_UP;
}

/* The shrinker waits only briefly, and one process answers all of its candidates. So its result
 * stands only if it fails afresh too, or if the example as it was drawn did not either. */
static void shrink_example(pursuit *self, double seconds) {
    audit_failure *failure = self->failure;
    slong culprit = SOME_PARAMETER;
    bool original_fails = fails_afresh(self, &failure->example, &culprit);
    verdict original = failure->found;
    slong parameter_index = failure->parameter;
    failure->reproduced = original_fails;
    if (!original_fails && failure->symptom != REPLY_VALUES) {
        return;
    }
    audit_case small = case_copy(&failure->example);
    self->deadline = elapsed_seconds() + seconds;
    shrink_case(&small, original_fails ? culprit : parameter_index,
                self->talk->options->plan.format, fails_alike, self);
    bool small_fails = fails_afresh(self, &small, &culprit);
    if (small_fails || !original_fails) {
        failure->reproduced = small_fails;
        case_clear(&failure->example);
        failure->example = small;
    } else {
        failure->found = original;
        failure->parameter = parameter_index;
        case_clear(&small);
    }
}

static kn_status find_true_digits(audit_failure *failure, const check_options *grading,
                                  kn_error *error) {
    kn_spline *spline = NULL;
    truth *source = NULL;
    true_value value;
    query ask = case_query(&failure->example, grading->ask.side);
    parameter at = case_parameter(&failure->example, failure->parameter);
    TRY(case_spline(&spline, &failure->example, error));
    kn_status status = truth_new(&source, spline, &ask, grading->format, &grading->bounds, error);
    status = status == KN_OK ? truth_at(&value, source, &at, error) : status;
    if (status == KN_OK) {
        status = truth_digits(&failure->true_digits, source, failure->found.coordinate,
                              SHOWN_DIGITS, error);
    }
    truth_free(source);
    spline_free(spline);
    return status;
}

kn_status pursue(audit_failure *failure, interview *self, double seconds, kn_error *error) {
    const check_options *grading = &self->options->grading;
    pursuit chase = {.failure = failure, .talk = self, .error = error};
    double excess = failure->found.normwise / allowed_normwise(&failure->example, grading->format);
    chase.margin = excess > 1 ? fmin(excess / 2, CLEAR_MARGIN) : 0;
    failure->reproduced = true;
    if (seconds > 0) {
        shrink_example(&chase, seconds);
    }
    failure->allowed_normwise = allowed_normwise(&failure->example, grading->format);
    if (chase.status != KN_OK || failure->symptom != REPLY_VALUES) {
        return chase.status;
    }
    return find_true_digits(failure, grading, error);
}
