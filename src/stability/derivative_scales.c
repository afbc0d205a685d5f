#include "stability/derivative_scales.h"

static kn_status read_sizes(derivative_sizes *sizes, truth *source, const parameter *at, slong c,
                            kn_error *error) {
    true_value there;
    TRY(truth_at(&there, source, at, error));
    TRY(truth_scale(&sizes->componentwise, source, SCALE_COMPONENTWISE, c, error));
    return truth_scale(&sizes->normwise, source, SCALE_NORMWISE, c, error);
}

kn_status derivative_sizes_at(derivative_sizes *sizes, derivative_scales *self,
                              const kn_spline *seen, const study_setting *where, const fmpq *at,
                              slong c, kn_error *error) {
    const query ask = plan_query(where->plan);
    const limits *bounds = where->plan->bounds;
    number_format format = arith_format(&where->ar);
    if (self->plain == NULL) {
        TRY(truth_new(&self->plain, seen, &ask, FORMAT_F64, bounds, error));
        TRY(format_is_narrow(format) ? truth_new(&self->graded, seen, &ask, format, bounds, error)
                                     : KN_OK);
    }
    parameter x = {.exact = where->ar.kind == ARITH_MPFR ? at : NULL};
    for (int a = 0; a < seen->axes; a++) {
        x.value[a] = round_binary(at + a, FORMAT_F64);
    }
    TRY(read_sizes(sizes, self->plain, &x, c, error));
    sizes->terms = sizes->componentwise;
    if (self->graded == NULL) {
        return KN_OK;
    }
    /* Where the format's rounding can wipe out a denominator, its scales are infinite, and would
     * make every error 0. Those of doubles are then the first-order ones. */
    derivative_sizes own = *sizes;
    TRY(read_sizes(&own, self->graded, &x, c, error));
    sizes->componentwise =
        isfinite(own.componentwise.part) ? own.componentwise : sizes->componentwise;
    sizes->normwise = isfinite(own.normwise.part) ? own.normwise : sizes->normwise;
    return KN_OK;
}

void derivative_scales_clear(derivative_scales *self) {
    truth_free(self->plain);
    truth_free(self->graded);
}
