/* The ladder: the fast stage, the recurrence in twofold balls, in Arb's balls at two precisions,
 * and at last in rationals, which alone settle a tie or a zero. */
#include "evaluate/reference.h"

#include "number/memory.h"
#include "evaluate/exact_curve.h"
#include "evaluate/fast.h"

enum { BALL_RUNGS = 2, GUARD_BITS = 128 };

/* A fast ball that is wider than this, relatively, is worth computing again by the recurrence,
 * whose radius is relative to S. */
#define NARROW_ENOUGH 0x1p-74

typedef struct {
    evaluator *evaluator;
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
    arb_ptr balls;
};

kn_status reference_new(reference **result, const kn_spline *spline, const query *ask,
                        const limits *bounds, kn_error *error) {
    *result = NULL;
    kn_status status = query_check(spline, ask, bounds, error);
    if (status != KN_OK) {
        return status;
    }
    reference *self = allocate(1, sizeof *self);
    self->spline = spline;
    self->ask = *ask;
    self->bounds = bounds != NULL ? *bounds : default_limits;
    self->width = query_width(spline, ask);
    self->kernels = best_kernels();
    self->at = rationals_new(MAX_AXES);
    self->batch = self->width <= 64 ? FAST_BATCH : 1;
    self->enclosures = flint_malloc((size_t)(self->batch * self->width) * sizeof(twofold));
    self->balls = _arb_vec_init(self->width);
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
    evaluator_free(self->twofold_rung.evaluator);
    evaluator_free(self->exact_rung.evaluator);
    for (int i = 0; i < BALL_RUNGS; i++) {
        evaluator_free(self->ball_rungs[i].evaluator);
    }
    rationals_free(self->at, MAX_AXES);
    flint_free(self->enclosures);
    _arb_vec_clear(self->balls, self->width);
    flint_free(self);
}

void reference_use_portable_code(reference *self) {
    self->kernels = &portable_kernels;
}

static void copy_spans(slong *spans, const slong *found, slong count) {
    if (spans != NULL) {
        memcpy(spans, found, (size_t)count * MAX_AXES * sizeof(slong));
    }
}

static kn_status climb(const void **values, slong *spans, reference *self, rung *step, arith ar,
                       const fmpq *at, kn_error *error) {
    if (step->evaluator == NULL || step->bits != ar.bits) {
        evaluator_free(step->evaluator);
        step->bits = ar.bits;
        /* In rationals one basis is cheaper than a pyramid; in balls the pyramid keeps more zeros.
         */
        const scheme *method = scheme_default(self->ask.basis || ar.kind == ARITH_EXACT);
        kn_status status = evaluator_new(&step->evaluator, self->spline, &self->ask, method, &ar,
                                         &self->bounds, error);
        if (status != KN_OK) {
            return status;
        }
    }
    evaluation result = {0};
    kn_status status = evaluator_at(&result, step->evaluator, at, NULL, error);
    *values = result.values;
    copy_spans(spans, result.spans, 1);
    return status;
}

kn_status reference_exact(const fmpq **value, slong *spans, reference *self, const fmpq *at,
                          kn_error *error) {
    if (self->spline->axes == 1) {
        if (self->exact_curve == NULL) {
            self->exact_curve = exact_curve_new(self->spline, &self->ask, &self->bounds);
        }
        slong found[MAX_AXES];
        *value = exact_curve_value(found, self->exact_curve, at);
        if (*value != NULL) {
            copy_spans(spans, found, 1);
            return KN_OK;
        }
    }
    const void *values = NULL;
    kn_status status =
        climb(&values, spans, self, &self->exact_rung, (arith){.kind = ARITH_EXACT}, at, error);
    *value = values;
    return status;
}

static void enclose_by_recurrence(twofold *value, slong *spans, reference *self, const fmpq *at) {
    const void *values = NULL;
    if (climb(&values, spans, self, &self->twofold_rung, (arith){.kind = ARITH_TWOFOLD}, at,
              NULL) == KN_OK) {
        memcpy(value, values, (size_t)self->width * sizeof(twofold));
    } else {
        leave_undecided(value, self->width);
    }
}

/* Sets self->at. False if a parameter is not finite. */
static bool take_parameter(reference *self, const double *at) {
    for (int a = 0; a < self->spline->axes; a++) {
        if (!isfinite(at[a])) {
            return false;
        }
        rational_from_double(self->at + a, at[a]);
    }
    return true;
}

