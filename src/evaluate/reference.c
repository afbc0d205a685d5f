/* The ladder: the fast stage, the recurrence in twofold balls, in Arb's balls at two precisions,
 * and at last in rationals, which alone settle a tie or a zero. */
#include "evaluate/reference.h"

#include "number/memory.h"
#include "evaluate/exact_curve.h"
#include "evaluate/fast.h"
#include "spline/doubles.h"

enum { BALL_RUNGS = 2, GUARD_BITS = 128 };

/* A fast ball that is wider than this, relatively, is worth computing again by the recurrence,
 * whose radius is relative to S. */
#define NARROW_ENOUGH 0x1p-74

typedef struct {
    scheme_run *run;
    slong bits;
} rung;

struct reference {
    const kn_spline *spline;
    query ask;
    limits bounds;
    slong width;
    const fast_kernels *kernels;
    /* Each of these is made when it is first needed. */
    fast_curve *fast_curve;
    fast_surface *fast_surface;
    exact_curve *exact_curve;
    rung twofold_rung;
    rung ball_rungs[BALL_RUNGS];
    rung exact_rung;
    fmpq *at;
    slong batch;
    twofold *enclosures; /* of a batch */
};

kn_status reference_new(reference **result, const kn_spline *spline, const query *ask,
                        const limits *bounds, kn_error *error) {
    *result = NULL;
    TRY(query_check_sizes(spline, ask, bounds, error));
    reference *self = allocate(1, sizeof *self);
    self->spline = spline;
    self->ask = *ask;
    self->bounds = bounds != NULL ? *bounds : default_limits;
    self->width = query_width(spline, ask);
    self->kernels = best_kernels();
    self->at = rationals_new(MAX_AXES);
    self->batch = self->width <= 64 ? FAST_BATCH : 1;
    self->enclosures = flint_malloc((size_t)(self->batch * self->width) * sizeof(twofold));
    *result = self;
    return KN_OK;
}

void reference_free(reference *self) {
    if (self == NULL) {
        return;
    }
    fast_curve_free(self->fast_curve);
    fast_surface_free(self->fast_surface);
    exact_curve_free(self->exact_curve);
    scheme_run_free(self->twofold_rung.run);
    scheme_run_free(self->exact_rung.run);
    for (int i = 0; i < BALL_RUNGS; i++) {
        scheme_run_free(self->ball_rungs[i].run);
    }
    rationals_free(self->at, MAX_AXES);
    flint_free(self->enclosures);
    flint_free(self);
}

void reference_use_portable_code(reference *self) {
    self->kernels = &portable_kernels;
}

static kn_status climb(evaluation *result, reference *self, rung *step, arith ar, const fmpq *at,
                       kn_error *error) {
    if (step->run == NULL || step->bits != ar.bits) {
        scheme_run_free(step->run);
        step->bits = ar.bits;
        /* In rationals one basis is cheaper than a pyramid; in balls a pyramid keeps more zeros. */
        const scheme *method = scheme_default(self->ask.basis || ar.kind == ARITH_EXACT);
        TRY(scheme_run_new(&step->run, self->spline, &self->ask, method, &ar, &self->bounds,
                           error));
    }
    return scheme_run_at(result, step->run, at, NULL, error);
}

kn_status reference_exact_at(evaluation *result, reference *self, const fmpq *at, kn_error *error) {
    if (self->spline->axes == 1 && self->spline->doubles == NULL) {
        if (self->exact_curve == NULL) {
            self->exact_curve = exact_curve_new(self->spline, &self->ask, &self->bounds);
        }
        result->values = exact_curve_value(result->spans, self->exact_curve, at);
        if (result->values != NULL) {
            return KN_OK;
        }
    }
    return climb(result, self, &self->exact_rung, (arith){.kind = ARITH_EXACT}, at, error);
}

static void enclose_by_recurrence(twofold *value, slong *spans, reference *self, const fmpq *at) {
    evaluation found;
    if (climb(&found, self, &self->twofold_rung, (arith){.kind = ARITH_TWOFOLD}, at, NULL) ==
        KN_OK) {
        memcpy(value, found.values, (size_t)self->width * sizeof(twofold));
        memcpy(spans, found.spans, sizeof found.spans);
    } else {
        leave_undecided(value, self->width);
    }
}

static void enclose_fast(twofold *values, slong *spans, reference *self, const double *at,
                         slong count) {
    if (self->spline->axes == 1) {
        if (self->fast_curve == NULL) {
            self->fast_curve = fast_curve_new(spline_exact(self->spline), &self->ask);
        }
        fast_curve_enclose(values, spans, self->fast_curve, at, count, self->kernels);
    } else if (self->ask.basis || self->spline->axes > 2 ||
               self->spline->axis[0].degree + self->spline->axis[1].degree >= KERNEL_MOST_TERMS) {
        leave_undecided(values, count * self->width);
    } else {
        if (self->fast_surface == NULL) {
            self->fast_surface = fast_surface_new(spline_exact(self->spline), &self->ask);
        }
        fast_surface_enclose(values, spans, self->fast_surface, at, count, self->kernels);
    }
}

