/* Evaluation: each function turns its options into an evaluator, and calls that. */
#include "api/api.h"

#include <knotary/flint.h>

#include "evaluate/evaluator.h"
#include "number/memory.h"
#include "number/parse.h"

struct kn_sampler {
    settings given; /* what it borrows is not used */
    const kn_spline *spline;
    kn_spline *owned;
    evaluator *sources[2]; /* of values and of the basis, each made when it is first needed */
    fmpq *at;              /* room for one parameter */
};

static kn_status sampler_close(kn_sampler *self, kn_status status) {
    evaluator_free(self->sources[0]);
    evaluator_free(self->sources[1]);
    spline_free(self->owned);
    rationals_free(self->at, MAX_AXES);
    return status;
}

static kn_status prepare(kn_sampler *self, bool basis, kn_error *error) {
    return self->sources[basis] != NULL ? KN_OK
                                        : evaluator_as_set(self->sources + basis, self->spline,
                                                           &self->given, basis, false, error);
}

static number_format inputs_of(const kn_sampler *self) {
    return settings_inputs(&self->given, FORMAT_WRITTEN);
}

/* Close it either way. */
static kn_status sampler_open(kn_sampler *self, const kn_spline *spline, settings given,
                              kn_error *error) {
    *self = (kn_sampler){.given = given, .spline = spline, .at = rationals_new(MAX_AXES)};
    TRY(require_pointer(spline, "the spline", error));
    if (spline->doubles != NULL && !format_is_narrow(inputs_of(self))) {
        return KN_OK;
    }
    return spline_under(&self->spline, &self->owned, spline, inputs_of(self), error);
}

static kn_status open_for_doubles(kn_sampler *self, const kn_spline *spline,
                                  const kn_options *options, kn_error *error) {
    TRY(sampler_open(self, spline, settings_of(options), error));
    if (self->given.round.digits > 0 || self->given.ar.kind == ARITH_MPFR) {
        return FAIL(error, KN_INVALID, "a double cannot hold that result; ask for it as text");
    }
    return KN_OK;
}

static kn_status fail_at_overflow(kn_error *error) {
    return FAIL(error, KN_INVALID, "the parameter overflows the format of the inputs");
}

/* At self->at. */
static kn_status sample_exactly(results *out, kn_sampler *self, bool basis, kn_error *error) {
    TRY(prepare(self, basis, error));
    for (int a = 0; a < self->spline->axes; a++) {
        if (!round_rational(self->at + a, inputs_of(self))) {
            return fail_at_overflow(error);
        }
    }
    return evaluate(out, self->sources[basis], (parameters){1, .exact = self->at}, error);
}

enum { CHUNK = 1024 }; /* parameters that are rounded, or whose spans are held, at a time */

static kn_status sample_chunk(results *out, kn_sampler *self, bool basis, parameters at,
                              kn_error *error) {
    double rounded[CHUNK * MAX_AXES];
    if (format_is_narrow(inputs_of(self))) {
        for (slong i = 0; i < at.count * self->spline->axes; i++) {
            rounded[i] = round_double(at.doubles[i], inputs_of(self));
            if (isfinite(at.doubles[i]) && !isfinite(rounded[i])) {
                out->done = i / self->spline->axes;
                return fail_at_overflow(error);
            }
        }
        at.doubles = rounded;
    }
    return evaluate(out, self->sources[basis], at, error);
}

/* Puts each basis in the order of its points, and fills it up with zeros. Returns how many of the
 * last one's functions are alive. */
static slong list_bases(double *values, size_t *points, const slong *spans, slong count,
                        const kn_spline *spline) {
    slong width = query_width(spline, &(query){.basis = true});
    slong *columns = allocate(2 * width, sizeof(slong));
    slong *sorted = columns + width;
    double *unsorted = allocate(width, sizeof(double));
    slong alive = 0;
    bool as_given = false;
    for (slong n = 0; n < count; n++, values += width, points += width, spans += MAX_AXES) {
        if (n == 0 || memcmp(spans, spans - MAX_AXES, MAX_AXES * sizeof *spans) != 0) {
            alive = basis_in_order(columns, sorted, spline, spans);
            as_given = alive == width;
            for (slong c = 0; c < width; c++) {
                as_given &= columns[c] == c;
                sorted[c] = c < alive ? sorted[c] : c > 0 ? sorted[c - 1] : 0;
            }
        }
        for (slong c = 0; c < width; c++) {
            points[c] = (size_t)sorted[c];
            unsorted[c] = values[c];
        }
        for (slong c = 0; !as_given && c < width; c++) {
            values[c] = c < alive ? unsorted[columns[c]] : 0;
        }
    }
    flint_free(columns);
    flint_free(unsorted);
    return alive;
}

