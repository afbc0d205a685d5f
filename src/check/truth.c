#include "check/truth.h"

#include "number/memory.h"
#include "evaluate/reference.h"
#include "check/scales.h"
#include "check/unit_weights.h"
#include "check/weighted_truth.h"

enum { TRUE_BITS = 74 };
#define TRUE_RADIUS 0x1p-74

struct truth {
    const kn_spline *spline;
    query ask;
    number_format format;
    limits bounds;
    slong width;
    reference *values;
    scale_finder *finder;
    weighted_truth *weighted;      /* with weight functions, in place of those two */
    kn_spline *denominator_spline; /* these two only if the denominator's terms can cancel */
    reference *denominator;
    /* The last parameter, and what is known there. */
    bool known;
    parameter at;
    fmpq *exact_at; /* set on demand */
    fmpq *wrapped;
    slong spans[MAX_AXES];
    true_number *numbers;
    twofold *enclosures;
    arb_ptr balls;
    double *rounded;
    long double *sizes;
    error_scales *beyond_knots;
};

static kn_status prepare_denominator(truth *self, kn_error *error) {
    const kn_spline *spline = self->spline;
    if (spline->weights == NULL ||
        (spline->weights_positive && self->ask.outside != OUTSIDE_EXTEND)) {
        return KN_OK;
    }
    spline_data data = spline_data_of(spline);
    data.points = data.weights;
    data.dimension = 1;
    data.weights = NULL;
    query ask = {.side = self->ask.side, .outside = self->ask.outside};
    kn_status status = spline_new(&self->denominator_spline, &data, &no_limits, error);
    return status != KN_OK ? status
                           : reference_new(&self->denominator, self->denominator_spline, &ask,
                                           &self->bounds, error);
}

kn_status truth_new(truth **result, const kn_spline *spline, const query *ask, number_format format,
                    const limits *bounds, kn_error *error) {
    *result = NULL;
    reference *values = NULL;
    weighted_truth *weighted = NULL;
    kn_status status = spline_has_weight_functions(spline)
                           ? weighted_truth_new(&weighted, spline, ask, format, bounds, error)
                           : reference_new(&values, spline, ask, bounds, error);
    if (status != KN_OK) {
        return status;
    }
    slong width = query_width(spline, ask);
    truth *self = allocate(1, sizeof *self);
    *self = (truth){.spline = spline,
                    .ask = *ask,
                    .format = format,
                    .bounds = bounds != NULL ? *bounds : default_limits,
                    .width = width,
                    .values = values,
                    .finder = values != NULL ? scale_finder_new(spline, ask, format) : NULL,
                    .weighted = weighted,
                    .exact_at = rationals_new(MAX_AXES),
                    .wrapped = rationals_new(MAX_AXES),
                    .numbers = allocate(width, sizeof(true_number)),
                    .enclosures = allocate(width, sizeof(twofold)),
                    .balls = _arb_vec_init(width),
                    .rounded = allocate(width, sizeof(double)),
                    .sizes = allocate(width, sizeof(long double)),
                    .beyond_knots = allocate(width, sizeof(error_scales))};
    status = prepare_denominator(self, error);
    if (status != KN_OK) {
        truth_free(self);
        return status;
    }
    *result = self;
    return KN_OK;
}

void truth_free(truth *self) {
    if (self == NULL) {
        return;
    }
    reference_free(self->values);
    reference_free(self->denominator);
    spline_free(self->denominator_spline);
    scale_finder_free(self->finder);
    weighted_truth_free(self->weighted);
    rationals_free(self->exact_at, MAX_AXES);
    rationals_free(self->wrapped, MAX_AXES);
    flint_free(self->numbers);
    flint_free(self->enclosures);
    _arb_vec_clear(self->balls, self->width);
    flint_free(self->rounded);
    flint_free(self->sizes);
    flint_free(self->beyond_knots);
    flint_free(self);
}

static const fmpq *exact_parameter(truth *self) {
    for (int a = 0; self->at.exact == NULL && a < self->spline->axes; a++) {
        rational_from_double(self->exact_at + a, self->at.value[a]);
    }
    return self->exact_at;
}

static bool take_enclosures(truth *self) {
    reference_enclose(self->enclosures, self->spans, self->values, self->at.value, 1);
    for (slong c = 0; c < self->width; c++) {
        twofold ball = self->enclosures[c];
        true_number *number = self->numbers + c;
        if (!twofold_round(&number->rounded, ball, self->format) ||
            !(ball.radius <= TRUE_RADIUS * fabs(ball.high))) {
            return false;
        }
        /* Towards 0, so that a value just below a power of two stays in its binade. */
        bool just_below = !signbit(ball.high) != !signbit(ball.low) && fabs(ball.low) > ball.radius;
        number->value = just_below ? ball.high * (1 - 0x1p-62L) : ball.high;
        number->excess = (ball.high - number->rounded) + (long double)ball.low;
        number->radius = ball.radius;
    }
    return true;
}

static void take_ball(true_number *number, double rounded, const arb_t ball, fmpq_t scratch) {
    fmpq_t nearest;
    fmpq_init(nearest);
    number->rounded = rounded;
    mag_get_fmpq(scratch, arb_radref(ball));
    number->radius = rational_to_long_double(scratch);
    arf_get_fmpq(scratch, arb_midref(ball));
    number->value = rational_to_long_double(scratch);
    rational_from_double(nearest, isfinite(rounded) ? rounded : 0);
    fmpq_sub(scratch, scratch, nearest);
    number->excess = rational_to_long_double(scratch);
    if (isfinite(rounded) && fabsl(number->excess) <= number->radius) {
        number->value = rounded;
    }
    fmpq_clear(nearest);
}

