#include "stability/probe.h"

#include "evaluate/evaluator.h"
#include "number/memory.h"
#include "positive/float_split.h"

typedef struct {
    bool started;
    sample_outcome outcome; /* other than SAMPLE_MEASURED, it holds at every parameter */
    evaluator *recurrence;
} method_runner;

struct probe {
    const kn_spline *spline;
    const study_setting *where;
    gauge *truth;
    method_runner *runners;
    guest_line *line;
    guest_batch batch;
    slong place; /* in the batch, of the parameter last measured */
};

probe *probe_new(const kn_spline *seen, const study_setting *where, guest_line *line) {
    probe *self = allocate(1, sizeof *self);
    *self = (probe){.spline = seen,
                    .where = where,
                    .truth = gauge_new(seen, where),
                    .runners = allocate(method_count(), sizeof(method_runner)),
                    .line = line};
    return self;
}

void probe_free(probe *self) {
    if (self == NULL) {
        return;
    }
    for (slong method = 0; method < method_count(); method++) {
        evaluator_free(self->runners[method].recurrence);
    }
    flint_free(self->runners);
    gauge_free(self->truth);
    guest_batch_clear(&self->batch);
    flint_free(self);
}

/* A curve whose pole is rightly found has no split to measure; a wrong verdict is a failure. */
static kn_status start_splitting(method_runner *runner, const probe *self, const arith *ar,
                                 kn_error *error) {
    const limits *bounds = self->where->plan->bounds;
    limits silent = bounds != NULL ? *bounds : default_limits;
    silent.host = NULL; /* this runs on many threads, and the study reports its own progress */
    const query ask = plan_query(self->where->plan);
    float_split split;
    kn_status status = float_split_run(&split, self->spline, NULL,
                                       &(split_request){.method = SPLIT_PAPER, .bounds = &silent},
                                       &self->where->ar, error);
    if (status == KN_OK && (split.spline == NULL || !float_split_is_sound(&split))) {
        runner->outcome = float_split_is_sound(&split) ? SAMPLE_SKIPPED : SAMPLE_FAILED;
    } else if (status == KN_OK) { /* the evaluator keeps a rounded copy */
        status = evaluator_new(&runner->recurrence, split.spline, &ask, NULL, ar, bounds, error);
    }
    float_split_clear(&split);
    return status;
}

static kn_status start(method_runner *runner, const probe *self, slong method, const arith *ar,
                       kn_error *error) {
    const study_plan *plan = self->where->plan;
    const query ask = plan_query(plan);
    runner->started = true;
    if (method == splitting_method()) {
        return start_splitting(runner, self, ar, error);
    }
    return evaluator_new(&runner->recurrence, self->spline, &ask, schemes + method, ar,
                         plan->bounds, error);
}

/* An adapter may rightly do anything at a pole, and take either limit at a jump. */
static kn_status is_unfair(bool *unfair, probe *self, const fmpq *at, kn_error *error) {
    *unfair = may_jump_at(self->spline, self->where->plan, at);
    bool may_have_poles = self->spline->weights != NULL && !self->spline->weights_positive;
    return !*unfair && may_have_poles ? gauge_move(unfair, self->truth, at, error) : KN_OK;
}

kn_status probe_ask(const guest_batch **answers, probe *self, const double *at, slong count,
                    kn_error *error) {
    fmpq *x = rationals_new(MAX_AXES);
    guest_batch_reset(&self->batch, count);
    self->place = 0;
    *answers = &self->batch;
    kn_status status = KN_OK;
    for (slong i = 0; status == KN_OK && i < count; i++, at += STUDY_AXES) {
        guest_answer *answer = self->batch.answers + i;
        bool unfair = false;
        memcpy(answer->at, at, sizeof answer->at);
        status = parameter_from_doubles(x, at, STUDY_AXES, error);
        status = status == KN_OK ? is_unfair(&unfair, self, x, error) : status;
        answer->outcome = unfair ? SAMPLE_SKIPPED : SAMPLE_MEASURED;
    }
    rationals_free(x, MAX_AXES);
    TRY(status);
    return guest_ask(&self->batch, self->line, self->spline, self->where, error);
}

