/* Tensor products and the homogeneous division, around any kernel. */
#include "scheme/quotient.h"
#include "scheme/window.h"

struct engine {
    engine_task task;
    window alive;
    num *work;  /* as large as the window's coefficients */
    num *row;   /* a surface's coefficients along v, once u is fixed */
    num *table; /* the quotient rule's */
    slong row_size;
    slong table_size;
};

static engine *create(const engine_task *task) {
    engine *self = allocate(1, sizeof *self);
    self->task = *task;
    const arith *ar = &self->task.ar;
    bool divides = task->spline->weights != NULL && task->content != WINDOW_WEIGHTS &&
                   !task->method->takes_weights;
    window *alive = &self->alive;
    TYPED(window_init)(alive, task->spline, task->content, divides, ar);
    self->row_size = (task->spline->axis[1].degree + 1) * alive->width;
    self->table_size = divides ? quotient_rows(task->derivative) * alive->width : 0;
    self->work = nums_new(alive->count * alive->width, ar);
    self->row = nums_new(self->row_size, ar);
    self->table = nums_new(self->table_size, ar);
    return self;
}

static void destroy(engine *self) {
    if (self == NULL) {
        return;
    }
    nums_free(self->work, self->alive.count * self->alive.width);
    nums_free(self->row, self->row_size);
    nums_free(self->table, self->table_size);
    TYPED(window_clear)(&self->alive);
    flint_free(self);
}

static void load(engine *self, const slong spans[MAX_AXES]) {
    TYPED(window_load)(&self->alive, spans);
}

static kn_status along_axis(num *value, const num *coefficients, engine *self, int along,
                            const num *at, slong order, tableau *record, kn_error *error) {
    struct span span = window_span(&self->alive, along, at + along);
    span.record = record;
    span.error = error;
    return TYPED(span_evaluate)(value, coefficients, self->work, order, self->task.method, &span);
}

/* Along u, then along v. */
static kn_status tensor_product(num *value, engine *self, const num *at,
                                const slong order[MAX_AXES], tableau *record, kn_error *error) {
    bool surface = self->task.spline->axes == 2;
    kn_status status = along_axis(surface ? self->row : value, self->alive.coefficients, self, 0,
                                  at, order[0], record, error);
    if (status == KN_OK && surface) {
        status = along_axis(value, self->row, self, 1, at, order[1], record, error);
    }
    return status;
}

static kn_status run(void *value, engine *self, const void *at, tableau *record, kn_error *error) {
    const slong *order = self->task.derivative;
    if (!self->alive.homogeneous) {
        return tensor_product(value, self, at, order, record, error);
    }
    slong width = self->alive.width;
    slong rows = quotient_rows(order);
    for (slong r = 0; r < rows; r++) {
        slong lower[MAX_AXES] = {r / (order[1] + 1), r % (order[1] + 1)};
        kn_status status = tensor_product(self->table + r * width, self, at, lower,
                                          r == rows - 1 ? record : NULL, error);
        if (status != KN_OK) {
            return status;
        }
    }
    kn_status status =
        TYPED(quotient_rule)(self->table, width - 1, order, self->alive.scratch, &self->task.ar);
    if (status != KN_OK) {
        return FAIL(error, status, "the final division: the computed denominator");
    }
    nums_set(value, self->table + (rows - 1) * width, width - 1);
    return KN_OK;
}

const engine_operations TYPED(engine_operations) = {create, destroy, load, run};
