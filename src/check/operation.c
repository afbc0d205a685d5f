#include "check/operation_trial.h"

const char *const note_names[NOTE_KINDS] = {
    [NOTE_DOMAIN_MOVED] = "domain-moved",     [NOTE_WEIGHTS_SCALED] = "weights-scaled",
    [NOTE_CONSTANT] = "other-constant",       [NOTE_EXTRA_KNOTS] = "extra-knots",
    [NOTE_LOST_DIGITS] = "lost-digits",       [NOTE_LEFT_LIMIT] = "left-limit",
    [NOTE_LOOSE_BOX] = "loose-box",           [NOTE_DOUBTFUL_ROOTS] = "doubtful-roots",
    [NOTE_ROOTS_UNSORTED] = "roots-unsorted", [NOTE_NO_EXACT_ANSWER] = "no-exact-answer",
    [NOTE_UNCLAMPED_END] = "unclamped-end",
};

const char *const note_meanings[NOTE_KINDS] = {
    [NOTE_DOMAIN_MOVED] = "The result's domain is moved or rescaled.",
    [NOTE_WEIGHTS_SCALED] = "The weights are scaled, which changes no value.",
    [NOTE_CONSTANT] = "The antiderivative is not 0 at the left end.",
    [NOTE_EXTRA_KNOTS] = "The result has more knots than the true one.",
    [NOTE_LOST_DIGITS] = "Digits are lost, but no more than the usual algorithm may lose here.",
    [NOTE_LEFT_LIMIT] = "At a knot the result is the limit from the left.",
    [NOTE_LOOSE_BOX] = "The box is larger than it need be.",
    [NOTE_DOUBTFUL_ROOTS] =
        "A root that is multiple, or too near another or an end to tell, is left out.",
    [NOTE_ROOTS_UNSORTED] = "The roots are repeated, or not ascending.",
    [NOTE_NO_EXACT_ANSWER] = "The request has no exact answer.",
    [NOTE_UNCLAMPED_END] = "An end that was not cut off is left unclamped.",
};

static grader *const graders[GRADING_KINDS] = {
    [AS_VALUES] = grade_values,
    [AS_BASIS] = grade_values,
    [AS_REFINEMENT] = grade_function,
    [AS_REDUCTION] = grade_function,
    [AS_REVERSAL] = grade_function,
    [AS_DERIVATIVE] = grade_function,
    [AS_ANTIDERIVATIVE] = grade_function,
    [AS_INTERPOLANT] = grade_fit,
    [AS_LEAST_SQUARES] = grade_fit,
    [AS_INTEGRAL] = grade_integral,
    [AS_ROOTS] = grade_roots,
    [AS_BOX] = grade_box,
    [AS_LENGTH] = grade_length,
    [AS_NEAREST] = grade_nearest,
};

/* Errors may add up over the knots that are inserted: boehm_error and boehm_quotient_error, in
 * proofs/Insertion.v. */
static slong insertion_roundings(const trial *t) {
    const kn_spline *input = t->request->spline;
    const kn_spline *refined = t->truth.made.spline;
    if (t->request->what->grading != AS_REFINEMENT || t->request->arguments[ARG_KNOT].count == 0 ||
        refined == NULL) {
        return 0;
    }
    slong gained = 0;
    for (int a = 0; a < input->axes; a++) {
        gained += refined->axis[a].functions - input->axis[a].functions;
    }
    return input->weights != NULL ? 10 * gained + 2 : 5 * gained;
}

static kn_status find_truth(trial *t, kn_error *error) {
    operation_mode mode = {.round.format = FORMAT_F64,
                           .side = t->options.ask.side,
                           .outside = t->options.ask.outside,
                           .bounds = t->options.bounds};
    kn_status status = operation_apply(&t->truth, t->request, &mode, &t->why_not);
    if (status != KN_OK && status != KN_UNDEFINED) {
        return FAIL(error, status, "%s", t->why_not.message);
    }
    /* Of several nearest points, any will do. */
    t->answerable =
        status == KN_OK || (t->request->what->grading == AS_NEAREST && t->truth.count > 0);
    slong roundings = 0;
    for (int k = 0; k < 2; k++) {
        const kn_spline *spline = k == 0 ? t->request->spline : t->truth.made.spline;
        roundings = spline != NULL ? FLINT_MAX(roundings, spline_roundings(spline)) : roundings;
    }
    /* Those of the operation, and as many for the coefficients that it hands over. In half
     * precision k u may pass 1, where gamma(k) ends, but (1 - u)^-k - 1 is still a bound. */
    double u = unit_roundoff(t->options.format);
    roundings = FLINT_MAX(2 * roundings, insertion_roundings(t));
    t->gamma = trial_is_coarse(t) ? fmin(pow(1 - u, (double)-roundings) - 1, FLT_MAX)
                                  : gamma_bound(roundings, u);
    t->gamma += 2 * t->printing;
    return KN_OK;
}

