#include "evaluate/sampling.h"

#include <time.h>

#include "evaluate/sample_report.h"
#include "number/memory.h"
#include "number/parallel.h"

enum {
    SLICE_NUMBERS = 1 << 13, /* at most, unless one row has more */
    MOST_SLICES = 16,
    WORTH_THREADS = 2048 /* parameters */
};

/* Slices grow while a round of them takes less, so that progress shows however slow a value is. */
#define BRISK_SECONDS 0.1

/* Consecutive parameters, and their values as text. */
typedef struct {
    slong first; /* in the grid */
    slong count;
    slong capacity;
    fmpq *at;
    text *shown; /* the parameters */
    results out;
    kn_status status;
    kn_error error;
} slice;

typedef struct {
    const invocation *call;
    sample_report output;
    slong width;
    /* While one round of a grid's slices is computed, the round before it is written. */
    const parameter_grid *grid;
    slong slices;
    slice rounds[2][MOST_SLICES];
    int computing;
    evaluator *sources[MOST_SLICES]; /* the first is the report's */
} sampling;

static void slice_clear(slice *part, const sampling *self) {
    rationals_free(part->at, part->capacity * MAX_AXES);
    texts_free(part->shown, part->capacity * (MAX_AXES + self->width));
    flint_free(part->out.spans);
}

static void slice_resize(slice *part, const sampling *self, slong count) {
    if (count > part->capacity) {
        slice_clear(part, self);
        part->capacity = count;
        part->at = rationals_new(count * MAX_AXES);
        part->shown = allocate(count * (MAX_AXES + self->width), sizeof(text));
        part->out = (results){.texts = part->shown + count * MAX_AXES,
                              .round = self->output.round,
                              .or_ball = !rounding_is_set(self->call->settings.round),
                              .spans = allocate(count * MAX_AXES, sizeof(slong))};
    }
    part->count = count;
}

static kn_status compute(slice *part, const sampling *self, evaluator *source, kn_error *error) {
    TRY(evaluate(&part->out, source, (parameters){part->count, .exact = part->at}, error));
    for (slong n = 0; n < part->count * self->output.spline->axes; n++) {
        print_parameter(text_reset(part->shown + n), &self->output, part->at + n);
    }
    return KN_OK;
}

static kn_status write_rows(const slice *part, const sampling *self, kn_error *error) {
    for (slong i = 0; i < part->count; i++) {
        sample_row row = {part->shown + i * self->output.spline->axes,
                          part->out.texts + i * self->width, part->out.spans + i * MAX_AXES,
                          part->out.record};
        TRY(sample_report_add(&self->output, &row, error));
    }
    return KN_OK;
}

static kn_status in_file(kn_status status, const sampling *self, kn_error *error) {
    TRY_AT(status, error, "%s", source_name_of(self->call->operands[0]));
    return KN_OK;
}

static kn_status add_parameter(void *context, const fmpq *at, kn_error *error) {
    sampling *self = context;
    slice *part = self->rounds[0];
    slice_resize(part, self, 1);
    for (int a = 0; a < self->output.spline->axes; a++) {
        fmpq_set(part->at + a, at + a);
    }
    tableau record = {0};
    part->out.record = self->output.with_tableau ? &record : NULL;
    kn_status status = compute(part, self, self->output.source, error);
    status = status == KN_OK ? write_rows(part, self, error) : status;
    part->out.record = NULL;
    part->count = 0;
    tableau_free(&record);
    TRY(in_file(status, self, error));
    return call_spill(self->call, error);
}

static kn_status compute_grid_slice(sampling *self, slong index) {
    slice *part = self->rounds[self->computing] + index;
    const sample_report *output = &self->output;
    if (self->sources[index] == NULL) {
        TRY(evaluator_as_set(self->sources + index, output->spline, &self->call->settings,
                             output->ask.basis, false, &part->error));
    }
    for (slong i = 0; i < part->count; i++) {
        grid_parameter(part->at + i * output->spline->axes, self->grid, part->first + i,
                       output->spline, output->inputs);
    }
    return compute(part, self, self->sources[index], &part->error);
}

