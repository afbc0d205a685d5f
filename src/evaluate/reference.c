/* The ladder: the fast stage; a patch's formula; the recurrence in twofold balls, in Arb's balls at
 * two precisions, and at last in rationals. A value climbs only as far as it must. */
#include "evaluate/reference.h"

#include "evaluate/exact_curve.h"
#include "evaluate/fast.h"
#include "evaluate/formulas.h"
#include "number/memory.h"

enum { BALL_RUNGS = 2, GUARD_BITS = 128, FAST_BITS = 88, TWOFOLD_BITS = 100 };

/* What evaluator_enclose aims at, relatively. */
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
    fmpq *at; /* MAX_AXES, and one to spare */
    /* Each of these is made when it is first needed. */
    fast *fast;
    formulas *formulas;
    exact_curve *exact_curve;
    rung twofold_rung;
    rung ball_rungs[BALL_RUNGS];
    rung exact_rung;
    slong wide_enclosures;
};

kn_status reference_new(reference **result, const kn_spline *spline, const query *ask,
                        const limits *bounds, kn_error *error) {
    *result = NULL;
    TRY(query_check_sizes(spline, ask, bounds, error));
    *result = allocate(1, sizeof **result);
    **result = (reference){.spline = spline,
                           .ask = *ask,
                           .bounds = bounds != NULL ? *bounds : default_limits,
                           .width = query_width(spline, ask),
                           .kernels = kernels_up_to(KERNEL_SETS),
                           .at = rationals_new(MAX_AXES + 1)};
    return KN_OK;
}

void reference_free(reference *self) {
    if (self == NULL) {
        return;
    }
    fast_free(self->fast);
    formulas_free(self->formulas);
    exact_curve_free(self->exact_curve);
    scheme_run_free(self->twofold_rung.run);
    scheme_run_free(self->exact_rung.run);
    for (int i = 0; i < BALL_RUNGS; i++) {
        scheme_run_free(self->ball_rungs[i].run);
    }
    rationals_free(self->at, MAX_AXES + 1);
    flint_free(self);
}

