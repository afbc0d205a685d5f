#include "audit/audit.h"

#include "number/memory.h"
#include "number/parallel.h"
#include "audit/pursue.h"
#include "audit/report.h"

enum {
    BATCH = 64, /* cases that are answered one by one, and then graded together */
    /* Each breakdown costs a restart, or a wait, so a family is dropped after this many; */
    FAMILY_BREAKDOWNS = 6,
    HANG_WEIGHT = 6,
    /* and the audit after this many time-outs, or so many breakdowns with no answer between. */
    MOST_HANGS = 4,
    BREAKDOWNS_IN_A_ROW = 12,
    FIRST_DEGREE = 3
};

void family_result_add(family_result *all, const family_result *part) {
    all->cases += part->cases;
    all->skipped += part->skipped;
    all->broken += part->broken;
    all->thinned += part->thinned;
    all->unsent += part->unsent;
    grade_totals_add(&all->totals, &part->totals);
}

command_outcome audit_outcome(const audit_result *result) {
    const family_result *all = &result->deciding;
    if (!family_passes(all) || all->totals.count + all->totals.unverified == 0) {
        return OUTCOME_NO;
    }
    return all->totals.count > 0 ? OUTCOME_YES : OUTCOME_UNDECIDED;
}

void audit_result_clear(audit_result *result) {
    failures_clear(&result->failures);
    case_list_clear(&result->options.given);
}

/* A case that was answered with values. */
typedef struct {
    int family;
    audit_case sent;
    reply answer;
    marking marks;
    kn_status status;
    kn_error error;
} trial;

typedef struct {
    audit_result *result;
    interview talk;
    trial batch[BATCH];
    slong waiting;
    slong breakdowns[FAMILY_COUNT + 1];
    slong in_a_row;
    slong hangs;
    bool abandoned;
    bool mute; /* it did not answer even the first request in time */
} auditor;

static void mark_trial(void *context, slong index) {
    auditor *self = context;
    trial *one = self->batch + index;
    one->status = mark_values(&one->marks, &one->sent, one->answer.values,
                              &self->talk.options->grading, &self->talk.traits, &one->error);
}

static void drop_trials(auditor *self, slong first) {
    for (; self->waiting > first; self->waiting--) {
        case_clear(&self->batch[self->waiting - 1].sent);
        reply_clear(&self->batch[self->waiting - 1].answer);
    }
}

static kn_status grade_batch(auditor *self, kn_error *error) {
    const audit_options *options = self->talk.options;
    for_each_index(self->waiting, options->threads, mark_trial, self);
    for (trial *one = self->batch; one < self->batch + self->waiting; one++) {
        if (one->status != KN_OK) {
            return FAIL(error, one->status, "a case of the family %s: %s", family_name(one->family),
                        one->error.message);
        }
        grade_totals_add(&self->result->by_family[one->family].totals, &one->marks.totals);
        for (int k = 0; k < one->marks.examined_count; k++) {
            failures_add(&self->result->failures, &one->sent, one->family,
                         family_is_apart(options, one->family), &one->answer,
                         one->marks.examined + k);
        }
    }
    drop_trials(self, 0);
    return KN_OK;
}

static void note_breakdown(auditor *self, const trial *one) {
    int f = one->family;
    bool apart = family_is_apart(self->talk.options, f);
    bool waited = is_timeout(one->answer.kind);
    self->result->by_family[f].broken++;
    self->breakdowns[f] += f == GIVEN_FAMILY ? 0 : waited ? HANG_WEIGHT : 1;
    failures_add(&self->result->failures, &one->sent, f, apart, &one->answer, NULL);
    if (!apart && f != GIVEN_FAMILY) {
        self->talk.has_hung |= waited;
        self->hangs += waited;
        self->abandoned |= ++self->in_a_row >= BREAKDOWNS_IN_A_ROW || self->hangs >= MOST_HANGS;
    }
}

/* The batch takes over the case. */
static trial *add_trial(auditor *self, int f, audit_case c) {
    self->batch[self->waiting] = (trial){.family = f, .sent = c};
    return self->batch + self->waiting++;
}

