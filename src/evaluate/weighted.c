#include "evaluate/weighted.h"

#include "number/memory.h"

/* The balls that come with a binary rounding have so many bits, or lie below 2^NEGLIGIBLE. */
enum { BINARY_BITS = 75, NEGLIGIBLE = -1100 };

/* Each rounding has a ladder of its own. A binary one is kept apart, for the sake of the scales. */
typedef struct {
    true_values *values;
    rounding target;
} ladder;

struct weighted {
    const kn_spline *spline;
    query ask;
    bool areas;
    limits bounds;
    slong width;
    ladder binary;
    ladder other;
    fmpq *exact;
};

static kn_status ladder_for(true_values **values, weighted *self, rounding target,
                            kn_error *error) {
    ladder *kept = rounding_is_set(target) && target.digits == 0 ? &self->binary : &self->other;
    if (kept->values == NULL || kept->target.digits != target.digits ||
        kept->target.format != target.format) {
        true_values_free(kept->values);
        kept->target = target;
        TRY(true_values_new(&kept->values, self->spline, self->areas ? NULL : &self->ask, target,
                            &self->bounds, error));
    }
    *values = kept->values;
    return KN_OK;
}

kn_status weighted_new(weighted **result, const kn_spline *spline, const query *ask,
                       const limits *bounds, kn_error *error) {
    weighted *self = *result = allocate(1, sizeof *self);
    *self = (weighted){.spline = spline,
                       .ask = ask != NULL ? *ask : (query){.basis = false},
                       .areas = ask == NULL,
                       .bounds = bounds != NULL ? *bounds : default_limits};
    true_values *values = NULL;
    TRY(ladder_for(&values, self, (rounding){.format = FORMAT_F64}, error));
    self->width = ask != NULL ? query_width(spline, ask) : 1;
    self->exact = rationals_new(self->width);
    return KN_OK;
}

void weighted_free(weighted *self) {
    if (self != NULL) {
        true_values_free(self->binary.values);
        true_values_free(self->other.values);
        rationals_free(self->exact, self->width);
    }
    flint_free(self);
}

static rounding rounding_for(const results *out) {
    if (out->rationals != NULL || out->texts != NULL) {
        return out->round;
    }
    if (out->bits > BINARY_BITS) {
        return (rounding){.digits = out->bits * 31 / 100}; /* log10(2) < 0.31 */
    }
    return (rounding){.format = out->format == FORMAT_F32 ? FORMAT_F32 : FORMAT_F64};
}

/* `status` is that of the search for the numbers. */
static kn_status take_numbers(const results *out, const known_number *numbers, slong width,
                              kn_status status) {
    if (status != KN_OK && (numbers == NULL || !out->or_ball)) {
        return status;
    }
    for (slong c = 0; c < width; c++) {
        if (numbers[c].is_exact) {
            results_take_exact(out, c, numbers[c].exact);
            continue;
        }
        if (out->texts != NULL) {
            text_add(text_reset(out->texts + c), text_string(&numbers[c].shown));
        }
        if (out->doubles != NULL) {
            out->doubles[c] = numbers[c].rounded;
        }
        if (out->balls != NULL && numbers[c].is_negligible) {
            arb_zero(out->balls + c);
            arb_add_error_2exp_si(out->balls + c, NEGLIGIBLE);
        } else if (out->balls != NULL) {
            arb_set(out->balls + c, numbers[c].ball);
        }
    }
    return KN_OK;
}

kn_status weighted_at(const results *out, weighted *self, const fmpq *at, kn_error *error) {
    true_values *values = NULL;
    TRY(ladder_for(&values, self, rounding_for(out), error));
    const known_number *numbers = NULL;
    kn_status status = true_values_at(&numbers, out->spans, values, at, error);
    return take_numbers(out, numbers, self->width, status);
}

kn_status weighted_exact_at(evaluation *result, weighted *self, const fmpq *at, kn_error *error) {
    result->values = self->exact;
    return weighted_at(&(results){.rationals = self->exact, .spans = result->spans}, self, at,
                       error);
}

kn_status weighted_area(const results *out, weighted *self, int a, slong i, kn_error *error) {
    true_values *values = NULL;
    TRY(ladder_for(&values, self, rounding_for(out), error));
    const known_number *number = NULL;
    kn_status status = true_values_area(&number, values, a, i, error);
    return take_numbers(out, number, 1, status);
}

kn_status weighted_scales(mag_ptr componentwise, mag_ptr normwise, weighted *self,
                          kn_error *error) {
    return true_values_sizes(componentwise, normwise, self->binary.values, error);
}
