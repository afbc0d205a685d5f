/* Tensor products and the homogeneous division, around any kernel. */
#include "scheme/folds.h"
#include "scheme/quotient.h"
#include "scheme/window.h"

struct engine {
    engine_task task;
    window alive;
    num *work;  /* as large as the window's coefficients */
    num *row;   /* the coefficients that are left once u is fixed, and then those once v is too */
    num *table; /* the quotient rule's */
    num *parts; /* a compensated value, before its corrections are added */
    slong row_size;
    slong table_size;
};

static engine *create(const engine_task *task) {
    engine *self = allocate(1, sizeof *self);
    self->task = *task;
    const arith *ar = &self->task.ar;
    bool divides = spline_has_weights(task->spline) && task->content != WINDOW_WEIGHTS &&
                   !task->method->takes_weights;
    window *alive = &self->alive;
    TYPED(window_init)(alive, task->spline, task->content, divides, task->method->corrections, ar);
    self->row_size = 2 * window_span(alive, 0, NULL).width;
    self->table_size = divides ? quotient_rows(task->derivative) * alive->width : 0;
    self->work = nums_new(alive->count * alive->width, ar);
    self->row = nums_new(self->row_size, ar);
    self->table = nums_new(self->table_size, ar);
    self->parts = alive->corrections > 0 ? nums_new(alive->width, ar) : NULL;
    return self;
}

static void destroy(engine *self) {
    if (self == NULL) {
        return;
    }
    nums_free(self->work, self->alive.count * self->alive.width);
    nums_free(self->row, self->row_size);
    nums_free(self->table, self->table_size);
    nums_free(self->parts, self->alive.width);
    TYPED(window_clear)(&self->alive);
    flint_free(self);
}

static void load(engine *self, const slong spans[MAX_AXES]) {
    window *alive = &self->alive;
    scheme_conversion *convert = self->task.method->convert[self->task.ar.kind];
    bool converts = convert != NULL && memcmp(alive->spans, spans, sizeof alive->spans) != 0;
    TYPED(window_load)(alive, spans);
    slong size = alive->count * alive->width;
    for (int a = 0; converts && a < self->task.spline->axes; a++) {
        struct span span = window_span(alive, a, NULL);
        for (slong line = 0; line < size; line += (span.degree + 1) * span.width) {
            convert(self->work + line, alive->coefficients + line, &span);
        }
        nums_set(alive->coefficients, self->work, size);
    }
}

/* Along u, then along v, then along w. */
static kn_status tensor_product(num *value, engine *self, const num *at,
                                const slong order[MAX_AXES], tableau *record, kn_error *error) {
    int axes = FLINT_MIN(self->task.spline->axes, MAX_AXES);
    const num *coefficients = self->alive.coefficients;
    for (int a = 0; a < axes; a++) {
        struct span span = window_span(&self->alive, a, at + a);
        span.record = record;
        span.error = error;
        num *fixed = a == axes - 1 ? value : self->row + a * self->row_size / 2;
        TRY(TYPED(span_evaluate)(fixed, coefficients, self->work, order[a], self->task.method,
                                 &span));
        coefficients = fixed;
    }
    return KN_OK;
}

static kn_status run_parts(num *value, engine *self, const num *at, tableau *record,
                           kn_error *error) {
    const slong *order = self->task.derivative;
    if (!self->alive.homogeneous) {
        return tensor_product(value, self, at, order, record, error);
    }
    slong width = self->alive.width;
    slong rows = quotient_rows(order);
    for (slong r = 0; r < rows; r++) {
        slong lower[MAX_AXES];
        quotient_orders(lower, r, order);
        TRY(tensor_product(self->table + r * width, self, at, lower, r == rows - 1 ? record : NULL,
                           error));
    }
    slong numerators = width - self->alive.corrections - 1;
    struct span span = window_span(&self->alive, 0, NULL);
    kn_status status =
        span.corrections > 0
            ? TYPED(compensated_quotient_rule)(self->table, numerators, order, &span)
            : TYPED(quotient_rule)(self->table, numerators, order, span.scratch, span.ar);
    if (status != KN_OK) {
        return FAIL(error, status, "the final division: the computed denominator");
    }
    nums_set(value, self->table + (rows - 1) * width, numerators);
    return KN_OK;
}

static kn_status run(void *value, engine *self, const void *at, tableau *record, kn_error *error) {
    if (self->parts == NULL) {
        return run_parts(value, self, at, record, error);
    }
    TRY(run_parts(self->parts, self, at, record, error));
    struct span span = window_span(&self->alive, 0, NULL);
    for (slong c = 0; c < window_width(self->task.spline, self->task.content); c++) {
        TYPED(folds_round)((num *)value + c, self->parts + c * (span.corrections + 1), &span);
    }
    return KN_OK;
}

const engine_operations TYPED(engine_operations) = {create, destroy, load, run};