/* Rejects an answer that is not even of the right kind. */
static bool has_right_form(trial *t) {
    const program_answer *answer = t->answer;
    grading kind = t->request->what->grading;
    bool wants_spline = t->truth.made.spline != NULL || kind == AS_REDUCTION;
    if (answer->flaw.message[0] != '\0') {
        trial_reject(t, CAUSE_MALFORMED_SPLINE, "%s", answer->flaw.message);
    } else if (answer->spline == NULL && answer->count == 0 && (wants_spline || kind != AS_ROOTS)) {
        trial_reject(t, CAUSE_UNEXPLAINED, "the program gives no answer, but there is one");
    } else if (wants_spline != (answer->spline != NULL)) {
        trial_reject(t, CAUSE_BAD_REPLY, "the result must be %s",
                     wants_spline ? "a spline, not numbers" : "numbers, not a spline");
    } else if (!wants_spline && kind != AS_ROOTS && answer->count != t->truth.count) {
        trial_reject(t, CAUSE_BAD_REPLY, "the count of numbers is %ld, but must be %ld",
                     answer->count, t->truth.count);
    }
    return t->found.detail.message[0] == '\0';
}

static void conclude_failure(trial *t, bool rejected) {
    operation_verdict *found = &t->found;
    const measure *worst = &t->worst;
    found->outcome = OUTCOME_NO;
    if (!t->answerable) {
        trial_reject(t, CAUSE_UNEXPLAINED, "there is no answer (%s)", t->why_not.message);
    }
    if (found->excess > 1) {
        if (t->aligned != NULL && t->aligned->axes == 1 && t->request->spline != NULL) {
            error_append(&found->detail, "%sthe curves part from %.9g to %.9g",
                         found->detail.message[0] != '\0' ? "; " : "", t->parts[0], t->parts[1]);
        }
        trial_tell_worst(t, worst);
        found->fault = !rejected && !isfinite(worst->got) ? CAUSE_NOT_FINITE : found->fault;
    }
    if (t->remark.message[0] != '\0') {
        error_append(&found->detail, "; %s", t->remark.message);
    }
    bool slight =
        fabs(worst->got - worst->expected) <= sqrt(unit_roundoff(t->options.format)) * worst->size;
    found->mark = slight && !rejected ? GRADE_INACCURATE : GRADE_WRONG;
    found->excess = found->excess > 1 ? found->excess : (double)INFINITY;
    found->notes &= 1U << NOTE_DOMAIN_MOVED;
}

static void conclude(trial *t) {
    operation_verdict *found = &t->found;
    const measure *worst = &t->worst;
    found->got = worst->got;
    found->expected = worst->expected;
    found->allowed = worst->excused;
    found->coordinate = worst->coordinate;
    found->axes = worst->axes;
    memcpy(found->at, worst->at, sizeof found->at);
    bool rejected = found->detail.message[0] != '\0';
    if (rejected || found->excess > 1) {
        conclude_failure(t, rejected);
    } else if (trial_is_coarse(t) && (t->ruined || t->sharp < found->unverified)) {
        found->outcome = OUTCOME_UNDECIDED;
        error_set(&found->detail,
                  "the result is not near the true one, but a sound program in %s may be as far "
                  "off; try the same code in f32",
                  number_format_names[t->options.format]);
    } else if (t->ruined || (t->sharp == 0 && found->unverified > 0)) {
        found->outcome = OUTCOME_UNDECIDED;
        error_set(&found->detail,
                  "the request is too ill-conditioned for %s to tell a sound result from a wrong "
                  "one; try more evenly spaced knots and weights, or data nearer the origin",
                  number_format_names[t->options.format]);
    }
}