/* Job 0 writes, which only a tableau could make fail. */
static void run_job(void *context, slong job) {
    sampling *self = context;
    for (slong k = 0; job == 0 && k < self->slices; k++) {
        (void)write_rows(self->rounds[1 - self->computing] + k, self, NULL);
    }
    if (job > 0 && self->rounds[self->computing][job - 1].count > 0) {
        self->rounds[self->computing][job - 1].status = compute_grid_slice(self, job - 1);
    }
}

static double seconds_now(void) {
    struct timespec now;
    (void)clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* Computes from *next on, and moves that. */
static kn_status run_round(slong *next, sampling *self, slong rows, slong threads,
                           kn_error *error) {
    self->computing = 1 - self->computing;
    slice *parts = self->rounds[self->computing];
    for (slong k = 0; k < self->slices; k++) {
        slice_resize(parts + k, self, FLINT_MIN(rows, self->grid->total - *next));
        parts[k].first = *next;
        *next += parts[k].count;
    }
    for_each_index(1 + self->slices, threads, run_job, self);
    for (slong k = 0; k < self->slices; k++) {
        if (parts[k].status != KN_OK) {
            return in_file(FAIL(error, parts[k].status, "%s", parts[k].error.message), self, error);
        }
    }
    return call_spill(self->call, error);
}

static kn_status add_tableaux(sampling *self, fmpq *at, kn_error *error) {
    for (slong i = 0; i < self->grid->total; i++) {
        grid_parameter(at, self->grid, i, self->output.spline, self->output.inputs);
        TRY(add_parameter(self, at, error));
        if (i % 256 == 255 || i + 1 == self->grid->total) {
            TRY(limit_progress(&self->call->settings.bounds, "evaluating", i + 1, self->grid->total,
                               error));
        }
    }
    return KN_OK;
}

static kn_status add_grid(void *context, const parameter_grid *grid, kn_error *error) {
    sampling *self = context;
    const settings *given = &self->call->settings;
    self->grid = grid;
    if (self->output.with_tableau) {
        fmpq *at = rationals_new(MAX_AXES);
        kn_status status = add_tableaux(self, at, error);
        rationals_free(at, MAX_AXES);
        return status;
    }
    slong threads = given->threads > 0 ? given->threads : available_threads();
    threads = grid->total < WORTH_THREADS ? 1 : threads;
    self->slices = threads > 1 ? FLINT_MIN(2 * threads, MOST_SLICES) : 1;
    slong rows = 1;
    for (slong next = 0, written = 0; written < grid->total;) {
        double start = seconds_now();
        written = next;
        TRY(run_round(&next, self, rows, threads, error));
        TRY(limit_progress(&given->bounds, "evaluating", written, grid->total, error));
        if (seconds_now() - start < BRISK_SECONDS && 2 * rows * self->width <= SLICE_NUMBERS) {
            rows *= 2;
        }
    }
    return KN_OK;
}

static kn_status sample_spline(const invocation *call, const kn_spline *spline, bool basis,
                               kn_error *error) {
    const settings *given = &call->settings;
    sample_report output = {.spline = spline,
                            .ask = given->ask,
                            .inputs = settings_inputs(given, FORMAT_WRITTEN),
                            .round = rounding_as_set(spline, given),
                            .with_tableau = call_value(call, "tableau") != NULL};
    output.ask.basis = basis;
    TRY_AT(evaluator_as_set(&output.source, spline, given, basis, output.with_tableau, error),
           error, "%s", source_name_of(call->operands[0]));
    output.r = report_begin(call->out, given->format);
    sampling *self = allocate(1, sizeof *self);
    self->call = call;
    self->output = output;
    self->width = query_width(spline, &output.ask);
    self->sources[0] = output.source;
    sample_report_begin(&output);
    kn_status status =
        call_each_parameter(add_parameter, add_grid, self, call, spline, output.inputs, error);
    sample_report_end(&output);
    report_end(output.r);
    for (slong k = 0; k < MOST_SLICES; k++) {
        slice_clear(self->rounds[0] + k, self);
        slice_clear(self->rounds[1] + k, self);
        evaluator_free(self->sources[k]);
    }
    flint_free(self);
    return status;
}

kn_status call_sample(invocation *call, bool basis, kn_error *error) {
    kn_spline *spline = NULL;
    TRY(call_load_spline(&spline, call, call->operands[0],
                         settings_inputs(&call->settings, FORMAT_WRITTEN), error));
    kn_status status = sample_spline(call, spline, basis, error);
    spline_free(spline);
    return status;
}