static kn_status find_answer(probe *self, const fmpq *at, kn_error *error) {
    const double x[STUDY_AXES] = {round_binary(at, FORMAT_F64), round_binary(at + 1, FORMAT_F64)};
    const guest_batch *batch = &self->batch;
    for (; self->place < batch->count; self->place++) {
        const double *known = batch->answers[self->place].at;
        if (known[0] == x[0] && known[1] == x[1]) {
            return KN_OK;
        }
    }
    return probe_ask(&batch, self, x, 1, error);
}

const char *probe_refusal(const probe *self) {
    return self->batch.answers[self->place].refusal;
}

static kn_status measure_adapter(measurement *result, probe *self, const fmpq *at,
                                 kn_error *error) {
    bool pole = false;
    TRY(find_answer(self, at, error));
    TRY(gauge_move(&pole, self->truth, at, error));
    *result =
        (measurement){.outcome = pole ? SAMPLE_SKIPPED : self->batch.answers[self->place].outcome};
    if (result->outcome != SAMPLE_MEASURED) {
        return KN_OK;
    }
    slong width = query_width(self->spline, &(query){.basis = self->where->plan->basis});
    const double *values = self->batch.values + self->place * width;
    if (self->where->ar.kind != ARITH_F32) {
        return gauge_measure(result, self->truth, values, error);
    }
    float *singles = allocate(width, sizeof(float));
    for (slong c = 0; c < width; c++) {
        singles[c] = (float)values[c];
    }
    kn_status status = gauge_measure(result, self->truth, singles, error);
    flint_free(singles);
    return status;
}

kn_status probe_measure(measurement *result, probe *self, slong method, const fmpq *at,
                        kn_error *error) {
    if (method == adapter_method()) {
        return measure_adapter(result, self, at, error);
    }
    method_runner *runner = self->runners + method;
    bool pole = false;
    TRY(gauge_move(&pole, self->truth, at, error));
    TRY(runner->started ? KN_OK : start(runner, self, method, &self->where->ar, error));
    *result = (measurement){.outcome = pole ? SAMPLE_SKIPPED : runner->outcome};
    if (result->outcome != SAMPLE_MEASURED) {
        return KN_OK;
    }
    evaluation computed;
    kn_status status = evaluator_at(&computed, runner->recurrence, at, NULL, error);
    if (status == KN_UNDEFINED) {
        result->outcome = SAMPLE_FAILED;
        return KN_OK;
    }
    TRY(status);
    return gauge_measure(result, self->truth, computed.values, error);
}

kn_status probe_count(arith_meter *operations, probe *self, slong method, const fmpq *at,
                      kn_error *error) {
    const kn_spline *spline = self->spline;
    arith counting = {ARITH_MPFR, arith_precision(&self->where->ar), operations};
    method_runner runner = {0};
    evaluation computed;
    *operations = (arith_meter){0};
    kn_status status = start(&runner, self, method, &counting, error);
    for (int pass = 0; status == KN_OK && runner.outcome == SAMPLE_MEASURED && pass < 2; pass++) {
        *operations = (arith_meter){0}; /* the first pass loads the span */
        status = evaluator_at(&computed, runner.recurrence, at, NULL, error);
    }
    /* The evaluator finds a curve's basis as the value for unit vectors, which is exact work that a
     * program would not do. */
    if (status == KN_OK && self->where->plan->basis && runner.recurrence != NULL &&
        !self->where->plan->integrated && spline->axes == 1 && schemes[method].gives_basis) {
        slong width = query_width(spline, &(query){.basis = true});
        operations->multiplications -= (spline->axis[0].degree + 1) * width;
        operations->additions -= spline->axis[0].degree * width;
    }
    evaluator_free(runner.recurrence);
    return status == KN_UNDEFINED ? KN_OK : status;
}