/* The caller's arrays. `alive` is NULL unless they are for a basis. */
typedef struct {
    double *values;
    size_t *points;
    size_t *alive;
    const double *at;
    size_t count;
} double_request;

static kn_status sample_doubles(kn_sampler *self, double_request wanted, kn_error *error) {
    bool basis = wanted.alive != NULL;
    TRY(require_pointer(self, "the sampler", error));
    TRY(prepare(self, basis, error));
    slong axes = self->spline->axes;
    slong width = query_width(self->spline, &(query){.basis = basis});
    if (wanted.count > PTRDIFF_MAX / sizeof(double) / (size_t)FLINT_MAX(width, axes)) {
        return FAIL(error, KN_INVALID, "no array can hold %zu parameters", wanted.count);
    }
    slong count = (slong)wanted.count;
    slong chunk = basis || format_is_narrow(inputs_of(self)) ? CHUNK : count;
    for (slong first = 0; first < count; first += chunk) {
        TRY(require_pointer(wanted.at, "the array of parameters", error));
        TRY(require_pointer(wanted.values, "the array for the values", error));
        TRY(basis ? require_pointer(wanted.points, "the array for the points", error) : KN_OK);
        slong spans[CHUNK * MAX_AXES];
        parameters at = {FLINT_MIN(chunk, count - first), .doubles = wanted.at + first * axes};
        results out = {.doubles = wanted.values + first * width,
                       .format = self->given.round.format,
                       .spans = basis ? spans : NULL};
        TRY_AT(sample_chunk(&out, self, basis, at, error), error, "parameter %ld",
               first + out.done);
        if (basis) {
            *wanted.alive = (size_t)list_bases(out.doubles, wanted.points + first * width, spans,
                                               at.count, self->spline);
        }
    }
    return KN_OK;
}

static kn_status sample_once(kn_sampler *self, const kn_spline *spline, double_request wanted,
                             const kn_options *options, kn_error *error) {
    TRY(open_for_doubles(self, spline, options, error));
    return sample_doubles(self, wanted, error);
}

/* Makes a call that opens the sampler `self`, and closes that. */
#define WITH_SAMPLER(saved, self, call) GUARDED(saved, sampler_close(self, call))

kn_status kn_eval(double *values, const kn_spline *spline, const double *at, size_t count,
                  const kn_options *options, kn_error *error) {
    ambient saved;
    kn_sampler self;
    double_request wanted = {values, NULL, NULL, at, count};
    return WITH_SAMPLER(&saved, &self, sample_once(&self, spline, wanted, options, error));
}

kn_status kn_basis(double *values, size_t *points, size_t *alive, const kn_spline *spline,
                   const double *at, const kn_options *options, kn_error *error) {
    TRY(require_pointer(alive, "the place for the count", error));
    *alive = 0;
    ambient saved;
    kn_sampler self;
    double_request wanted = {values, points, alive, at, 1};
    return WITH_SAMPLER(&saved, &self, sample_once(&self, spline, wanted, options, error));
}

static kn_status start_sampler(kn_sampler *self, const kn_spline *spline, const kn_options *options,
                               kn_error *error) {
    TRY(open_for_doubles(self, spline, options, error));
    return prepare(self, spline->dimension == 0, error);
}

kn_status kn_sampler_new(kn_sampler **sampler, const kn_spline *spline, const kn_options *options,
                         kn_error *error) {
    TRY(require_pointer(sampler, "the place for the sampler", error));
    ambient saved;
    *sampler = allocate(1, sizeof **sampler);
    kn_status status = GUARDED(&saved, start_sampler(*sampler, spline, options, error));
    if (status != KN_OK) {
        kn_sampler_free(*sampler);
        *sampler = NULL;
    }
    return status;
}

kn_status kn_sampler_eval(double *values, kn_sampler *sampler, const double *at, size_t count,
                          kn_error *error) {
    ambient saved;
    double_request wanted = {values, NULL, NULL, at, count};
    return GUARDED(&saved, sample_doubles(sampler, wanted, error));
}

kn_status kn_sampler_basis(double *values, size_t *points, kn_sampler *sampler, const double *at,
                           size_t count, kn_error *error) {
    ambient saved;
    size_t alive = 0;
    double_request wanted = {values, points, &alive, at, count};
    return GUARDED(&saved, sample_doubles(sampler, wanted, error));
}

void kn_sampler_free(kn_sampler *sampler) {
    if (sampler != NULL) {
        (void)sampler_close(sampler, KN_OK);
    }
    flint_free(sampler);
}

static char *join_numbers(const text *numbers, const kn_spline *spline, const slong *spans,
                          bool basis) {
    slong width = query_width(spline, &(query){.basis = basis});
    slong *columns = allocate(2 * width, sizeof(slong));
    slong count = basis ? basis_in_order(columns, columns + width, spline, spans) : width;
    text out = {0};
    for (slong c = 0; c < count; c++) {
        if (basis) {
            text_printf(&out, "%ld,%s\n", columns[width + c], text_string(numbers + columns[c]));
        } else {
            text_printf(&out, "%s%s", c > 0 ? "," : "", text_string(numbers + c));
        }
    }
    char *joined = string_copy(text_string(&out));
    text_free(&out);
    flint_free(columns);
    return joined;
}

