/* Evaluation. Correctly rounded doubles come straight from their source. All
 * else goes through the sampler, as the command does, whose text reads back exactly. */
#include "api/api.h"

#include <knotary/flint.h>

#include "evaluate/sampler.h"
#include "number/memory.h"
#include "number/parse.h"
#include "evaluate/reference.h"
#include "tchebycheff/true_values.h"

/* A sampler, with the spline that it reads and room for a parameter. */
typedef struct {
    settings given;
    const kn_spline *spline;
    kn_spline *owned;
    sampler *values;
    fmpq *at;
    sample last;
} request;

static kn_status request_open(request *self, const kn_spline *spline, settings given, bool basis,
                              kn_error *error) {
    *self = (request){.given = given, .at = rationals_new(MAX_AXES)};
    kn_status status = spline_under(&self->spline, &self->owned, spline,
                                    settings_inputs(&given, FORMAT_WRITTEN), error);
    return status != KN_OK
               ? status
               : sampler_new(&self->values, self->spline, &self->given, basis, false, error);
}

static kn_status request_close(request *self, kn_status status) {
    sampler_free(self->values);
    spline_free(self->owned);
    rationals_free(self->at, MAX_AXES);
    return status;
}

/* At self->at. */
static kn_status request_sample(request *self, kn_error *error) {
    for (int a = 0; a < self->spline->axes; a++) {
        if (!round_rational(self->at + a, settings_inputs(&self->given, FORMAT_WRITTEN))) {
            return FAIL(error, KN_INVALID, "the parameter overflows the format of the inputs");
        }
    }
    return sampler_at(&self->last, self->values, self->at, NULL, error);
}

/* Settings under which every value is a double or a float. */
static kn_status binary_settings(settings *given, const kn_options *options, kn_error *error) {
    *given = settings_of(options);
    if (given->round.digits > 0 || given->ar.kind == ARITH_MPFR) {
        return FAIL(error, KN_INVALID, "a double cannot hold that result; ask for it as text");
    }
    if (!arith_is_floating(&given->ar) && !rounding_is_set(given->round)) {
        given->round.format = FORMAT_F64;
    }
    return KN_OK;
}

static kn_status sample_doubles(double *values, request *self, const double *at, kn_error *error) {
    for (int a = 0; a < self->spline->axes; a++) {
        if (!isfinite(at[a])) {
            return FAIL(error, KN_INVALID, "the parameter is NaN or infinite");
        }
        rational_from_double(self->at + a, at[a]);
    }
    kn_status status = request_sample(self, error);
    bool single = self->given.round.format == FORMAT_F32 || self->given.ar.kind == ARITH_F32;
    for (slong c = 0; status == KN_OK && c < self->last.count; c++) {
        const char *shown = text_string(self->last.values + c);
        values[c] = single ? (double)strtof(shown, NULL) : strtod(shown, NULL);
    }
    return status;
}

static kn_status round_quickly(double *values, slong *failed, const kn_spline *spline,
                               const double *at, slong count, const settings *given,
                               kn_error *error) {
    query ask;
    kn_spline *owned = NULL;
    reference *source = NULL;
    kn_status status = settings_query(&ask, given, spline, false, error);
    if (status == KN_OK) {
        status =
            spline_under(&spline, &owned, spline, settings_inputs(given, FORMAT_WRITTEN), error);
    }
    number_format format = given->round.format;
    if (status == KN_OK && spline_has_weight_functions(spline)) {
        status = tchebycheff_round(values, failed, spline, &ask, at, count, format, &given->bounds,
                                   error);
    } else if (status == KN_OK) {
        status = reference_new(&source, spline, &ask, &given->bounds, error);
        status = status == KN_OK ? reference_round(values, failed, source, at, count, format, error)
                                 : status;
    }
    reference_free(source);
    spline_free(owned);
    return status;
}

static kn_status eval_doubles(double *values, const kn_spline *spline, const double *at,
                              slong count, const kn_options *options, kn_error *error) {
    settings given;
    slong failed = -1;
    kn_status status = binary_settings(&given, options, error);
    if (status != KN_OK) {
        return status;
    }
    if (given.ar.kind == ARITH_EXACT && given.method == NULL && given.inputs != FORMAT_F32) {
        status = round_quickly(values, &failed, spline, at, count, &given, error);
    } else {
        request self;
        status = request_open(&self, spline, given, false, error);
        while (status == KN_OK && ++failed < count) {
            status = sample_doubles(values + failed * spline->dimension, &self,
                                    at + failed * spline->axes, error);
        }
        status = request_close(&self, status);
    }
    return status != KN_OK && failed >= 0 ? FAIL_AT(error, status, "parameter %ld", failed)
                                          : status;
}

kn_status kn_eval(double *values, const kn_spline *spline, const double *at, size_t count,
                  const kn_options *options, kn_error *error) {
    ambient saved;
    return GUARDED(&saved, eval_doubles(values, spline, at, (slong)count, options, error));
}

static kn_status basis_doubles(double *values, size_t *points, size_t *alive,
                               const kn_spline *spline, const double *at, const kn_options *options,
                               kn_error *error) {
    settings given;
    *alive = 0;
    kn_status status = binary_settings(&given, options, error);
    if (status != KN_OK) {
        return status;
    }
    request self;
    status = request_open(&self, spline, given, true, error);
    status = status == KN_OK ? sample_doubles(values, &self, at, error) : status;
    for (slong c = 0; status == KN_OK && c < self.last.count; c++) {
        points[(*alive)++] = (size_t)self.last.points[c];
    }
    return request_close(&self, status);
}

