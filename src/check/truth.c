#include "check/truth.h"

#include "evaluate/evaluator.h"
#include "number/memory.h"

enum { TRUE_BITS = 74, HIGHEST_UNIT_WEIGHTS_ORDER = 16 };

struct truth {
    const kn_spline *spline;
    query ask;
    number_format format;
    limits bounds;
    slong width;
    evaluator *values;
    scale_finder *finders[2]; /* made on demand; the second for weights of 1 */
    truth *sampler;           /* likewise, so that samples disturb nothing */
    slong sampled[MAX_AXES];
    wide *reach;
    /* The last parameter, and what is known there. */
    bool known;
    parameter at;
    fmpq *exact_at; /* MAX_AXES, and as many to spare */
    slong spans[MAX_AXES];
    true_number *numbers;
    bool scaled[SCALE_KINDS];
    wide *scales; /* `width` of each kind */
    doubt ruin;
    twofold *enclosures;
    arb_ptr balls;
    double *rounded;
    mag_ptr own_scales; /* S, then M, where the evaluator has its own */
};

kn_status truth_new(truth **result, const kn_spline *spline, const query *ask, number_format format,
                    const limits *bounds, kn_error *error) {
    *result = NULL;
    evaluator *values = NULL;
    TRY(evaluator_new(&values, spline, ask, NULL, NULL, bounds, error));
    slong width = query_width(spline, ask);
    *result = allocate(1, sizeof **result);
    **result = (truth){.spline = spline,
                       .ask = *ask,
                       .format = format,
                       .bounds = bounds != NULL ? *bounds : default_limits,
                       .width = width,
                       .values = values,
                       .sampled = {NO_SPAN},
                       .reach = allocate(width, sizeof(wide)),
                       .exact_at = rationals_new(2L * MAX_AXES),
                       .numbers = allocate(width, sizeof(true_number)),
                       .scales = allocate(SCALE_KINDS * width, sizeof(wide)),
                       .enclosures = allocate(width, sizeof(twofold)),
                       .balls = _arb_vec_init(width),
                       .rounded = allocate(width, sizeof(double)),
                       .own_scales = _mag_vec_init(2 * width)};
    return KN_OK;
}

void truth_free(truth *self) {
    if (self == NULL) {
        return;
    }
    evaluator_free(self->values);
    scale_finder_free(self->finders[0]);
    scale_finder_free(self->finders[1]);
    truth_free(self->sampler);
    flint_free(self->reach);
    rationals_free(self->exact_at, 2L * MAX_AXES);
    flint_free(self->numbers);
    flint_free(self->scales);
    flint_free(self->enclosures);
    _arb_vec_clear(self->balls, self->width);
    flint_free(self->rounded);
    _mag_vec_clear(self->own_scales, 2 * self->width);
    flint_free(self);
}

static parameters last_parameter(const truth *self) {
    return (parameters){1, self->at.exact == NULL ? self->at.value : NULL, self->at.exact};
}

void truth_enclose(twofold *values, slong *spans, truth *self, const double *at, slong count) {
    evaluator_enclose(values, spans, self->values, at, count);
}

static bool take_enclosures(truth *self, const twofold *balls) {
    for (slong c = 0; c < self->width; c++) {
        twofold ball = balls[c];
        true_number *number = self->numbers + c;
        if (!round_enclosure(&number->rounded, ball, self->format)) {
            return false;
        }
        number->value = wide_of(enclosed_value(ball));
        number->excess = wide_of(enclosed_excess(ball, number->rounded));
        number->radius = wide_of(ball.radius);
    }
    return true;
}

static wide wide_from_mag(const mag_t size) {
    arf_t same;
    arf_init_set_mag_shallow(same, size);
    return wide_from_arf(same);
}

static void take_ball(true_number *number, double rounded, const arb_t ball) {
    arf_t part;
    arf_init(part);
    arf_set_round(part, arb_midref(ball), DBL_MANT_DIG, ARF_RND_DOWN);
    *number =
        (true_number){rounded, wide_from_arf(part), .radius = wide_from_mag(arb_radref(ball))};
    arf_set_d(part, isfinite(rounded) ? rounded : 0);
    arf_sub(part, arb_midref(ball), part, DBL_MANT_DIG, ARF_RND_NEAR);
    number->excess = wide_from_arf(part);
    if (isfinite(rounded) && wide_at_most(wide_abs(number->excess), number->radius)) {
        number->value = wide_of(rounded);
    }
    arf_clear(part);
}

