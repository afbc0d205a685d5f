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
};

probe *probe_new(const kn_spline *seen, const study_setting *where) {
    probe *self = allocate(1, sizeof *self);
    *self =
        (probe){seen, where, gauge_new(seen, where->plan->basis, &where->ar, where->plan->bounds),
                allocate(method_count(), sizeof(method_runner))};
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
    flint_free(self);
}

/* A curve whose pole is rightly found has no split to measure; a wrong verdict is a failure. */
static kn_status start_splitting(method_runner *runner, const probe *self, const arith *ar,
                                 kn_error *error) {
    const limits *bounds = self->where->plan->bounds;
    limits silent = bounds != NULL ? *bounds : default_limits;
    silent.host = NULL; /* this runs on many threads, and the study reports its own progress */
    float_split split;
    kn_status status = float_split_run(&split, self->spline, NULL,
                                       &(split_request){.method = SPLIT_PAPER, .bounds = &silent},
                                       &self->where->ar, error);
    if (status == KN_OK && (split.spline == NULL || !float_split_is_sound(&split))) {
        runner->outcome = float_split_is_sound(&split) ? SAMPLE_SKIPPED : SAMPLE_FAILED;
    } else if (status == KN_OK) { /* the evaluator keeps a rounded copy */
        status =
            evaluator_new(&runner->recurrence, split.spline, &(query){0}, NULL, ar, bounds, error);
    }
    float_split_clear(&split);
    return status;
}

static kn_status start(method_runner *runner, const probe *self, slong method, const arith *ar,
                       kn_error *error) {
    const study_plan *plan = self->where->plan;
    const query ask = {.basis = plan->basis};
    runner->started = true;
    if (method == splitting_method()) {
        return start_splitting(runner, self, ar, error);
    }
    return evaluator_new(&runner->recurrence, self->spline, &ask, schemes + method, ar,
                         plan->bounds, error);
}

kn_status probe_measure(measurement *result, probe *self, slong method, const fmpq *at,
                        kn_error *error) {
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
        !spline_has_weight_functions(spline) && spline->axes == 1 && schemes[method].gives_basis) {
        slong width = query_width(spline, &(query){.basis = true});
        operations->multiplications -= (spline->axis[0].degree + 1) * width;
        operations->additions -= spline->axis[0].degree * width;
    }
    evaluator_free(runner.recurrence);
    return status == KN_UNDEFINED ? KN_OK : status;
}