static kn_status try_case(auditor *self, trial *one, kn_error *error) {
    int f = one->family;
    family_result *own = self->result->by_family + f;
    interview *talk = &self->talk;
    slong count = f == GIVEN_FAMILY ? one->sent.count : pace_parameters(talk, &one->sent);
    self->result->out_of_time |= count == 0 && talk->spent > talk->options->budget;
    if (count == 0 || self->abandoned || self->breakdowns[f] >= FAMILY_BREAKDOWNS) {
        own->unsent++;
        drop_trials(self, self->waiting - 1);
        return KN_OK;
    }
    own->cases++;
    own->thinned += count < one->sent.count;
    one->sent.count = count;
    double seconds =
        pace_patience(talk, &one->sent, false) / (family_is_apart(talk->options, f) ? 4 : 1);
    TRY(interview_ask(&one->answer, talk, &one->sent, seconds, error));
    reply_kind kind = one->answer.kind;
    talk->spent += is_timeout(kind) ? 0 : talk->last;
    own->skipped += kind == REPLY_SKIP;
    if (is_breakdown(kind)) {
        note_breakdown(self, one);
    } else {
        self->in_a_row = 0;
    }
    drop_trials(self, self->waiting - (kind != REPLY_VALUES));
    return self->waiting == BATCH ? grade_batch(self, error) : KN_OK;
}

/* The first request also starts the program. If it waits in vain for so simple a one, so would
 * every other. */
static kn_status greet(auditor *self, kn_error *error) {
    const audit_options *options = self->talk.options;
    trial *one = add_trial(self, 0, pace_probe(FIRST_DEGREE, options->plan.format));
    TRY(interview_ask(&one->answer, &self->talk, &one->sent, options->timeout, error));
    if (is_timeout(one->answer.kind)) {
        self->result->by_family[0].cases++;
        note_breakdown(self, one);
        self->mute = self->abandoned = true;
    }
    drop_trials(self, 0);
    return self->mute ? KN_OK : pace_measure(&self->talk, error);
}

/* Disputed inputs go last, lest one corrupt the program's memory and a fair case get the blame. */
static kn_status try_all(auditor *self, kn_error *error) {
    const audit_options *options = self->talk.options;
    const audit_case *given = options->given.cases;
    slong total = options->plan.cases;
    TRY(given == NULL ? greet(self, error) : KN_OK);
    for (slong turn = 0; turn < 2 * total; turn++) {
        slong i = turn % total;
        int f = given != NULL ? GIVEN_FAMILY : plan_family(&options->plan, i);
        if ((f >= 0 && f != GIVEN_FAMILY && families[f].apart) != (turn >= total)) {
            continue;
        }
        if (f >= 0) {
            audit_case c = given != NULL ? case_copy(given + i) : plan_case(&options->plan, i);
            TRY(try_case(self, add_trial(self, f, c), error));
        }
        self->talk.done = FLINT_MIN(self->talk.done + 1, total - 1);
    }
    return grade_batch(self, error);
}

static kn_status conduct(auditor *self, kn_error *error) {
    const audit_options *options = self->talk.options;
    audit_result *result = self->result;
    TRY(try_all(self, error));
    for (int f = 0; f <= FAMILY_COUNT; f++) {
        if (!family_is_apart(options, f)) {
            family_result_add(&result->deciding, result->by_family + f);
        }
    }
    slong highest = self->talk.highest_degree;
    result->highest_degree = highest < HIGHEST_DRAWN_DEGREE ? highest : -1;
    failures_elect_causes(&result->failures);
    double deadline = elapsed_seconds() + options->budget;
    for (slong i = 0; i < result->failures.count; i++) {
        audit_failure *failure = result->failures.at + i;
        double seconds = (deadline - elapsed_seconds()) / (failure->apart ? 8 : 2);
        TRY(pursue(failure, &self->talk, options->shrink && !self->mute ? seconds : 0, error));
    }
    failures_join(&result->failures, true);
    slong total = options->plan.cases;
    return limit_progress(&options->grading.bounds, "audit", total, total, error);
}

kn_status audit_run(audit_result *result, const invocation *call, const subject *program,
                    kn_error *error) {
    *result = (audit_result){0};
    TRY(audit_options_read(&result->options, call, error));
    auditor *self = allocate(1, sizeof *self);
    self->result = result;
    self->talk = (interview){.program = program,
                             .options = &result->options,
                             .traits.parameters = {.count = 1, .exact = true},
                             .highest_degree = WORD_MAX};
    kn_status status = conduct(self, error);
    drop_trials(self, 0);
    flint_free(self);
    TRY(status);
    return write_audit_files(call, result, error);
}