void reference_use_kernels(reference *self, kernel_set most) {
    self->kernels = kernels_up_to(most);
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

static bool climb_to_twofolds(evaluation *found, reference *self, const fmpq *at) {
    arith ar = {.kind = ARITH_TWOFOLD};
    return climb(found, self, &self->twofold_rung, ar, at, NULL) == KN_OK;
}

/* For a ball that will not do: makes it exact if the number's formula shows that it is, and
 * otherwise evaluates that. Returns the formula, if there is one. */
static const formula *sharpen_at(twofold *ball, reference *self, const slong spans[MAX_AXES],
                                 const twofold x[MAX_AXES], slong c) {
    if (self->formulas == NULL) {
        self->formulas = formulas_new(self->spline, &self->ask, &self->bounds);
    }
    const formula *known = formula_of(self->formulas, spans, c);
    if (known != NULL && !formula_snaps(ball, known, x)) {
        *ball = formula_enclose(known, x, self->kernels);
    }
    return known;
}

/* Number c from the twofold rung, or from its formula, which also extends an end piece. */
static bool take_twofold(const results *out, slong c, reference *self, const evaluation *found,
                         const fmpq *at) {
    twofold ball = ((const twofold *)found->values)[c];
    if (results_take_twofold(out, c, ball)) {
        return true;
    }
    twofold x[MAX_AXES] = {{0, 0, 0}};
    bool served = twofold_is_finite(ball) && results_bits(out) <= FAST_BITS;
    for (int a = 0; served && a < self->spline->axes; a++) {
        const axis *along = self->spline->axis + a;
        x[a] = twofold_from_rational(at + a);
        served = !along->periodic && twofold_is_tight(x[a]) && found->spans[a] >= along->degree &&
                 found->spans[a] < along->functions;
    }
    return served && sharpen_at(&ball, self, found->spans, x, c) != NULL &&
           results_take_twofold(out, c, ball);
}

/* Numbers from `done` on, by the recurrence. */
static kn_status by_recurrence(const results *out, slong done, reference *self, const fmpq *at,
                               kn_error *error) {
    evaluation found;
    bool exact = results_need_exact(out);
    if (!exact && results_bits(out) <= TWOFOLD_BITS && climb_to_twofolds(&found, self, at)) {
        while (done < self->width && take_twofold(out, done, self, &found, at)) {
            done++;
        }
    }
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

/* The first of the parameters, in rationals. */
static kn_status exact_parameter(const fmpq **exact, reference *self, parameters at,
                                 kn_error *error) {
    *exact = at.doubles != NULL ? self->at : at.exact;
    return at.doubles != NULL
               ? parameter_from_doubles(self->at, at.doubles, self->spline->axes, error)
               : KN_OK;
}

static kn_status slowly(const results *out, slong done, reference *self, parameters at,
                        kn_error *error) {
    const fmpq *exact = NULL;
    TRY(exact_parameter(&exact, self, at, error));
    return by_recurrence(out, done, self, exact, error);
}

static bool is_outside(const fast_block *block, slong i) {
    return (block->outside >> i & 1U) != 0;
}

static void spans_in(slong spans[MAX_AXES], const fast_block *block, slong i) {
    for (int a = 0; a < MAX_AXES; a++) {
        spans[a] = block->places[a].spans[i];
    }
}

static const formula *sharpen(twofold *ball, reference *self, const fast_block *block, slong i,
                              slong c) {
    if (!self->spline->weights_positive && !twofold_is_finite(*ball)) {
        return NULL; /* it may be a pole */
    }
    slong spans[MAX_AXES];
    twofold x[MAX_AXES];
    for (int a = 0; a < MAX_AXES; a++) {
        spans[a] = block->places[a].spans[i];
        double low = block->has_lows ? block->lows[a][i] : 0;
        double high = block->places[a].x[i];
        x[a] = (twofold){high, low, low != 0 ? TWOFOLD_TIGHT * fabs(high) : 0};
    }
    return sharpen_at(ball, self, spans, x, c);
}

/* Parameter i of the block, which is the first of `at`. With `rounded`, out->doubles already holds
 * all numbers but those that are NaN. */
static kn_status finish(const results *out, reference *self, const fast_block *block, slong i,
                        parameters at, bool rounded, kn_error *error) {
    if (is_outside(block, i)) {
        return slowly(out, 0, self, at, error);
    }
    for (slong c = 0; c < self->width; c++) {
        twofold ball = ball_in(block->numbers + c, i);
        if (rounded ? !isnan(out->doubles[c]) : results_take_twofold(out, c, ball)) {
            continue;
        }
        const formula *known = sharpen(&ball, self, block, i, c);
        if (known == NULL) {
            return slowly(out, c, self, at, error);
        }
        if (!results_take_twofold(out, c, ball)) {
            const fmpq *exact = NULL;
            TRY(exact_parameter(&exact, self, at, error));
            formula_exact(self->at + MAX_AXES, known, exact);
            results_take_exact(out, c, self->at + MAX_AXES);
        }
    }
    return KN_OK;
}

static bool round_block(double *values, const reference *self, const fast_block *block) {
    bool decided = true;
    for (slong c = 0; c < self->width; c++) {
        decided &= self->kernels->round(values + c, self->width, block->numbers + c, block->count);
    }
    return decided;
}

static bool is_narrow(twofold ball) {
    return ball.radius <= NARROW_ENOUGH * fabs(ball.high);
}

/* The next block, with the spans of its parameters unless `spans` is NULL. */
static const fast_block *next_block(slong *spans, reference *self, parameters at, bool checked) {
    const fast_block *block = fast_enclose(self->fast, at);
    for (slong i = 0; spans != NULL && i < block->count; i++) {
        spans_in(spans + i * MAX_AXES, block, i);
    }
    bool narrow = true;
    for (slong c = 0; checked && block->by_tables && c < self->width; c++) {
        for (slong i = 0; i < block->count; i++) {
            narrow &= is_narrow(ball_in(block->numbers + c, i));
        }
    }
    if (!narrow) {
        (void)fast_retry(self->fast);
    }
    return block;
}

/* Adds to out->done. */
static kn_status evaluate_block(results *out, reference *self, parameters at, kn_error *error) {
    results part = results_at(out, out->done, self->width);
    bool doubles = out->balls == NULL && out->texts == NULL && out->doubles != NULL &&
                   out->format <= FORMAT_F64;
    const fast_block *block = next_block(part.spans, self, at, !doubles);
    if (doubles && block->numbers != NULL &&
        (round_block(part.doubles, self, block) ||
         (fast_retry(self->fast) && round_block(part.doubles, self, block))) &&
        block->outside == 0) {
        out->done += block->count;
        return KN_OK;
    }
    for (slong i = 0; i < block->count; i++, out->done++) {
        bool open = !doubles || is_outside(block, i);
        for (slong c = 0; !open && c < self->width; c++) {
            open = isnan(part.doubles[i * self->width + c]);
        }
        if (open) {
            results one = results_at(&part, i, self->width);
            parameters rest = parameters_from(at, i, self->spline->axes);
            TRY(finish(&one, self, block, i, rest, doubles, error));
        }
    }
    return KN_OK;
}

static void expect(reference *self, slong count) {
    if (self->fast == NULL) {
        self->fast = fast_new(self->spline, &self->ask, self->kernels);
    }
    fast_expect(self->fast, count);
}

kn_status reference_evaluate(results *out, reference *self, parameters at, kn_error *error) {
    bool quick = !results_need_exact(out) && results_bits(out) <= FAST_BITS;
    if (quick) {
        expect(self, at.count);
    }
    for (out->done = 0; out->done < at.count;) {
        parameters rest = parameters_from(at, out->done, self->spline->axes);
        if (quick) {
            TRY(evaluate_block(out, self, rest, error));
        } else {
            results one = results_at(out, out->done, self->width);
            TRY(slowly(&one, 0, self, rest, error));
            out->done++;
        }
    }
    return KN_OK;
}

/* So few cost less by the recurrence than a formula does. */
enum { FEW_ENCLOSURES = 256 };

/* False if the recurrence might do better. */
static bool take_enclosures(twofold *value, reference *self, const fast_block *block, slong i) {
    for (slong c = 0; c < self->width; c++) {
        value[c] = ball_in(block->numbers + c, i);
        if (!is_narrow(value[c]) && (self->wide_enclosures++ < FEW_ENCLOSURES ||
                                     sharpen(value + c, self, block, i, c) == NULL)) {
            return false;
        }
    }
    return true;
}

static void enclose_slowly(twofold *value, slong *spans, reference *self, const double *at) {
    evaluation found;
    if (parameter_from_doubles(self->at, at, self->spline->axes, NULL) == KN_OK &&
        climb_to_twofolds(&found, self, self->at)) {
        memcpy(value, found.values, (size_t)self->width * sizeof(twofold));
        results_take_spans(&(results){.spans = spans}, found.spans);
    } else {
        leave_undecided(value, self->width);
    }
}

void reference_enclose(twofold *values, slong *spans, reference *self, const double *at,
                       slong count) {
    int axes = self->spline->axes;
    expect(self, count);
    for (slong done = 0; done < count;) {
        const fast_block *block =
            next_block(spans != NULL ? spans + done * MAX_AXES : NULL, self,
                       (parameters){count - done, .doubles = at + done * axes}, true);
        for (slong i = 0; i < block->count; i++, done++) {
            twofold *value = values + done * self->width;
            if (is_outside(block, i) || !take_enclosures(value, self, block, i)) {
                enclose_slowly(value, spans != NULL ? spans + done * MAX_AXES : NULL, self,
                               at + done * axes);
            }
        }
    }
}