static kn_status find_balls(truth *self, kn_error *error) {
    const fmpq *at = exact_parameter(self);
    if (self->weighted != NULL) {
        return weighted_truth_at(self->balls, self->rounded, self->spans, self->weighted, at,
                                 error);
    }
    kn_status status = reference_ball(self->balls, self->spans, self->values, at, TRUE_BITS, error);
    bool decided = status == KN_OK;
    for (slong c = 0; decided && c < self->width; c++) {
        decided = round_ball_binary(self->rounded + c, self->balls + c, self->format);
    }
    if (status == KN_OK && !decided) {
        status = reference_round_at(self->rounded, self->values, at, self->format, error);
    }
    return status;
}

static kn_status take_balls(truth *self, kn_error *error) {
    kn_status status = find_balls(self, error);
    for (slong c = 0; status == KN_OK && c < self->width; c++) {
        take_ball(self->numbers + c, self->rounded[c], self->balls + c, self->wrapped);
    }
    return status;
}

static bool is_known(const truth *self, const parameter *at) {
    bool same = self->known && (at->exact == NULL) == (self->at.exact == NULL);
    for (int a = 0; same && a < self->spline->axes; a++) {
        same = at->exact != NULL ? fmpq_equal(at->exact + a, self->exact_at + a) != 0
                                 : at->value[a] == self->at.value[a];
    }
    return same;
}

kn_status truth_at(true_value *result, truth *self, const parameter *at, kn_error *error) {
    kn_status status = KN_OK;
    if (!is_known(self, at)) {
        self->known = false;
        self->at = *at;
        for (int a = 0; a < self->spline->axes; a++) {
            if (at->exact != NULL) {
                fmpq_set(self->exact_at + a, at->exact + a);
                self->at.exact = self->exact_at;
            } else if (!isfinite(at->value[a])) {
                return FAIL(error, KN_INVALID, "the parameter is NaN or infinite");
            }
        }
        if (at->exact != NULL || self->weighted != NULL || !take_enclosures(self)) {
            status = take_balls(self, error);
        }
        self->known = status == KN_OK;
    }
    *result = (true_value){self->width, self->numbers, {self->spans[0], self->spans[1]}};
    return status;
}

static void place_parameter(scale_place *place, truth *self) {
    for (int a = 0; a < self->spline->axes; a++) {
        const axis *along = self->spline->axis + a;
        place->from[a] = self->at.exact != NULL ? rational_to_long_double(self->exact_at + a)
                                                : self->at.value[a];
        place->at[a] = place->from[a];
        if (along->periodic) {
            slong span = 0;
            fmpq_set(self->wrapped + a, exact_parameter(self) + a);
            (void)axis_locate(&span, self->wrapped + a, along, self->ask.side, self->ask.outside,
                              NULL);
            place->at[a] = rational_to_long_double(self->wrapped + a);
        }
    }
}

kn_status truth_scales(true_scales *result, truth *self, bool componentwise, kn_error *error) {
    if (self->spans[0] == NO_SPAN || self->spans[1] == NO_SPAN) {
        *result = (true_scales){self->beyond_knots, 1};
        return KN_OK;
    }
    if (self->weighted != NULL) {
        result->cancellation = 1;
        return weighted_truth_scales(&result->scales, self->weighted, error);
    }
    scale_place place = {.spans = {self->spans[0], self->spans[1]}, .sizes = self->sizes};
    place_parameter(&place, self);
    for (slong c = 0; self->spline->weights != NULL && c < self->width; c++) {
        self->sizes[c] = fabsl(self->numbers[c].value);
    }
    if (self->denominator != NULL) {
        kn_status status = reference_ball(self->balls, NULL, self->denominator,
                                          exact_parameter(self), DBL_MANT_DIG, error);
        if (status != KN_OK) {
            return status;
        }
        arf_get_fmpq(self->wrapped, arb_midref(self->balls));
        place.denominator = fabsl(rational_to_long_double(self->wrapped));
    }
    result->scales = scales_at(&result->cancellation, self->finder, &place, componentwise);
    return KN_OK;
}

kn_status truth_rounding(double *size, truth *self, slong column, kn_error *error) {
    true_scales all;
    TRY(truth_scales(&all, self, false, error));
    *size = fmax((double)(all.scales[column].normwise * unit_roundoff(self->format)), DBL_TRUE_MIN);
    return KN_OK;
}

kn_status truth_tolerance(double *tolerance, truth *self, slong column, kn_error *error) {
    true_scales all;
    TRY(truth_scales(&all, self, false, error));
    double gamma = gamma_bound(truth_roundings(self), unit_roundoff(self->format));
    long double scale = fmaxl(all.scales[column].normwise,
                              unit_weights_scale(self->spline, &self->ask, self->spans, column));
    *tolerance = gamma * all.cancellation >= 0.5L ? (double)INFINITY : (double)(gamma * scale);
    return KN_OK;
}

kn_status truth_digits(text *out, truth *self, slong column, slong digits, kn_error *error) {
    if (self->weighted != NULL) {
        return weighted_truth_digits(out, self->weighted, exact_parameter(self), column, digits,
                                     error);
    }
    text *all = allocate(self->width, sizeof(text));
    kn_status status = reference_print(all, NULL, self->values, exact_parameter(self),
                                       (rounding){.digits = digits}, error);
    text_add(out, text_string(all + column));
    for (slong c = 0; c < self->width; c++) {
        text_free(all + c);
    }
    flint_free(all);
    return status;
}

slong truth_roundings(const truth *self) {
    const kn_spline *spline = self->spline;
    return grade_roundings(spline->axis[0].degree + spline->axis[1].degree,
                           spline->weights != NULL);
}