static void enclose_fast(twofold *values, slong *spans, reference *self, const double *at,
                         slong count) {
    if (self->spline->axes == 1) {
        if (self->fast_curve == NULL) {
            self->fast_curve = fast_curve_new(self->spline, &self->ask);
        }
        fast_curve_enclose(values, spans, self->fast_curve, at, count, self->kernels);
    } else if (self->ask.basis ||
               self->spline->axis[0].degree + self->spline->axis[1].degree >= KERNEL_MOST_TERMS) {
        leave_undecided(values, count * self->width);
    } else {
        if (self->fast_surface == NULL) {
            self->fast_surface = fast_surface_new(self->spline, &self->ask);
        }
        fast_surface_enclose(values, spans, self->fast_surface, at, count, self->kernels);
    }
}

void reference_enclose(twofold *values, slong *spans, reference *self, const double *at,
                       slong count) {
    slong width = self->width;
    slong axes = self->spline->axes;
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
            if (!narrow && take_parameter(self, at + (done + i) * axes)) {
                enclose_by_recurrence(value, found + i * MAX_AXES, self, self->at);
            }
        }
    }
}

/* What a caller wants of one number: `from_ball` takes it from a ball if that is narrow enough. */
typedef struct {
    bool (*from_ball)(void *results, slong c, const arb_t ball, const void *goal);
    void (*from_exact)(void *results, slong c, const fmpq_t exact, const void *goal);
    const void *goal;
    slong bits;
} demand;

/* Takes numbers from *done on, as far as the balls allow. */
static bool take_balls(void *results, slong *done, const reference *self, arb_srcptr balls,
                       const demand *wanted) {
    while (*done < self->width && wanted->from_ball(results, *done, balls + *done, wanted->goal)) {
        ++*done;
    }
    return *done == self->width;
}

/* Into self->enclosures. */
static void enclose_exact_parameter(slong *spans, reference *self, const fmpq *at) {
    double doubles[MAX_AXES] = {0};
    if (rational_is_double(doubles, at) &&
        (self->spline->axes == 1 || rational_is_double(doubles + 1, at + 1))) {
        reference_enclose(self->enclosures, spans, self, doubles, 1);
    } else {
        enclose_by_recurrence(self->enclosures, spans, self, at);
    }
}

static bool take_twofolds(void *results, slong *done, slong *spans, reference *self, const fmpq *at,
                          const demand *wanted) {
    enclose_exact_parameter(spans, self, at);
    for (slong c = 0; c < self->width; c++) {
        twofold_to_ball(self->balls + c, self->enclosures[c]);
    }
    return take_balls(results, done, self, self->balls, wanted);
}

static kn_status satisfy(void *results, slong *spans, reference *self, const fmpq *at,
                         const demand *wanted, bool try_twofolds, kn_error *error) {
    slong done = 0;
    if (try_twofolds && wanted->bits < 2L * DBL_MANT_DIG &&
        take_twofolds(results, &done, spans, self, at, wanted)) {
        return KN_OK;
    }
    /* Rounded up, so that callers with different needs share one evaluator. */
    slong bits = (wanted->bits / GUARD_BITS + 2) * GUARD_BITS;
    for (int i = 0; i < BALL_RUNGS; i++, bits *= 5) {
        const void *balls = NULL;
        kn_status status = climb(&balls, spans, self, self->ball_rungs + i,
                                 (arith){.kind = ARITH_BALL, .bits = bits}, at, error);
        if (status != KN_OK && status != KN_UNDECIDED) {
            return status;
        }
        if (status == KN_OK && take_balls(results, &done, self, balls, wanted)) {
            return KN_OK;
        }
    }
    const fmpq *exact = NULL;
    kn_status status = reference_exact(&exact, spans, self, at, error);
    for (; status == KN_OK && done < self->width; done++) {
        wanted->from_exact(results, done, exact + done, wanted->goal);
    }
    return status;
}

static bool ball_from_ball(void *results, slong c, const arb_t ball, const void *bits) {
    arb_set((arb_ptr)results + c, ball);
    return arb_is_finite(ball) && arb_rel_accuracy_bits(ball) >= *(const slong *)bits;
}