void reference_enclose(twofold *values, slong *spans, reference *self, const double *at,
                       slong count) {
    slong width = self->width;
    int axes = self->spline->axes;
    for (slong done = 0; done < count; done += FAST_BATCH) {
        slong batch = FLINT_MIN(FAST_BATCH, count - done);
        slong unwanted[FAST_BATCH * MAX_AXES];
        slong *found = spans != NULL ? spans + done * MAX_AXES : unwanted;
        twofold *value = values + done * width;
        enclose_fast(value, found, self, at + done * axes, batch);
        for (slong i = 0; i < batch; i++, value += width) {
            bool narrow = true;
            for (slong c = 0; c < width; c++) {
                narrow &= value[c].radius <= NARROW_ENOUGH * fabs(value[c].high);
            }
            if (!narrow &&
                parameter_from_doubles(self->at, at + (done + i) * axes, axes, NULL) == KN_OK) {
                enclose_by_recurrence(value, found + i * MAX_AXES, self, self->at);
            }
        }
    }
}

/* Takes numbers from *done on, as far as the enclosures allow. */
static bool take_twofolds(const results *out, slong *done, reference *self, const fmpq *at) {
    double doubles[MAX_AXES];
    slong spans[MAX_AXES] = {0};
    bool are_doubles = true;
    for (int a = 0; a < self->spline->axes; a++) {
        are_doubles = are_doubles && rational_is_double(doubles + a, at + a);
    }
    if (are_doubles) {
        reference_enclose(self->enclosures, spans, self, doubles, 1);
    } else {
        enclose_by_recurrence(self->enclosures, spans, self, at);
    }
    results_take_spans(out, spans);
    while (*done < self->width && results_take_twofold(out, *done, self->enclosures[*done])) {
        ++*done;
    }
    return *done == self->width;
}

kn_status reference_at(const results *out, reference *self, const fmpq *at, kn_error *error) {
    slong done = 0;
    bool exact = results_need_exact(out);
    if (!exact && results_bits(out) < 2L * DBL_MANT_DIG && take_twofolds(out, &done, self, at)) {
        return KN_OK;
    }
    evaluation found;
    /* Rounded up, so that callers with different needs share a rung. */
    slong bits = (results_bits(out) / GUARD_BITS + 2) * GUARD_BITS;
    for (int i = 0; !exact && i < BALL_RUNGS && done < self->width; i++, bits *= 5) {
        kn_status status = climb(&found, self, self->ball_rungs + i,
                                 (arith){.kind = ARITH_BALL, .bits = bits}, at, error);
        if (status != KN_OK && status != KN_UNDECIDED) {
            return status;
        }
        while (status == KN_OK && done < self->width &&
               results_take_ball(out, done, (arb_srcptr)found.values + done)) {
            done++;
        }
    }
    if (done < self->width) {
        TRY(reference_exact_at(&found, self, at, error));
    }
    for (; done < self->width; done++) {
        results_take_exact(out, done, (const fmpq *)found.values + done);
    }
    results_take_spans(out, found.spans);
    return KN_OK;
}

static inline bool round_enclosures(double *values, const twofold *enclosures, slong count,
                                    number_format format) {
    bool decided = true;
    for (slong c = 0; c < count; c++) {
        decided &= twofold_round(values + c, enclosures[c], format);
    }
    return decided;
}

kn_status reference_round_all(results *out, reference *self, parameters at, kn_error *error) {
    slong width = self->width;
    int axes = self->spline->axes;
    for (slong first = 0; first < at.count; first += self->batch) {
        slong batch = FLINT_MIN(self->batch, at.count - first);
        slong unwanted[FAST_BATCH * MAX_AXES];
        results part = results_at(out, first, width);
        enclose_fast(self->enclosures, part.spans != NULL ? part.spans : unwanted, self,
                     at.doubles + first * axes, batch);
        if (round_enclosures(part.doubles, self->enclosures, batch * width, out->format)) {
            continue;
        }
        for (slong i = 0; i < batch; i++) {
            results one = results_at(&part, i, width);
            if (!round_enclosures(one.doubles, self->enclosures + i * width, width, out->format)) {
                out->done = first + i;
                TRY(parameter_from_doubles(self->at, at.doubles + out->done * axes, axes, error));
                TRY(reference_at(&one, self, self->at, error));
            }
        }
    }
    out->done = at.count;
    return KN_OK;
}
