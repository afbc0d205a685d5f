#include "scheme/scheme_run.h"

#include "number/memory.h"
#include "number/twofold.h"
#include "scheme/batch.h"
#include "spline/doubles.h"

enum { WORTH_A_BATCH = 8 }; /* parameters */

/* An engine with room for its argument and its result. */
typedef struct {
    engine_task task;
    engine *engine;
    void *at;
    void *values;
} runner;

struct scheme_run {
    kn_spline *rounded; /* NULL unless the arithmetic is floating */
    query ask;
    limits bounds;
    arith_meter meter;
    fmpq *at;
    runner scheme;
    batch *many; /* or NULL */
    bool tried_batch;
    runner denominators[2]; /* in twofold balls, then exactly; started on demand */
};

static void runner_stop(runner *self) {
    if (self->engine != NULL) {
        engine_for(&self->task.ar)->destroy(self->engine);
        values_free(self->at, MAX_AXES, &self->task.ar);
        values_free(self->values, window_width(self->task.spline, self->task.content),
                    &self->task.ar);
    }
}

static void runner_start(runner *self) {
    const engine_task *task = &self->task;
    self->engine = engine_for(&task->ar)->create(task);
    self->at = values_new(MAX_AXES, &task->ar);
    self->values = values_new(window_width(task->spline, task->content), &task->ar);
}

static kn_status runner_run(runner *self, const slong spans[MAX_AXES], const fmpq *at,
                            tableau *record, kn_error *error) {
    const arith *ar = &self->task.ar;
    if (self->engine == NULL) {
        runner_start(self);
    }
    for (int a = 0; a < self->task.spline->axes; a++) {
        values_set(self->at, a, at + a, ar);
    }
    engine_for(ar)->load(self->engine, spans);
    return engine_for(ar)->run(self->values, self->engine, self->at, record, error);
}

kn_status query_check_sizes(const kn_spline *spline, const query *ask, const limits *bounds,
                            kn_error *error) {
    if (!ask->basis && spline->dimension == 0) {
        return FAIL(error, KN_INVALID,
                    "the spline has no \"points\", so only its basis has values");
    }
    if (spline->axes == 1 && ask->derivative[1] != 0) {
        return FAIL(error, KN_INVALID,
                    "a curve has one parameter: give the derivative as K, not K:L");
    }
    slong orders = 1;
    for (int a = 0; a < MAX_AXES; a++) {
        TRY(limit_check(bounds, LIMIT_DEGREE, ask->derivative[a], "the order of the derivative",
                        error));
        orders = saturating_product(orders, ask->derivative[a] + 1);
    }
    slong numbers =
        saturating_product(FLINT_MAX(local_count(spline), orders), query_width(spline, ask));
    return limit_check(bounds, LIMIT_COUNT, numbers, "the count of numbers in one evaluation",
                       error);
}

static kn_status check_method(const kn_spline *spline, const query *ask, const scheme *method,
                              kn_error *error) {
    if (method->takes_weights && (spline->axes > 1 || ask->derivative[0] > 0)) {
        return FAIL(error, KN_INVALID,
                    "%s is a scheme for the values of curves; for %s%s use de-boor or cox-de-boor",
                    method->name, spline->axes > 1 ? "a " : "",
                    spline->axes > 1 ? spline_kinds[spline->axes] : "derivatives");
    }
    return KN_OK;
}

kn_status scheme_run_new(scheme_run **result, const kn_spline *spline, const query *ask,
                         const scheme *method, const arith *ar, const limits *bounds,
                         kn_error *error) {
    *result = NULL;
    TRY(query_check_sizes(spline, ask, bounds, error));
    TRY(check_method(spline, ask, method, error));
    kn_spline *rounded = NULL;
    if (arith_is_floating(ar) && !(ar->kind == ARITH_F64 && spline->doubles != NULL)) {
        TRY(spline_rounded(&rounded, spline, ar, error));
        rounded = ar->kind == ARITH_F64 ? spline_into_doubles(rounded) : rounded;
        spline = rounded;
    }
    scheme_run *self = allocate(1, sizeof *self);
    self->rounded = rounded;
    self->ask = *ask;
    self->bounds = bounds != NULL ? *bounds : default_limits;
    self->meter.work_limit = limit_of(bounds, LIMIT_WORK);
    self->at = rationals_new(MAX_AXES);
    arith exact = {.kind = ARITH_EXACT, .meter = &self->meter};
    self->scheme.task =
        (engine_task){.spline = spline,
                      .method = method,
                      .ar = ar->kind == ARITH_EXACT && ar->meter == NULL ? exact : *ar,
                      .content = window_content_of(ask)};
    memcpy(self->scheme.task.derivative, ask->derivative, sizeof ask->derivative);
    for (int i = 0; i < 2; i++) {
        self->denominators[i].task =
            (engine_task){.spline = spline,
                          .method = scheme_default(false),
                          .ar = i == 0 ? (arith){.kind = ARITH_TWOFOLD} : exact,
                          .content = WINDOW_WEIGHTS};
    }
    runner_start(&self->scheme);
    *result = self;
    return KN_OK;
}

void scheme_run_free(scheme_run *self) {
    if (self == NULL) {
        return;
    }
    batch_free(self->many);
    runner_stop(&self->scheme);
    runner_stop(self->denominators);
    runner_stop(self->denominators + 1);
    rationals_free(self->at, MAX_AXES);
    spline_free(self->rounded);
    flint_free(self);
}

