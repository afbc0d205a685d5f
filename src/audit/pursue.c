#include "audit/pursue.h"

#include "audit/case_request.h"
#include "audit/edits.h"
#include "audit/explore.h"
#include "audit/shrink.h"
#include "number/memory.h"

enum { SHOWN_DIGITS = 21, MOST_ATTEMPTS = 4000 };

/* A variant passes only if it does with so many sets of points and parameters. */
enum { TRIES = 6, MORE_PARAMETERS = 16 };

/* An example that barely fails convinces nobody, so one that was this many times over the limit
 * stays so. */
#define CLEAR_MARGIN 10

typedef struct {
    audit_failure *failure;
    const failure_list *findings;
    interview *talk;
    bool varying; /* any failure that is as harmful will do, and so will no verdict */
    double deadline;
    slong attempts;
    double margin;
    bool patient;
    bool gave_up;
    kn_status status;
    kn_error *error;
} pursuit;

static bool is_same_failure(const pursuit *self, audit_failure *one) {
    const audit_failure *failure = self->failure;
    if (self->varying) {
        bool is_other =
            telling_causes(one->causes) != 0 && (one->causes & TELLING_FIT) != 0 &&
            (one->causes & (CAUSE_BIT(failure->fault) | CAUSE_BIT(CAUSE_NOT_FINITE))) == 0;
        return !is_other &&
               (failure->lost_digits || !one->lost_digits || failure->fault != CAUSE_UNEXPLAINED);
    }
    one->fault = failure->fault;
    if (!self->patient && finding_for(self->findings, one) != NULL) {
        return false;
    }
    bool same_cause = failure->fault == CAUSE_UNEXPLAINED
                          ? telling_causes(one->causes) == 0
                          : (telling_causes(one->causes) & CAUSE_BIT(failure->fault)) != 0;
    double allowed = allowed_normwise(&one->example, self->talk->options->grading.format);
    harm before = harm_of(&failure->found);
    harm now = harm_of(&one->found);
    bool same_harm = failure->fault == CAUSE_UNEXPLAINED && before == HARM_LOST_DIGITS
                         ? now == before
                         : now >= before;
    return same_cause && same_harm && one->found.normwise >= self->margin * allowed;
}

/* Takes over the particulars. */
static slong adopt(audit_failure *failure, audit_failure *one) {
    failure_clear_texts(failure);
    failure->found = one->found;
    failure->parameter = one->parameter;
    failure->detail = one->detail;
    failure->messages = one->messages;
    failure->got = one->got;
    return one->parameter >= 0 ? one->parameter : SOME_PARAMETER;
}