static void ball_from_exact(void *results, slong c, const fmpq_t exact, const void *bits) {
    arb_set_fmpq((arb_ptr)results + c, exact, *(const slong *)bits + GUARD_BITS);
}

kn_status reference_ball(arb_ptr value, slong *spans, reference *self, const fmpq *at, slong bits,
                         kn_error *error) {
    demand wanted = {ball_from_ball, ball_from_exact, &bits, bits};
    return satisfy(value, spans, self, at, &wanted, true, error);
}

static bool text_from_ball(void *results, slong c, const arb_t ball, const void *target) {
    return print_rounded_ball((text *)results + c, ball, *(const rounding *)target);
}

static void text_from_exact(void *results, slong c, const fmpq_t exact, const void *target) {
    print_rounded((text *)results + c, exact, *(const rounding *)target);
}

static bool binary_from_ball(void *results, slong c, const arb_t ball, const void *format) {
    return round_ball_binary((double *)results + c, ball, *(const number_format *)format);
}

static void binary_from_exact(void *results, slong c, const fmpq_t exact, const void *format) {
    ((double *)results)[c] = round_binary(exact, *(const number_format *)format);
}

static inline bool round_enclosures(double *values, const twofold *enclosures, slong count,
                                    number_format format) {
    bool decided = true;
    for (slong c = 0; c < count; c++) {
        decided &= twofold_round(values + c, enclosures[c], format);
    }
    return decided;
}

/* From the enclosure of the value at this parameter, or failing that from the higher rungs. */
static kn_status finish_rounding(double *value, slong *spans, const twofold *enclosure,
                                 reference *self, const fmpq *at, number_format format,
                                 kn_error *error) {
    if (round_enclosures(value, enclosure, self->width, format)) {
        return KN_OK;
    }
    demand wanted = {binary_from_ball, binary_from_exact, &format, DBL_MANT_DIG};
    return satisfy(value, spans, self, at, &wanted, false, error);
}

kn_status reference_round_at(double *value, reference *self, const fmpq *at, number_format format,
                             kn_error *error) {
    enclose_exact_parameter(NULL, self, at);
    return finish_rounding(value, NULL, self->enclosures, self, at, format, error);
}

kn_status reference_print(text *value, slong *spans, reference *self, const fmpq *at,
                          rounding target, kn_error *error) {
    if (target.digits > 0) {
        demand wanted = {text_from_ball, text_from_exact, &target,
                         target.digits * 10 / 3}; /* log2(10) < 10/3 */
        return satisfy(value, spans, self, at, &wanted, true, error);
    }
    double *rounded = allocate(self->width, sizeof(double));
    enclose_exact_parameter(spans, self, at);
    kn_status status =
        finish_rounding(rounded, spans, self->enclosures, self, at, target.format, error);
    for (slong c = 0; status == KN_OK && c < self->width; c++) {
        print_binary(value + c, rounded[c], target.format);
    }
    flint_free(rounded);
    return status;
}

/* One parameter that the fast stage left open. */
static kn_status round_slowly(double *value, twofold *enclosure, reference *self, const double *at,
                              number_format format, kn_error *error) {
    if (!take_parameter(self, at)) {
        return FAIL(error, KN_INVALID, "the parameter is NaN or infinite");
    }
    enclose_by_recurrence(enclosure, NULL, self, self->at);
    return finish_rounding(value, NULL, enclosure, self, self->at, format, error);
}

kn_status reference_round(double *values, slong *failed, reference *self, const double *at,
                          slong count, number_format format, kn_error *error) {
    slong width = self->width;
    slong axes = self->spline->axes;
    for (slong done = 0; done < count; done += self->batch) {
        slong batch = FLINT_MIN(self->batch, count - done);
        slong spans[FAST_BATCH * MAX_AXES];
        enclose_fast(self->enclosures, spans, self, at + done * axes, batch);
        if (round_enclosures(values + done * width, self->enclosures, batch * width, format)) {
            continue;
        }
        for (slong i = done; i < done + batch; i++) {
            twofold *enclosure = self->enclosures + (i - done) * width;
            if (round_enclosures(values + i * width, enclosure, width, format)) {
                continue;
            }
            kn_status status =
                round_slowly(values + i * width, enclosure, self, at + i * axes, format, error);
            if (status != KN_OK) {
                if (failed != NULL) {
                    *failed = i;
                }
                return status;
            }
        }
    }
    return KN_OK;
}
