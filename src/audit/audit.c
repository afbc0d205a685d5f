#include "audit/audit.h"

#include "number/memory.h"
#include "number/parallel.h"
#include "audit/case_request.h"
#include "audit/findings.h"
#include "audit/known.h"
#include "audit/report.h"

enum {
    BATCH = 64, /* cases that are answered one by one, and then graded together */
    /* Each breakdown costs a restart, or a wait, so a family is dropped after this many; */
    FAMILY_BREAKDOWNS = 6,
    HANG_WEIGHT = 6,
    /* and the audit after this many time-outs, or so many breakdowns with no answer between. */
    MOST_HANGS = 4,
    BREAKDOWNS_IN_A_ROW = 12,
    /* A known breakdown is provoked only so often, and a skipped case gets so many stand-ins. */
    KNOWN_BREAKDOWNS = 3,
    STAND_INS = 4,
    FIRST_DEGREE = 3
};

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
    failure_list failures;
    trial batch[BATCH];
    slong waiting;
    slong breakdowns[ALL_FAMILIES];
    slong in_a_row;
    slong hangs;
    bool abandoned;
    bool mute; /* it did not answer even the first request in time */
} auditor;

static void mark_trial(void *context, slong index) {
    auditor *self = context;
    trial *one = self->batch + index;
    one->status = mark_reply(&one->marks, &one->sent, &one->answer, self->talk.options,
                             &self->talk.traits, &one->error);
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
            failures_add(&self->failures, failure_of(&one->sent, &one->answer, &one->marks, k),
                         one->family, family_is_apart(options, one->family));
        }
    }
    drop_trials(self, 0);
    return KN_OK;
}