static slong find_same(pursuit *self, const audit_case *c, const reply *answer) {
    marking marks = {.examined_count = 1};
    /* A candidate that cannot be graded within the limits is no use, and no reason to stop. */
    if (answer->kind == REPLY_VALUES &&
        (mark_reply(&marks, c, answer, self->talk->options, &self->talk->traits, NULL) != KN_OK ||
         marks.totals.count == 0)) {
        return self->varying ? SOME_PARAMETER : PASSES_NOW;
    }
    for (int k = 0; k < marks.examined_count; k++) {
        audit_failure one = failure_of(c, answer, &marks, k);
        bool is_same = is_same_failure(self, &one);
        if (is_same && !self->varying) {
            return adopt(self->failure, &one);
        }
        failure_clear_texts(&one);
        if (is_same) {
            return SOME_PARAMETER;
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
        culprit = find_same(self, c, &answer);
    } else if (self->status == KN_OK && self->varying && answer.kind != REPLY_VALUES) {
        culprit = SOME_PARAMETER;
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
    failure->reproduced = original_fails;
    if (!original_fails && failure->symptom != REPLY_VALUES) {
        return;
    }
    audit_case small = case_copy(&failure->example);
    self->deadline = elapsed_seconds() + seconds;
    shrink_case(&small, failure->parameter >= 0 ? failure->parameter : SOME_PARAMETER,
                self->talk->options->plan.format, fails_alike, self);
    bool small_fails = fails_afresh(self, &small, &culprit);
    if (small_fails || !original_fails) {
        failure->reproduced = small_fails;
        case_clear(&failure->example);
        failure->example = small;
    } else {
        (void)fails_afresh(self, &failure->example, &culprit);
        case_clear(&small);
    }
}

/* Parameters at no special place are drawn afresh, and an evaluation gets more of them. */
static void stir_parameters(audit_case *c, generator *source) {
    if (c->count == 0 || case_is_fit(c) || parameter_flags_of(c, 0) != 0 ||
        (c->what != NULL && c->count > 1)) {
        return;
    }
    slong first = c->what == NULL ? c->count : 0;
    c->count = c->what == NULL ? c->count + MORE_PARAMETERS : 1;
    c->at = flint_realloc(c->at, (size_t)(c->count * c->axes) * sizeof(double));
    for (slong i = first * c->axes; i < c->count * c->axes; i++) {
        const case_axis *own = c->axis + i % c->axes;
        double span =
            (double)own->degree + random_unit(source) * (double)(own->points - own->degree);
        const double *ends = own->knots + (slong)span;
        c->at[i] = ends[1] > ends[0]
                       ? ends[0] + (ends[1] - ends[0]) * random_between(source, 0.05, 0.95)
                       : c->at[i % c->axes];
    }
}

/* On turn 0 as it is; then with other parameters; and from turn 2 with other points too. */
static bool fails_on_turn(pursuit *self, const audit_case *variant, uint64_t turn) {
    number_format format = self->talk->options->plan.format;
    generator source = random_stream(0, turn);
    audit_case other = turn > 0 ? case_to_edit(variant) : case_copy(variant);
    if (turn > 1) {
        case_scramble(&other, &source);
    }
    if (turn > 0) {
        stir_parameters(&other, &source);
    }
    bool is_fair = turn == 0 || (case_settle(&other, format) && case_is_fair(&other, format));
    slong culprit = is_fair ? fails_alike(self, &other) : PASSES_NOW;
    self->gave_up |= culprit == GIVE_UP;
    case_clear(&other);
    return culprit != PASSES_NOW;
}

static bool still_fails(void *context, const audit_case *variant) {
    uint64_t turn = 0;
    while (turn < TRIES && !fails_on_turn(context, variant, turn)) {
        turn++;
    }
    return turn < TRIES;
}

/* Whether most other points fail too. If not, a variant that passes says little. */
static bool is_steady(pursuit *self) {
    uint64_t failures = 0;
    for (uint64_t turn = 2; turn < TRIES; turn++) {
        failures += fails_on_turn(self, &self->failure->example, turn);
    }
    return 2 * failures > TRIES - 2;
}

/* What the fault needs; and then where it ends, unless chance decides that, or asking is dear. */
static void find_trigger(pursuit *self, double seconds) {
    audit_failure *failure = self->failure;
    exploration around = {
        &failure->example, traits_of(&failure->example, -1), self->talk, still_fails, self,
        box_of_all()};
    self->varying = true;
    self->attempts = 0;
    self->deadline = elapsed_seconds() + seconds;
    for (trait t = 0; t < TRAIT_EVEN; t++) {
        /* That a size is near 1 is no matter of scale, and other traits say it better. */
        int lowest = t == TRAIT_LARGE || t == TRAIT_SMALL ? 6
                     : trait_types[t].form == FORM_SCALE  ? 1
                                                          : trait_types[t].plain;
        explore(&around, t, FLINT_MIN(lowest, around.values.of[t]));
        around.box.least.of[t] = FLINT_MIN(around.box.least.of[t], failure->traits.of[t]);
    }
    bool may_end = !failure->lost_digits && !is_specific(failure) &&
                   !is_breakdown(failure->symptom) && is_steady(self);
    for (trait t = TRAIT_SPANS; t >= TRAIT_PERIODIC; t--) {
        bool is_least = around.values.of[t] < trait_types[t].plain;
        if (is_least || (may_end && trait_types[t].forks)) {
            int near = FLINT_MAX(around.values.of[t] + 2, t == TRAIT_DERIVATIVE ? 3 : 8);
            /* Among many spans a fault is easily missed, so only a single one can be a condition.
             */
            near = t == TRAIT_SPANS ? FLINT_MAX(around.values.of[t], 2) : near;
            explore(&around, t, FLINT_MIN(highest_of(&around, t), near));
            if (t == TRAIT_DEGREE) {
                explore_parity(&around);
            }
        }
    }
    failure->varied = !self->gave_up;
    failure->trigger = failure->varied ? around.box : failure->trigger;
}

static kn_status find_true_digits(audit_failure *failure, const check_options *rules,
                                  kn_error *error) {
    kn_spline *spline = NULL;
    truth *source = NULL;
    true_value value;
    query ask = case_query(&failure->example, rules->ask.side);
    parameter at = case_parameter(&failure->example, failure->parameter);
    TRY(case_spline(&spline, &failure->example, error));
    kn_status status = truth_new(&source, spline, &ask, rules->format, &rules->bounds, error);
    status = status == KN_OK ? truth_at(&value, source, &at, error) : status;
    if (status == KN_OK) {
        status = truth_digits(&failure->true_digits, source, failure->found.coordinate,
                              SHOWN_DIGITS, error);
    }
    truth_free(source);
    spline_free(spline);
    return status;
}

static kn_status find_true_answer(audit_failure *failure, number_format format, kn_error *error) {
    operation_answer answer;
    kn_status status = case_answer(&answer, &failure->example, failure->example.what,
                                   (rounding){.format = format}, error);
    if (status == KN_OK) {
        print_true_answer(&failure->expected, &answer, format);
    }
    answer_clear(&answer);
    return status == KN_UNDEFINED ? KN_OK : status;
}

kn_status describe_truth(audit_failure *failure, const audit_options *options, kn_error *error) {
    const check_options *rules = &options->grading;
    failure->allowed_normwise = allowed_normwise(&failure->example, rules->format);
    if (failure->symptom != REPLY_VALUES) {
        return KN_OK;
    }
    return failure->example.what != NULL ? find_true_answer(failure, rules->format, error)
                                         : find_true_digits(failure, rules, error);
}

kn_status pursue(audit_failure *failure, const failure_list *findings, interview *talk,
                 double seconds, bool varies, kn_error *error) {
    pursuit chase = {.failure = failure, .findings = findings, .talk = talk, .error = error};
    double excess = failure->found.normwise /
                    allowed_normwise(&failure->example, talk->options->grading.format);
    chase.margin = excess > 1 ? fmin(excess / 2, CLEAR_MARGIN) : 0;
    if (seconds > 0) {
        shrink_example(&chase, seconds);
        failure_measure(failure);
    }
    if (varies && failure->reproduced) {
        find_trigger(&chase, seconds);
    }
    TRY(chase.status);
    return describe_truth(failure, talk->options, error);
}
