#include "audit/audit.h"

#include "number/memory.h"
#include "number/parallel.h"
#include "audit/evidence.h"
#include "audit/pursue.h"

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

double default_budget(slong cases) {
    return fmax(30, 0.02 * (double)cases);
}

void family_result_add(family_result *all, const family_result *part) {
    all->cases += part->cases;
    all->skipped += part->skipped;
    all->broken += part->broken;
    all->thinned += part->thinned;
    all->unsent += part->unsent;
    grade_totals_add(&all->totals, &part->totals);
}

void audit_result_clear(audit_result *result) {
    for (slong i = 0; i < result->failure_count; i++) {
        audit_failure_clear(result->failures + i);
    }
    flint_free(result->failures);
    result->failures = NULL;
    result->failure_count = 0;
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
    evidence failures;
    trial *batch;
    slong waiting;
    slong breakdowns[FAMILY_COUNT + 1];
    slong in_a_row;
    slong hangs;
    bool mute; /* it did not answer even the first request in time */
} auditor;

static void mark_trial(void *context, slong index) {
    auditor *self = context;
    trial *one = self->batch + index;
    one->status = mark_values(&one->marks, &one->sent, one->answer.values,
                              &self->talk.options->grading, &self->talk.traits, &one->error);
}

/* Empties the batch, whatever the status. */
static kn_status grade_batch(auditor *self, kn_status status, kn_error *error) {
    const audit_options *options = self->talk.options;
    if (status == KN_OK) {
        for_each_index(self->waiting, options->threads, mark_trial, self);
    }
    for (trial *one = self->batch; one < self->batch + self->waiting; one++) {
        if (status == KN_OK && one->status != KN_OK) {
            status = FAIL(error, one->status, "a case of the family %s: %s",
                          family_name(one->family), one->error.message);
        }
        if (status == KN_OK) {
            grade_totals_add(&self->result->by_family[one->family].totals, &one->marks.totals);
        }
        for (int k = 0; status == KN_OK && k < one->marks.examined_count; k++) {
            evidence_add_values(&self->failures, &one->sent, one->family,
                                family_is_apart(options, one->family), one->marks.examined + k);
        }
        case_clear(&one->sent);
        reply_clear(&one->answer);
    }
    self->waiting = 0;
    return status;
}

static void note_breakdown(auditor *self, int f, const audit_case *c, const reply *answer) {
    bool apart = family_is_apart(self->talk.options, f);
    bool waited = is_timeout(answer->kind);
    self->result->by_family[f].broken++;
    self->breakdowns[f] += f == GIVEN_FAMILY ? 0 : waited ? HANG_WEIGHT : 1;
    evidence_add_breakdown(&self->failures, c, f, apart, answer);
    if (!apart && f != GIVEN_FAMILY) {
        self->talk.speed.has_hung |= waited;
        self->hangs += waited;
        self->in_a_row++;
        self->result->abandoned |=
            self->in_a_row >= BREAKDOWNS_IN_A_ROW || self->hangs >= MOST_HANGS;
    }
}

/* Takes over the case. */
static kn_status try_case(auditor *self, int f, audit_case c, double part_done, kn_error *error) {
    family_result *own = self->result->by_family + f;
    pace *speed = &self->talk.speed;
    slong count = f == GIVEN_FAMILY ? c.count : pace_parameters(speed, &c, part_done);
    self->result->out_of_time |= count == 0 && speed->spent > speed->budget;
    if (count == 0 || self->result->abandoned || self->breakdowns[f] >= FAMILY_BREAKDOWNS) {
        own->unsent++;
        case_clear(&c);
        return KN_OK;
    }
    own->cases++;
    own->thinned += count < c.count;
    c.count = count;
    reply answer;
    double patience = pace_patience(speed, &c, false);
    patience /= family_is_apart(self->talk.options, f) ? 4 : 1;
    kn_status status = interview_ask(&answer, &self->talk, &c, patience, error);
    speed->spent += is_timeout(answer.kind) ? 0 : answer.seconds;
    self->in_a_row = is_breakdown(answer.kind) ? self->in_a_row : 0;
    if (status == KN_OK && answer.kind == REPLY_VALUES) {
        self->batch[self->waiting++] = (trial){.family = f, .sent = c, .answer = answer};
        return KN_OK;
    }
    if (status == KN_OK && is_breakdown(answer.kind)) {
        note_breakdown(self, f, &c, &answer);
    }
    own->skipped += answer.kind == REPLY_SKIP;
    case_clear(&c);
    reply_clear(&answer);
    return status;
}

