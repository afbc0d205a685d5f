#include "stability/gauge.h"

#include "number/memory.h"
#include "stability/gauge_truth.h"

gauge *gauge_new(const kn_spline *seen, const study_setting *where) {
    bool basis = where->plan->basis;
    gauge *self = allocate(1, sizeof *self);
    *self = (gauge){.spline = seen,
                    .unweighted = *seen,
                    .where = where,
                    .basis = basis,
                    .ar = where->ar,
                    .width = query_width(seen, &(query){.basis = basis}),
                    .alive = query_width(seen, &(query){.basis = true}),
                    .at = rationals_new(MAX_AXES)};
    self->unweighted.weights = NULL;
    slong bits = arith_precision(&where->ar) + GUARD_BITS;
    self->stages[0] = (stage){.ar = {.kind = ARITH_BALL, .bits = bits}, .bits = bits};
    self->stages[1] = (stage){.ar = {.kind = ARITH_EXACT}, .bits = bits};
    if (where->plan->irrational) {
        self->stages[1] = (stage){.ar = {.kind = ARITH_BALL, .bits = 4 * bits}, .bits = 4 * bits};
    }
    return self;
}

void gauge_free(gauge *self) {
    if (self == NULL) {
        return;
    }
    for (stage *s = self->stages; s < self->stages + STAGES; s++) {
        for (int rung = 0; rung < STAGE_RUNGS; rung++) {
            evaluator_free(s->recurrences[rung]);
        }
        for (slong c = 0; s->coordinates != NULL && c < self->width; c++) {
            coordinate_clear(s->coordinates + c);
        }
        flint_free(s->coordinates);
    }
    derivative_scales_clear(&self->scales);
    rationals_free(self->at, MAX_AXES);
    flint_free(self);
}

kn_status gauge_move(bool *pole, gauge *self, const fmpq *at, kn_error *error) {
    for (int a = 0; a < self->spline->axes; a++) {
        if (!fmpq_equal(self->at + a, at + a)) {
            fmpq_set(self->at + a, at + a);
            self->stages[0].current = self->stages[1].current = false;
        }
    }
    *pole = true;
    for (stage *s = self->stages; *pole && s < self->stages + STAGES; s++) {
        TRY(stage_update(self, s, error));
        *pole = s->pole;
    }
    return KN_OK;
}

/* False if it is not finite. */
static bool take_result(arf_t result, const void *values, slong c, const arith *ar) {
    if (ar->kind == ARITH_MPFR) {
        arf_set_mpfr(result, (mpfr_srcptr)values + c);
    } else {
        arf_set_d(result, ar->kind == ARITH_F32 ? (double)((const float *)values)[c]
                                                : ((const double *)values)[c]);
    }
    return arf_is_finite(result);
}

/* False if this stage cannot tell. */
static bool find_error(arb_t difference, const arf_t result, const stage *s, slong c, bool last) {
    const true_coordinate *t = s->coordinates + c;
    if (s->pole || !t->sure) {
        return false;
    }
    if (s->ar.kind == ARITH_EXACT) {
        fmpq_t exact;
        fmpq_init(exact);
        arf_get_fmpq(exact, result);
        fmpq_sub(exact, t->exact, exact);
        arb_set_fmpq(difference, exact, s->bits);
        fmpq_clear(exact);
        return true;
    }
    arb_sub_arf(difference, t->value, result, s->bits);
    if (last && arb_contains_zero(difference)) {
        arb_zero(difference);
    }
    return last || arb_is_zero(difference) || arb_rel_accuracy_bits(difference) >= SURE_BITS;
}

static void include(measurement *result, const arb_t difference, const true_coordinate *t,
                    slong which, bool relative) {
    for (int m = 0; m < METRICS; m++) {
        double size =
            m == METRIC_CONDITION ? t->condition : quotient_of(arb_midref(difference), t->unit[m]);
        if (size > result->size[m]) {
            result->size[m] = size;
            result->which[m] = which;
        }
    }
    if (relative && !arf_is_zero(t->size)) {
        keep_worse(&result->relative, (error_point){fmax(t->condition, 1),
                                                    quotient_of(arb_midref(difference), t->size)});
    }
}

kn_status gauge_measure(measurement *result, gauge *self, const void *values, kn_error *error) {
    *result = (measurement){.outcome = SAMPLE_MEASURED, .size = {-1, -1, -1, -1}};
    arf_t computed;
    arb_t difference;
    arf_init(computed);
    arb_init(difference);
    kn_status status = KN_OK;
    for (slong c = 0; status == KN_OK && result->outcome == SAMPLE_MEASURED && c < self->width;
         c++) {
        if (!take_result(computed, values, c, &self->ar)) {
            result->outcome = SAMPLE_FAILED;
            break;
        }
        stage *s = self->stages;
        if (!find_error(difference, computed, s, c, false)) {
            status = stage_update(self, ++s, error);
            if (status != KN_OK || !find_error(difference, computed, s, c, true)) {
                result->outcome = SAMPLE_SKIPPED;
                break;
            }
        }
        include(result, difference, s->coordinates + c,
                self->basis ? basis_point(self->spline, self->spans, c) : c,
                plan_is_near_root(self->where->plan));
    }
    arf_clear(computed);
    arb_clear(difference);
    return status;
}