static kn_status sample_text(char **shown, kn_sampler *self, const kn_spline *spline,
                             const char *at, bool basis, const kn_options *options,
                             kn_error *error) {
    if (shown != NULL) {
        *shown = NULL;
    }
    TRY(sampler_open(self, spline, settings_of(options), error));
    TRY(require_pointer(shown, "the place for the text", error));
    TRY(require_pointer(at, "the parameter", error));
    TRY(prepare(self, basis, error));
    TRY(parse_parameter(self->at, spline->axes, at, strlen(at), FORMAT_WRITTEN, &self->given.bounds,
                        error));
    slong width = query_width(spline, &(query){.basis = basis});
    slong spans[MAX_AXES];
    results out = {.texts = allocate(width, sizeof(text)),
                   .round = rounding_as_set(self->spline, &self->given),
                   .or_ball = !rounding_is_set(self->given.round),
                   .spans = spans};
    kn_status status = sample_exactly(&out, self, basis, error);
    *shown = status == KN_OK ? join_numbers(out.texts, spline, spans, basis) : NULL;
    texts_free(out.texts, width);
    return status;
}

kn_status kn_eval_text(char **coordinates, const kn_spline *spline, const char *at,
                       const kn_options *options, kn_error *error) {
    ambient saved;
    kn_sampler self;
    return WITH_SAMPLER(&saved, &self,
                        sample_text(coordinates, &self, spline, at, false, options, error));
}

kn_status kn_basis_text(char **lines, const kn_spline *spline, const char *at,
                        const kn_options *options, kn_error *error) {
    ambient saved;
    kn_sampler self;
    return WITH_SAMPLER(&saved, &self, sample_text(lines, &self, spline, at, true, options, error));
}

/* Into rationals or balls, as `ar` says. */
static kn_status sample_typed(void *value, kn_sampler *self, const kn_spline *spline,
                              const fmpq *at, arith ar, const kn_options *options,
                              kn_error *error) {
    settings given = settings_of(options);
    given.ar = ar;
    given.round = (rounding){0};
    given.method = NULL;
    TRY(sampler_open(self, spline, given, error));
    TRY(require_pointer(value, "the array for the value", error));
    TRY(require_pointer(at, "the parameter", error));
    TRY(settings_check(&given, error));
    for (int a = 0; a < spline->axes; a++) {
        fmpq_set(self->at + a, at + a);
    }
    results out = {.rationals = ar.kind == ARITH_EXACT ? value : NULL,
                   .balls = ar.kind == ARITH_BALL ? value : NULL};
    return sample_exactly(&out, self, false, error);
}

kn_status kn_eval_fmpq(fmpq *value, const kn_spline *spline, const fmpq *at,
                       const kn_options *options, kn_error *error) {
    ambient saved;
    kn_sampler self;
    arith ar = {.kind = ARITH_EXACT};
    return WITH_SAMPLER(&saved, &self, sample_typed(value, &self, spline, at, ar, options, error));
}

kn_status kn_eval_arb(arb_ptr value, const kn_spline *spline, const fmpq *at, slong precision,
                      const kn_options *options, kn_error *error) {
    ambient saved;
    kn_sampler self;
    arith ar = {.kind = ARITH_BALL, .bits = FLINT_MAX(precision, 2)};
    return WITH_SAMPLER(&saved, &self, sample_typed(value, &self, spline, at, ar, options, error));
}

/* False if the ball's ends round differently. */
static bool round_ball_to_mpfr(mpfr_t result, const arb_t ball) {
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
    TRY(require_pointer(spline, "the spline", error));
    TRY(require_pointer(value, "the array for the value", error));
    slong dimension = spline->dimension;
    slong bits = 0;
    for (slong c = 0; c < dimension; c++) {
        bits = FLINT_MAX(bits, 2 * FLINT_MIN(mpfr_get_prec(value[c]), WORD_MAX / 4) + 128);
    }
    arb_ptr balls = allocate(dimension, sizeof *balls); /* zeroed memory is an initialised ball */
    bool decided = kn_eval_arb(balls, spline, at, bits, options, NULL) == KN_OK;
    for (slong c = 0; decided && c < dimension; c++) {
        decided = round_ball_to_mpfr(value[c], balls + c);
    }
    _arb_vec_clear(balls, dimension);
    if (decided) {
        return KN_OK;
    }
    fmpq *exact = rationals_new(dimension);
    kn_status status = kn_eval_fmpq(exact, spline, at, options, error);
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