kn_status kn_basis(double *values, size_t *points, size_t *alive, const kn_spline *spline,
                   const double *at, const kn_options *options, kn_error *error) {
    ambient saved;
    return GUARDED(&saved, basis_doubles(values, points, alive, spline, at, options, error));
}

static kn_status sample_text(char **shown, const kn_spline *spline, const char *at, bool basis,
                             const kn_options *options, kn_error *error) {
    request self;
    text out = {0};
    kn_status status = request_open(&self, spline, settings_of(options), basis, error);
    if (status == KN_OK) {
        status = parse_parameter(self.at, spline->axes, at, strlen(at), FORMAT_WRITTEN,
                                 &self.given.bounds, error);
    }
    status = status == KN_OK ? request_sample(&self, error) : status;
    for (slong c = 0; status == KN_OK && c < self.last.count; c++) {
        const char *value = text_string(self.last.values + c);
        if (basis) {
            text_printf(&out, "%ld,%s\n", self.last.points[c], value);
        } else {
            text_printf(&out, "%s%s", c > 0 ? "," : "", value);
        }
    }
    *shown = status == KN_OK ? string_copy(text_string(&out)) : NULL;
    text_free(&out);
    return request_close(&self, status);
}

kn_status kn_eval_text(char **coordinates, const kn_spline *spline, const char *at,
                       const kn_options *options, kn_error *error) {
    ambient saved;
    return GUARDED(&saved, sample_text(coordinates, spline, at, false, options, error));
}

kn_status kn_basis_text(char **lines, const kn_spline *spline, const char *at,
                        const kn_options *options, kn_error *error) {
    ambient saved;
    return GUARDED(&saved, sample_text(lines, spline, at, true, options, error));
}

/* Into rationals or balls, as `ar` says. */
static kn_status eval_typed(void *value, const kn_spline *spline, const fmpq *at, arith ar,
                            const kn_options *options, kn_error *error) {
    settings given = settings_of(options);
    given.ar = ar;
    given.arith_given = true;
    given.round = (rounding){0};
    given.method = NULL;
    kn_status status = settings_check(&given, error);
    if (status != KN_OK) {
        return status;
    }
    request self;
    status = request_open(&self, spline, given, false, error);
    for (int a = 0; a < spline->axes; a++) {
        fmpq_set(self.at + a, at + a);
    }
    status = status == KN_OK ? request_sample(&self, error) : status;
    for (slong c = 0; status == KN_OK && c < self.last.count; c++) {
        const text *shown = self.last.values + c;
        if (ar.kind == ARITH_EXACT) {
            status = parse_number((fmpq *)value + c, shown->data, (size_t)shown->length, &no_limits,
                                  error);
        } else if (arb_set_str((arb_ptr)value + c, shown->data, ar.bits + FLINT_BITS) != 0) {
            arb_indeterminate((arb_ptr)value + c);
        }
    }
    return request_close(&self, status);
}

kn_status kn_eval_fmpq(fmpq *value, const kn_spline *spline, const fmpq *at,
                       const kn_options *options, kn_error *error) {
    ambient saved;
    return GUARDED(&saved,
                   eval_typed(value, spline, at, (arith){.kind = ARITH_EXACT}, options, error));
}

kn_status kn_eval_arb(arb_ptr value, const kn_spline *spline, const fmpq *at, slong precision,
                      const kn_options *options, kn_error *error) {
    ambient saved;
    arith ar = {.kind = ARITH_BALL, .bits = FLINT_MAX(precision, 2)};
    return GUARDED(&saved, eval_typed(value, spline, at, ar, options, error));
}

/* False if the ball's ends round differently. */
static bool round_ball_to_mpfr(mpfr_t result, const arb_t ball) {
    if (!arb_is_finite(ball)) {
        return false;
    }
    fmpq *ends = rationals_new(2);
    ball_ends(ends, ends + 1, ball);
    round_rational_to_bits(ends, mpfr_get_prec(result));
    round_rational_to_bits(ends + 1, mpfr_get_prec(result));
    bool alike = fmpq_equal(ends, ends + 1) != 0;
    fmpq_get_mpfr(result, ends, MPFR_RNDN);
    rationals_free(ends, 2);
    return alike;
}

static kn_status eval_mpfr(mpfr_t *value, const kn_spline *spline, const fmpq *at,
                           const kn_options *options, kn_error *error) {
    slong dimension = spline->dimension;
    arith ar = {.kind = ARITH_BALL};
    for (slong c = 0; c < dimension; c++) {
        ar.bits = FLINT_MAX(ar.bits, 2 * mpfr_get_prec(value[c]) + 128);
    }
    arb_ptr balls = values_new(dimension, &ar);
    bool decided = eval_typed(balls, spline, at, ar, options, NULL) == KN_OK;
    for (slong c = 0; decided && c < dimension; c++) {
        decided = round_ball_to_mpfr(value[c], balls + c);
    }
    values_free(balls, dimension, &ar);
    if (decided) {
        return KN_OK;
    }
    fmpq *exact = rationals_new(dimension);
    kn_status status = eval_typed(exact, spline, at, (arith){.kind = ARITH_EXACT}, options, error);
    for (slong c = 0; status == KN_OK && c < dimension; c++) {
        fmpq_get_mpfr(value[c], exact + c, MPFR_RNDN);
    }
    rationals_free(exact, dimension);
    return status;
}

kn_status kn_eval_mpfr(mpfr_t *value, const kn_spline *spline, const fmpq *at,
                       const kn_options *options, kn_error *error) {
    ambient saved;
    return GUARDED(&saved, eval_mpfr(value, spline, at, options, error));
}