kn_status fail_at_pole(const fmpq *at, int axes, kn_error *error) {
    return FAIL(error, KN_UNDEFINED,
                "pole at %s: the denominator, the weighted sum of the basis, is 0",
                place_of(at, axes).text);
}

kn_status fail_for_work(const limits *bounds, kn_error *error) {
    (void)limit_check(bounds, LIMIT_WORK, WORD_MAX, "the work of one exact evaluation", error);
    return KN_LIMIT;
}

/* Decided exactly, since a scheme may miss a pole or break down beside one. */
static bool is_pole(scheme_run *self, const slong spans[MAX_AXES]) {
    const kn_spline *spline = self->scheme.task.spline;
    if (!spline_has_weights(spline) ||
        (spline->weights_positive && self->ask.outside == OUTSIDE_ERROR)) {
        return false;
    }
    (void)runner_run(self->denominators, spans, self->at, NULL, NULL);
    if (twofold_excludes_zero(*(const twofold *)self->denominators[0].values)) {
        return false;
    }
    (void)runner_run(self->denominators + 1, spans, self->at, NULL, NULL);
    return fmpq_is_zero(self->denominators[1].values) != 0;
}

static kn_status explain_breakdown(const scheme_run *self, kn_status status, const fmpq *at,
                                   kn_error *error) {
    const engine_task *task = &self->scheme.task;
    error_append(error, status == KN_UNDEFINED
                            ? " is 0, though the spline is defined there"
                            : " is a ball around 0; raise the precision, or use --arith exact");
    return FAIL_AT(error, status, "%s in %s %s at %s", task->method->name,
                   arith_name(&task->ar).text,
                   status == KN_UNDEFINED ? "breaks down" : "cannot decide",
                   place_of(at, task->spline->axes).text);
}

static kn_status check_balls(const scheme_run *self, kn_error *error) {
    const engine_task *task = &self->scheme.task;
    const arb_struct *balls = self->scheme.values;
    for (slong c = 0; task->ar.kind == ARITH_BALL && c < query_width(task->spline, &self->ask);
         c++) {
        if (!arb_is_finite(balls + c)) {
            return FAIL(error, KN_UNDECIDED, "a difference of knots");
        }
    }
    return KN_OK;
}

static kn_status place_parameter(slong spans[MAX_AXES], scheme_run *self, const fmpq *at,
                                 kn_error *error) {
    const engine_task *task = &self->scheme.task;
    for (int a = 0; a < task->spline->axes; a++) {
        fmpq_set(self->at + a, at + a);
        if (!arith_round(self->at + a, &task->ar)) {
            return FAIL(error, KN_INVALID, "the parameter %s overflows %s",
                        excerpt_of_rational(at + a).text, arith_name(&task->ar).text);
        }
    }
    return spline_locate(spans, self->at, task->spline, &self->ask, error);
}

static kn_status beyond_all_knots(scheme_run *self, const fmpq *at, kn_error *error) {
    const engine_task *task = &self->scheme.task;
    if (spline_has_weights(task->spline)) {
        return fail_at_pole(at, task->spline->axes, error);
    }
    fmpq_zero(self->at);
    for (slong c = 0; c < query_width(task->spline, &self->ask); c++) {
        values_set(self->scheme.values, c, self->at, &task->ar);
    }
    return KN_OK;
}

static void number_periodic_points(tableau *record, const kn_spline *spline) {
    for (slong e = 0; e < record->count; e++) {
        tableau_entry *entry = record->entries + e;
        const axis *a = spline->axis + entry->axis;
        if (a->periodic) {
            entry->index = axis_point_of(a, (entry->index + a->points) % a->points);
        }
    }
}

static kn_status fail_with_advice(const scheme_run *self, kn_error *error) {
    kn_status status = fail_for_work(&self->bounds, error);
    error_append(error, "; a rounded value (--round, or --arith ball:BITS) mostly needs far less");
    return status;
}

kn_status scheme_run_at(evaluation *result, scheme_run *self, const fmpq *at, tableau *record,
                        kn_error *error) {
    const engine_task *task = &self->scheme.task;
    result->values = self->scheme.values;
    if (record != NULL) {
        record->ar = (arith){.kind = task->ar.kind, .bits = task->ar.bits};
    }
    TRY(place_parameter(result->spans, self, at, error));
    if (is_beyond_knots(result->spans)) {
        return beyond_all_knots(self, at, error);
    }
    if (meter_is_exhausted(&self->meter)) {
        return fail_with_advice(self, error); /* a loaded window may hold placeholders */
    }
    self->meter.work = 0;
    bool pole = is_pole(self, result->spans);
    kn_status status =
        pole ? KN_OK : runner_run(&self->scheme, result->spans, self->at, record, error);
    if (meter_is_exhausted(&self->meter)) {
        return fail_with_advice(self, error);
    }
    if (pole) {
        return fail_at_pole(at, task->spline->axes, error);
    }
    if (record != NULL) {
        number_periodic_points(record, task->spline);
    }
    status = status == KN_OK ? check_balls(self, error) : status;
    return status == KN_UNDEFINED || status == KN_UNDECIDED
               ? explain_breakdown(self, status, at, error)
               : status;
}

slong scheme_run_doubles(double *values, slong *spans, scheme_run *self, const double *at,
                         slong count) {
    const engine_task *task = &self->scheme.task;
    if (!self->tried_batch && count >= WORTH_A_BATCH && task->ar.kind == ARITH_F64) {
        self->many = batch_new(task->spline, &self->ask, task->method);
        self->tried_batch = true;
    }
    return self->many != NULL ? batch_run(values, spans, self->many, at, count) : 0;
}