/* The first request also starts the program. If it waits in vain for so simple a one, so would
 * every other. */
static kn_status greet(auditor *self, kn_error *error) {
    const audit_options *options = self->talk.options;
    audit_case c = pace_probe(FIRST_DEGREE, options->plan.format);
    reply answer;
    kn_status status = interview_ask(&answer, &self->talk, &c, options->timeout, error);
    if (status == KN_OK && is_timeout(answer.kind)) {
        self->result->by_family[0].cases++;
        note_breakdown(self, 0, &c, &answer);
        self->mute = self->result->abandoned = true;
    } else if (status == KN_OK) {
        status = pace_measure(&self->talk.speed, self->talk.program, options->plan.format, error);
    }
    case_clear(&c);
    reply_clear(&answer);
    return status;
}

static void show_progress(const audit_options *options, slong done, slong total) {
    (void)limit_progress(&options->grading.bounds, "audit", done, total, NULL);
}

/* Disputed inputs go last, lest one corrupt the program's memory and a fair case get the blame. */
static kn_status try_all(auditor *self, kn_error *error) {
    const audit_options *options = self->talk.options;
    slong total = options->plan.cases;
    slong done = 0;
    show_progress(options, 0, total);
    kn_status status = options->given == NULL ? greet(self, error) : KN_OK;
    for (slong turn = 0; status == KN_OK && turn < 2 * total; turn++) {
        slong i = turn % total;
        int f = options->given != NULL ? GIVEN_FAMILY : plan_family(&options->plan, i);
        if ((f >= 0 && f != GIVEN_FAMILY && families[f].apart) != (turn >= total)) {
            continue;
        }
        show_progress(options, done++, total);
        if (f >= 0) {
            audit_case c = options->given != NULL ? case_copy(options->given + i)
                                                  : plan_case(&options->plan, i);
            status = try_case(self, f, c, (double)done / (double)total, error);
        }
        if (self->waiting == BATCH) {
            status = grade_batch(self, status, error);
        }
    }
    return grade_batch(self, status, error);
}

static kn_status pursue_all(auditor *self, kn_error *error) {
    const audit_options *options = self->talk.options;
    audit_result *result = self->result;
    double deadline = elapsed_seconds() + options->budget;
    kn_status status = KN_OK;
    for (slong i = 0; status == KN_OK && i < result->failure_count; i++) {
        audit_failure *failure = result->failures + i;
        double seconds = (deadline - elapsed_seconds()) / (failure->apart ? 8 : 2);
        status = pursue(failure, &self->talk, options->shrink && !self->mute ? seconds : 0, error);
    }
    join_alike_failures(result);
    return status;
}

kn_status audit_run(audit_result *result, const subject *program, const audit_options *options,
                    kn_error *error) {
    *result = (audit_result){.options = *options};
    auditor self = {.result = result,
                    .talk = {.program = program,
                             .options = options,
                             .speed = pace_new(options->timeout, options->budget),
                             .traits.parameters = {.count = 1, .exact = true}},
                    .batch = allocate(BATCH, sizeof(trial))};
    kn_status status = try_all(&self, error);
    flint_free(self.batch);
    evidence_settle(result, &self.failures);
    for (int f = 0; f <= FAMILY_COUNT; f++) {
        if (!family_is_apart(options, f)) {
            family_result_add(&result->deciding, result->by_family + f);
        }
    }
    result->passes = audit_passes(&result->deciding);
    slong highest = self.talk.speed.highest_degree;
    result->highest_degree = highest < HIGHEST_DRAWN_DEGREE ? highest : -1;
    status = status == KN_OK ? pursue_all(&self, error) : status;
    show_progress(options, options->plan.cases, options->plan.cases);
    return status;
}