static kn_status take_balls(truth *self, kn_error *error) {
    results out = {.doubles = self->rounded,
                   .format = self->format,
                   .balls = self->balls,
                   .bits = TRUE_BITS,
                   .spans = self->spans};
    TRY(evaluate(&out, self->values, last_parameter(self), error));
    for (slong c = 0; c < self->width; c++) {
        take_ball(self->numbers + c, self->rounded[c], self->balls + c);
    }
    return KN_OK;
}

static bool is_known(const truth *self, const parameter *at) {
    bool same = self->known && (at->exact == NULL) == (self->at.exact == NULL);
    for (int a = 0; same && a < self->spline->axes; a++) {
        same = at->exact != NULL ? fmpq_equal(at->exact + a, self->exact_at + a) != 0
                                 : at->value[a] == self->at.value[a];
    }
    return same;
}

void truth_offer(truth *self, const parameter *at, const twofold *balls, const slong *spans) {
    self->known = take_enclosures(self, balls);
    self->at = *at;
    memset(self->scaled, 0, sizeof self->scaled);
    memcpy(self->spans, spans, sizeof self->spans);
}

kn_status truth_at(true_value *result, truth *self, const parameter *at, kn_error *error) {
    if (!is_known(self, at)) {
        self->known = false;
        memset(self->scaled, 0, sizeof self->scaled);
        self->at = *at;
        for (int a = 0; a < self->spline->axes; a++) {
            if (at->exact != NULL) {
                fmpq_set(self->exact_at + a, at->exact + a);
                self->at.exact = self->exact_at;
            } else if (!isfinite(at->value[a])) {
                return FAIL(error, KN_INVALID, "the parameter is NaN or infinite");
            }
        }
        if (at->exact == NULL) {
            truth_enclose(self->enclosures, self->spans, self, at->value, 1);
        }
        if (at->exact != NULL || !take_enclosures(self, self->enclosures)) {
            TRY(take_balls(self, error));
        }
        self->known = true;
    }
    *result = (true_value){.width = self->width, .numbers = self->numbers};
    memcpy(result->spans, self->spans, sizeof self->spans);
    return KN_OK;
}

/* Many libraries give a polynomial spline weights of 1. Their derivatives of the denominator are
 * then rounding errors in place of zeros, which matters from the second derivative on. */
static bool may_have_unit_weights(const truth *self) {
    slong order = query_order(&self->ask);
    return order >= 2 && order <= HIGHEST_UNIT_WEIGHTS_ORDER && !self->ask.basis &&
           self->spline->weights == NULL;
}

static scale_finder *finder_of(truth *self, bool unit) {
    if (self->finders[unit] == NULL) {
        self->finders[unit] = scale_finder_new(self->spline, &self->ask, self->format, unit);
    }
    return self->finders[unit];
}

scale_bounds truth_bounds(truth *self, const slong spans[MAX_AXES], slong column, double size) {
    return scale_bounds_of(finder_of(self, false), spans, column, size);
}

static kn_status find_scales(wide *scales, truth *self, scale_kind kind, kn_error *error) {
    bool unit = kind == SCALE_UNIT_WEIGHTS;
    bool own = false;
    memset(scales, 0, (size_t)self->width * sizeof(wide));
    if (is_beyond_knots(self->spans) || (unit && !may_have_unit_weights(self))) {
        return KN_OK;
    }
    mag_ptr normwise = self->own_scales + self->width;
    TRY(evaluator_scales(&own, self->own_scales, normwise, self->values, error));
    for (slong c = 0; own && !unit && c < self->width; c++) {
        /* A basis value that underflows is then multiplied by a coefficient. */
        wide floor = wide_times(wide_add(wide_of(1), wide_from_mag(normwise + c)),
                                smallest_normal(self->format));
        scales[c] = wide_add(
            wide_from_mag(kind == SCALE_NORMWISE ? normwise + c : self->own_scales + c), floor);
    }
    if (own) {
        return KN_OK;
    }
    doubt ruin = scales_at(scales, finder_of(self, unit), kind, &self->at, self->spans);
    self->ruin = kind == SCALE_NORMWISE ? ruin : self->ruin;
    return KN_OK;
}