kn_status trial_run(trial *t, kn_error *error) {
    t->found = (operation_verdict){.mark = GRADE_NORMWISE, .fault = CAUSE_UNEXPLAINED};
    t->parts[0] = INFINITY;
    t->parts[1] = -INFINITY;
    TRY(find_truth(t, error));
    const program_answer *answer = t->answer;
    bool empty = answer->spline == NULL && answer->count == 0 && answer->flaw.message[0] == '\0';
    if (!t->answerable) {
        trial_note(t, NOTE_NO_EXACT_ANSWER);
    }
    /* What cannot be removed or lowered exactly may still be, to within rounding. */
    if (!t->answerable && (empty || t->request->what->grading != AS_REDUCTION)) {
        t->found.outcome = empty ? OUTCOME_YES : OUTCOME_UNDECIDED;
        error_set(&t->found.detail, "there is no answer: %s", t->why_not.message);
        return KN_OK;
    }
    if (has_right_form(t)) {
        bool is_function = t->truth.made.spline != NULL && t->request->spline != NULL;
        TRY((is_function ? grade_function : graders[t->request->what->grading])(t, error));
    }
    conclude(t);
    return KN_OK;
}

/* A slice at a jump may take either limit, as a value may. */
static kn_status allow_left_limit(trial *t, kn_error *error) {
    if (t->found.outcome != OUTCOME_NO || t->options.side_given ||
        t->request->arguments[ARG_VALUE].count == 0) {
        return KN_OK;
    }
    trial left = {.request = t->request, .answer = t->answer, .options = t->options};
    left.options.ask.side = SIDE_LEFT;
    kn_status status = trial_run(&left, error);
    if (status == KN_OK && left.found.outcome == OUTCOME_YES) {
        t->found = left.found;
        trial_note(t, NOTE_LEFT_LIMIT);
    }
    trial_clear(&left);
    return status;
}

static void allow_breakdown(trial *t) {
    const program_answer *answer = t->answer;
    bool broke = answer->flaw.message[0] != '\0' || t->found.fault == CAUSE_NOT_FINITE ||
                 (answer->spline == NULL && answer->count == 0);
    const char *excuse =
        t->found.outcome == OUTCOME_NO && broke && t->request->what->grading > AS_BASIS
            ? excuse_for_breakdown(t->request, t->options.format, t->options.bounds)
            : NULL;
    if (excuse != NULL) {
        t->found = (operation_verdict){
            .outcome = OUTCOME_UNDECIDED, .mark = GRADE_NORMWISE, .fault = CAUSE_UNEXPLAINED};
        error_set(&t->found.detail, "a sound program may break down too, since in %s %s",
                  number_format_names[t->options.format], excuse);
    }
}

static kn_status judge_answer(trial *t, trial *in_place, kn_error *error) {
    TRY(trial_run(t, error));
    TRY(allow_left_limit(t, error));
    allow_breakdown(t);
    if (t->found.outcome == OUTCOME_NO && t->found.notes != 0) {
        TRY(trial_run(in_place, error));
        if (in_place->found.outcome != OUTCOME_NO) {
            t->found = in_place->found;
            return t->options.charts != NULL ? draw_trial(in_place, error) : KN_OK;
        }
    }
    TRY(t->found.outcome == OUTCOME_NO ? find_cause(t, error) : KN_OK);
    return t->options.charts != NULL ? draw_trial(t, error) : KN_OK;
}

kn_status check_operation(operation_verdict *found, const operation_request *request,
                          const program_answer *answer, const grading_options *options,
                          kn_error *error) {
    if (request->spline != NULL && request->spline->dimension == 0 &&
        request->what->grading != AS_BASIS) {
        return FAIL(error, KN_INVALID,
                    "the request has no \"points\", so there is no function to grade");
    }
    trial t = {.request = request, .answer = answer, .options = *options, .explains = true};
    t.options.format = format_is_narrow(options->format) ? options->format : FORMAT_F64;
    trial in_place = t;
    in_place.keeps_place = true;
    kn_status status = judge_answer(&t, &in_place, error);
    *found = t.found;
    trial_clear(&t);
    trial_clear(&in_place);
    return status;
}
