#include "tchebycheff/tchebycheff.h"

#include "number/memory.h"
#include "tchebycheff/run.h"

kn_status tchebycheff_certify(const kn_spline *spline, const limits *bounds, kn_error *error) {
    for (int a = 0; a < spline->axes; a++) {
        if (spline->axis[a].weight_functions == NULL) {
            continue;
        }
        weight_system system;
        kn_status status = weight_system_init(&system, spline->axis + a, bounds, error);
        weight_system_clear(&system);
        TRY(placed_along(status, spline, a, error));
    }
    return KN_OK;
}

bool tchebycheff_is_rational(const kn_spline *spline) {
    bool rational = true;
    for (int a = 0; rational && a < spline->axes; a++) {
        weight_system system;
        weight_system_init_trusted(&system, spline->axis + a);
        rational = weight_system_is_rational(&system);
        weight_system_clear(&system);
    }
    return rational;
}

slong rounding_bits(rounding target) {
    return target.digits > 0 ? (slong)ceil((double)target.digits * M_LN10 / M_LN2) : DBL_MANT_DIG;
}

struct integration {
    kn_spline *rounded; /* NULL unless the arithmetic is floating */
    problem task;
    run *bases;
};

kn_status integration_new(integration **result, const kn_spline *spline, const query *ask,
                          const arith *ar, const limits *bounds, kn_error *error) {
    *result = NULL;
    kn_spline *rounded = NULL;
    TRY(arith_is_floating(ar) ? spline_rounded(&rounded, spline, ar, error) : KN_OK);
    integration *self = allocate(1, sizeof *self);
    self->rounded = rounded;
    kn_status status =
        problem_init(&self->task, rounded != NULL ? rounded : spline, ask, bounds, error);
    if (status != KN_OK) {
        integration_free(self);
        return status;
    }
    self->bases = run_new(&self->task, ar);
    *result = self;
    return KN_OK;
}

void integration_free(integration *self) {
    if (self != NULL) {
        run_free(self->bases);
        problem_clear(&self->task);
        spline_free(self->rounded);
        flint_free(self);
    }
}

void integration_take_bernstein(integration *self) {
    run *plain = self->bases;
    self->task.bernstein = true;
    self->bases = run_new(&self->task, &plain->ar);
    run_free(plain);
}

static kn_status check_result(const run *bases, slong count, kn_status status, kn_error *error) {
    if (status == KN_UNDECIDED && bases->ar.kind == ARITH_EXACT) {
        return fail_not_rational("a step of the integration", error);
    }
    for (slong c = 0; status == KN_OK && bases->ar.kind == ARITH_BALL && c < count; c++) {
        if (!ball_is_moderate((arb_srcptr)bases->values + c)) {
            return FAIL(error, KN_UNDECIDED,
                        "bister-prautzsch in %s cannot bound the result; raise the precision, or "
                        "use --round DIGITS",
                        arith_name(&bases->ar).text);
        }
    }
    return status;
}

kn_status integration_at(evaluation *result, integration *self, const fmpq *at, tableau *record,
                         kn_error *error) {
    problem *task = &self->task;
    const arith *ar = &self->bases->ar;
    for (int a = 0; a < task->spline->axes; a++) {
        fmpq_set(task->at + a, at + a);
        if (!arith_round(task->at + a, ar)) {
            return FAIL(error, KN_INVALID, "the parameter %s overflows %s",
                        excerpt_of_rational(at + a).text, arith_name(ar).text);
        }
    }
    if (record != NULL) {
        record->ar = (arith){.kind = ar->kind, .bits = ar->bits};
    }
    TRY(problem_locate(task, task->at, error));
    result->values = self->bases->values;
    memcpy(result->spans, task->spans, sizeof task->spans);
    kn_status status = check_result(self->bases, query_width(task->spline, &task->ask),
                                    run_values(self->bases, record, error), error);
    for (slong e = 0; record != NULL && e < record->count; e++) {
        tableau_entry *entry = record->entries + e;
        const axis *a = task->spline->axis + entry->axis;
        entry->index = a->periodic ? axis_point_of(a, entry->index) : entry->index;
    }
    return status == KN_OK ? KN_OK
                           : FAIL_AT(error, status, "at %s", place_of(at, task->spline->axes).text);
}

kn_status integration_area(const void **area, integration *self, int a, slong i, kn_error *error) {
    *area = self->bases->values;
    return check_result(self->bases, 1, run_area(self->bases, a, i, error), error);
}