kn_status truth_scale(wide *size, truth *self, scale_kind kind, slong column, kn_error *error) {
    wide *scales = self->scales + kind * self->width;
    if (!self->scaled[kind]) {
        TRY(find_scales(scales, self, kind, error));
        self->scaled[kind] = true;
    }
    *size = scales[column];
    return KN_OK;
}

doubt truth_ruin(const truth *self) {
    return self->ruin;
}

double truth_widening(const truth *self) {
    return self->finders[0] != NULL ? scales_widening(self->finders[0]) : 1;
}

kn_status truth_tolerance(double *tolerance, truth *self, slong column, kn_error *error) {
    wide plain;
    wide wider = {0};
    TRY(truth_scale(&plain, self, SCALE_NORMWISE, column, error));
    TRY(may_have_unit_weights(self) ? truth_scale(&wider, self, SCALE_UNIT_WEIGHTS, column, error)
                                    : KN_OK);
    double gamma = gamma_bound(truth_roundings(self), unit_roundoff(self->format));
    *tolerance = wide_double(wide_times(wide_max(plain, wider), gamma));
    return KN_OK;
}

slong truth_roundings(const truth *self) {
    return spline_roundings(self->spline);
}

/* Sample i, in a double if the span has room. The parts are no simple fractions, at which roots
 * are common, and keep off the ends, where a heavy weight makes a thin layer of large values. */
static parameter sample(truth *self, slong i) {
    static const slong parts[] = {53, 7, 93, 29, 76};
    parameter at = {.exact = NULL};
    fmpq *x = self->exact_at + MAX_AXES;
    for (int a = 0; a < self->spline->axes; a++) {
        const fmpq *start = self->spline->axis[a].knots + self->spans[a];
        fmpq_sub(x + a, start + 1, start);
        double length = round_binary(x + a, FORMAT_F64);
        fmpz_mul_si(fmpq_numref(x + a), fmpq_numref(x + a), parts[(i + i * a + a) % 5]);
        fmpz_mul_si(fmpq_denref(x + a), fmpq_denref(x + a), 101);
        fmpq_canonicalise(x + a);
        fmpq_add(x + a, x + a, start);
        at.value[a] = round_binary(x + a, FORMAT_F64);
        at.exact = length > 0x1p-40 * fabs(at.value[a]) + DBL_MIN ? at.exact : x;
    }
    return at;
}

const wide *truth_reach(truth *self) {
    if (memcmp(self->sampled, self->spans, sizeof self->spans) == 0) {
        return self->reach;
    }
    memcpy(self->sampled, self->spans, sizeof self->spans);
    memset(self->reach, 0, (size_t)self->width * sizeof(wide));
    if (is_beyond_knots(self->spans) ||
        (self->sampler == NULL && truth_new(&self->sampler, self->spline, &self->ask, self->format,
                                            &self->bounds, NULL) != KN_OK)) {
        return self->reach;
    }
    for (slong i = 0; i < 5; i++) {
        parameter at = sample(self, i);
        true_value there = {0};
        (void)truth_at(&there, self->sampler, &at, NULL); /* a pole is left out */
        for (slong c = 0; c < there.width; c++) {
            self->reach[c] = wide_max(self->reach[c], wide_abs(there.numbers[c].value));
        }
    }
    return self->reach;
}

kn_status truth_digits(text *out, truth *self, slong column, slong digits, kn_error *error) {
    text *all = allocate(self->width, sizeof(text));
    results shown = {.texts = all, .round = {.digits = digits}, .or_ball = true};
    kn_status status = evaluate(&shown, self->values, last_parameter(self), error);
    text_add(out, text_string(all + column));
    for (slong c = 0; c < self->width; c++) {
        text_free(all + c);
    }
    flint_free(all);
    self->known = false; /* the evaluator's own scales are those of its last value in doubles */
    return status;
}