static void note_failure(auditor *self, const trial *one) {
    int f = one->family;
    bool apart = family_is_apart(self->talk.options, f);
    bool waited = is_timeout(one->answer.kind);
    self->result->by_family[f].broken++;
    audit_failure failure = failure_of(&one->sent, &one->answer, NULL, 0);
    failure.apart = apart;
    audit_failure *known = finding_for(&self->result->failures, &failure);
    failures_add(&self->failures, failure, f, apart);
    if (known != NULL && is_breakdown(one->answer.kind)) {
        self->talk.has_hung |= waited;
        known->provoked++;
    }
    if (known != NULL || !is_breakdown(one->answer.kind) || f == GIVEN_FAMILY) {
        return;
    }
    self->breakdowns[f] += waited ? HANG_WEIGHT : 1;
    if (!apart) {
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

static bool lacks_answer(const audit_case *c) {
    operation_answer answer;
    kn_status status = case_answer(&answer, c, c->what, (rounding){.format = FORMAT_F64}, NULL);
    answer_clear(&answer);
    return status == KN_UNDEFINED;
}

/* A stand-in that is skipped too is not counted. */
static kn_status try_case(reply_kind *outcome, auditor *self, int f, const audit_case *c,
                          bool stands_in, kn_error *error) {
    trial *one = add_trial(self, f, case_copy(c));
    *outcome = REPLY_KINDS;
    family_result *own = self->result->by_family + f;
    interview *talk = &self->talk;
    slong count = f == GIVEN_FAMILY ? one->sent.count : pace_parameters(talk, &one->sent);
    self->result->out_of_time |= count < 0 && talk->spent > talk->options->budget;
    if (count < 0 || self->abandoned || self->breakdowns[f] >= FAMILY_BREAKDOWNS) {
        own->unsent += !stands_in;
        drop_trials(self, self->waiting - 1);
        return KN_OK;
    }
    one->sent.count = count;
    double seconds =
        pace_patience(talk, &one->sent, false) / (family_is_apart(talk->options, f) ? 4 : 1);
    TRY(interview_ask(&one->answer, talk, &one->sent, seconds, error));
    if (one->answer.kind == REPLY_ERROR && f == GIVEN_FAMILY && c->what != NULL &&
        lacks_answer(c)) {
        one->answer.kind = REPLY_VALUES; /* the empty answer, which is then the right one */
    }
    reply_kind kind = one->answer.kind;
    talk->spent += is_timeout(kind) ? 0 : talk->last;
    *outcome = kind;
    own->cases += kind != REPLY_SKIP || !stands_in;
    own->skipped += kind == REPLY_SKIP && !stands_in;
    own->thinned += kind != REPLY_SKIP && count < c->count;
    self->in_a_row = is_breakdown(kind) ? self->in_a_row : 0;
    if (kind > REPLY_SKIP) {
        note_failure(self, one);
    }
    drop_trials(self, self->waiting - (kind != REPLY_VALUES));
    return self->waiting == BATCH ? grade_batch(self, error) : KN_OK;
}

static kn_status try_stand_in(reply_kind *outcome, auditor *self, int f, const audit_case *c,
                              const trait_box *box, generator *source, kn_error *error) {
    audit_case other = case_copy(c);
    kn_status status = KN_OK;
    if (case_narrow(&other, box, &self->talk.options->plan, source)) {
        status =
            try_case(outcome, self, c->what == NULL ? NARROWED_FAMILY : f, &other, true, error);
    }
    case_clear(&other);
    return status;
}

/* Takes the first condition of each known breakdown out of the box, if it has come often enough and
 * the case would provoke it again. Says whether there was one. */
static bool avoid_known(trait_box *box, const failure_list *known, const audit_case *c) {
    bool avoids = false;
    for (slong i = 0; i < known->count; i++) {
        const audit_failure *own = known->at + i;
        if (own->provoked < KNOWN_BREAKDOWNS || own->example.what != c->what) {
            continue;
        }
        trait_values values = traits_of(c, -1);
        trait t = 0;
        while (t + 1 < TRAIT_KINDS && own->trigger.least.of[t] == 0) {
            t++;
        }
        if (box_holds(&own->trigger, &values)) {
            box->most.of[t] = FLINT_MIN(box->most.of[t], own->trigger.least.of[t] - 1);
            avoids = true;
        }
    }
    return avoids;
}

/* A case that is skipped, or that yields no values for an error at an end, is not lost: one that is
 * as hard, but likelier to be answered, stands in for it. */
static kn_status try_drawn(auditor *self, int f, const audit_case *c, slong index,
                           kn_error *error) {
    TRY(require_drawn(c, f, error));
    generator source = random_stream(~self->talk.options->plan.seed, (uint64_t)index);
    acceptance *accepted = self->result->accepted + operation_place(c->what);
    trait_box box = box_of_all();
    reply_kind kind = REPLY_SKIP;
    bool avoids = avoid_known(&box, &self->result->failures, c);
    self->result->by_family[f].unsent += avoids;
    TRY(avoids ? KN_OK : try_case(&kind, self, f, c, false, error));
    if (f < FAMILY_COUNT && families[f].apart) {
        return KN_OK;
    }
    if (avoids || (kind == REPLY_ERROR && c->what == NULL)) {
        for (trait t = 0; !avoids && t <= TRAIT_RIGHT_END; t++) {
            box.most.of[t] = 0;
        }
        return try_stand_in(&kind, self, f, c, &box, &source, error);
    }
    TRY(kind == REPLY_SKIP && !accepted->learnt
            ? acceptance_learn(accepted, &self->talk, c->what, error)
            : KN_OK);
    for (int attempt = 0; kind == REPLY_SKIP && accepted->answers && attempt < STAND_INS;
         attempt++) {
        box = acceptance_box(accepted, attempt, &source);
        TRY(try_stand_in(&kind, self, f, c, &box, &source, error));
    }
    return KN_OK;
}

/* The first request also starts the program. If it waits in vain for so simple a one, so would
 * every other. */
static kn_status greet(auditor *self, kn_error *error) {
    const audit_options *options = self->talk.options;
    trial *one = add_trial(self, 0, pace_probe(FIRST_DEGREE, options->plan.format));
    TRY(interview_ask(&one->answer, &self->talk, &one->sent, options->timeout, error));
    if (is_timeout(one->answer.kind)) {
        self->result->by_family[0].cases++;
        note_failure(self, one);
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
    TRY(given == NULL && (options->plan.families & OF_EVALUATION) != 0 ? greet(self, error)
                                                                       : KN_OK);
    for (slong turn = 0; turn < 2 * total; turn++) {
        slong i = turn % total;
        int f = given != NULL ? GIVEN_FAMILY : plan_family(&options->plan, i);
        if ((f >= 0 && f < FAMILY_COUNT && families[f].apart) != (turn >= total)) {
            continue;
        }
        reply_kind kind = REPLY_SKIP;
        if (f == GIVEN_FAMILY) {
            TRY(try_case(&kind, self, f, given + i, false, error));
        } else if (f >= 0) {
            audit_case c = plan_case(&options->plan, i);
            kn_status status = try_drawn(self, f, &c, i, error);
            case_clear(&c);
            TRY(status);
        }
        self->talk.done = FLINT_MIN(self->talk.done + 1, total - 1);
    }
    return grade_batch(self, error);
}

static kn_status conduct(auditor *self, kn_error *error) {
    const audit_options *options = self->talk.options;
    audit_result *result = self->result;
    TRY(try_all(self, error));
    result->deciding = audit_sum(result, ~(family_set)0);
    slong highest = self->talk.highest_degree;
    result->highest_degree = highest < HIGHEST_DRAWN_DEGREE ? highest : -1;
    TRY(find_faults(&result->failures, &self->failures, &self->talk, options->shrink && !self->mute,
                    error));
    slong total = options->plan.cases;
    return limit_progress(&options->grading.bounds, "audit", total, total, error);
}

kn_status audit_run(audit_result *result, const invocation *call, const subject *program,
                    kn_error *error) {
    *result = (audit_result){0};
    TRY(audit_options_read(&result->options, call, error));
    text_source *input = NULL;
    if (call_value(call, "known") != NULL) {
        TRY(source_open(&input, call_value(call, "known"), &call->settings.bounds, error));
        kn_status status = read_known(&result->failures, input, error);
        source_close(input);
        TRY(status);
    }
    auditor *self = allocate(1, sizeof *self);
    self->result = result;
    self->talk = (interview){.program = program,
                             .options = &result->options,
                             .traits.parameters = {.count = 1, .exact = true},
                             .highest_degree = WORD_MAX};
    kn_status status = conduct(self, error);
    drop_trials(self, 0);
    failures_clear(&self->failures);
    flint_free(self);
    TRY(status);
    return write_audit_files(call, result, error);
}
