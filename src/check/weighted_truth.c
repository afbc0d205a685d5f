#include "check/weighted_truth.h"

#include "number/memory.h"
#include "tchebycheff/true_values.h"

struct weighted_truth {
    const kn_spline *spline;
    query ask;
    number_format format;
    limits bounds;
    slong width;
    true_values *values;
    bool scales_known;
    long double *sizes; /* S for each number, then M */
    error_scales *scales;
};

kn_status weighted_truth_new(weighted_truth **result, const kn_spline *spline, const query *ask,
                             number_format format, const limits *bounds, kn_error *error) {
    *result = NULL;
    true_values *values = NULL;
    rounding target = {.format = format == FORMAT_F32 ? FORMAT_F32 : FORMAT_F64};
    kn_status status = true_values_new(&values, spline, ask, target, bounds, error);
    if (status != KN_OK) {
        return status;
    }
    slong width = query_width(spline, ask);
    *result = allocate(1, sizeof **result);
    **result = (weighted_truth){.spline = spline,
                                .ask = *ask,
                                .format = target.format,
                                .bounds = bounds != NULL ? *bounds : default_limits,
                                .width = width,
                                .values = values,
                                .sizes = allocate(2 * width, sizeof(long double)),
                                .scales = allocate(width, sizeof(error_scales))};
    return KN_OK;
}

void weighted_truth_free(weighted_truth *self) {
    if (self != NULL) {
        true_values_free(self->values);
        flint_free(self->sizes);
        flint_free(self->scales);
        flint_free(self);
    }
}

kn_status weighted_truth_at(arb_ptr balls, double *rounded, slong spans[MAX_AXES],
                            weighted_truth *self, const fmpq *at, kn_error *error) {
    const known_number *numbers = NULL;
    self->scales_known = false;
    kn_status status = true_values_at(&numbers, spans, self->values, at, error);
    for (slong c = 0; status == KN_OK && c < self->width; c++) {
        rounded[c] = numbers[c].rounded;
        arb_set(balls + c, numbers[c].ball);
        if (numbers[c].is_negligible) {
            arb_zero(balls + c);
        }
    }
    return status;
}

kn_status weighted_truth_scales(const error_scales **scales, weighted_truth *self,
                                kn_error *error) {
    *scales = self->scales;
    if (self->scales_known) {
        return KN_OK;
    }
    long double *normwise = self->sizes + self->width;
    kn_status status = true_values_scales(self->sizes, normwise, self->values, error);
    for (slong c = 0; c < self->width; c++) {
        /* A basis value that underflows is then multiplied by a coefficient. */
        long double underflow = smallest_normal(self->format) * (1 + normwise[c]);
        self->scales[c] = (error_scales){self->sizes[c] + underflow, normwise[c] + underflow};
    }
    self->scales_known = status == KN_OK;
    return status;
}

kn_status weighted_truth_digits(text *out, weighted_truth *self, const fmpq *at, slong column,
                                slong digits, kn_error *error) {
    true_values *decimal = NULL;
    const known_number *numbers = NULL;
    kn_status status = true_values_new(&decimal, self->spline, &self->ask,
                                       (rounding){.digits = digits}, &self->bounds, error);
    if (status == KN_OK) {
        status = true_values_at(&numbers, NULL, decimal, at, error);
    }
    if (numbers != NULL) {
        text_add(out, text_string(&numbers[column].shown));
        status = KN_OK;
    }
    true_values_free(decimal);
    return status;
}
