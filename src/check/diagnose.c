#include "check/diagnose.h"

#include "number/memory.h"
#include "number/wide.h"

/* A fault must account for nearly all of the error, */
#define MUCH_CLOSER 0.125
/* and may leave more than a sound program's error if it accounts for this much. */
#define FAR_CLOSER 1e-5
/* The chance of a coincidence that is too small to be believed. */
#define UNLIKELY 1e-3
/* The part of a parameter's last place that an error must need, for that to be its likely cause. */
#define GOOD_PART 0.1
/* How far start + i * step may be from the decimal that it is meant to be. */
#define FEW_ULPS 2
/* Half the range of some samples, times this, covers an extremum between them. */
#define BETWEEN_SAMPLES 1.5

enum { MOST_STEPS = 16 };

/* A fault is named only if it fits at least as many rows of one look as nothing does. So one that
 * has fitted none of PATIENCE such rows in turn is tried on every PROBED-th only, until it fits
 * again. */
enum { PATIENCE = 2048, PROBED = 251 };

/* The rows of one look, so far. */
typedef struct {
    slong rows;
    cause_set recent; /* what has fitted since the last multiple of PATIENCE */
    cause_set resting;
} history;

/* A prediction, as far as it ranges among the parameters that may have been meant. */
typedef struct {
    double least, most;
    double allowed;
} range;

struct diagnostician {
    const judge *sound;
    table_traits traits;
    printed_precision one_format; /* if parameters and results were printed alike */
    pass_mark required;
    knot_line lines[MAX_AXES];
    suspects *suspects;
    slong width;
    prediction *truth; /* `width` of each of these */
    prediction *sample;
    range *expected;
    cause_set *left;  /* for each suspect, the faults of it and of those after it */
    history looks[3]; /* zeros, wrong rows, and others */

    /* The row in hand. */
    const result_row *row;
    slong failing; /* its worst coordinate */
    double chance; /* that a result which is wrong at random fits as well as the last fit did */
};

static cause fault_of(const diagnostician *self, int suspect) {
    cause fault = suspect_cause(suspect);
    return fault == CAUSE_LEFT_LIMIT && self->sound->ask.side == SIDE_LEFT ? CAUSE_RIGHT_LIMIT
                                                                           : fault;
}

diagnostician *diagnostician_new(const judge *sound, const table_traits *traits, pass_mark required,
                                 const limits *bounds) {
    diagnostician *self = allocate(1, sizeof *self);
    slong width = judge_row_width(sound);
    *self = (diagnostician){.sound = sound,
                            .traits = *traits,
                            .one_format = traits->parameters,
                            .required = required,
                            .suspects = suspects_new(sound, self->lines, bounds),
                            .width = width,
                            .truth = allocate(2 * width, sizeof(prediction)),
                            .expected = allocate(width, sizeof(range))};
    self->sample = self->truth + width;
    self->left = allocate(suspect_count + 1, sizeof(cause_set));
    for (int suspect = suspect_count - 1; suspect >= 0; suspect--) {
        self->left[suspect] = self->left[suspect + 1] | CAUSE_BIT(fault_of(self, suspect));
    }
    printed_precision_add(&self->one_format, &traits->results);
    for (int a = 0; a < sound->spline->axes; a++) {
        knot_line_init(self->lines + a, sound->spline->axis + a);
    }
    return self;
}

void diagnostician_free(diagnostician *self) {
    if (self == NULL) {
        return;
    }
    for (int a = 0; a < MAX_AXES; a++) {
        knot_line_clear(self->lines + a);
    }
    suspects_free(self->suspects);
    flint_free(self->truth);
    flint_free(self->expected);
    flint_free(self->left);
    flint_free(self);
}

static double ulp_of(double x, number_format format) {
    return wide_double(wide_ulp(wide_of(x), format));
}

static void expect(diagnostician *self, const prediction *also, bool first) {
    for (slong c = 0; c < self->width; c++) {
        range *so_far = self->expected + c;
        *so_far =
            first ? (range){also[c].value, also[c].value, also[c].allowed}
                  : (range){fmin(so_far->least, also[c].value), fmax(so_far->most, also[c].value),
                            fmax(so_far->allowed, also[c].allowed)};
    }
}

/* What a program that meets the pass mark may be off by. */
static double allowed_error(const diagnostician *self, double value, double sound) {
    double ulp = ulp_of(value, self->sound->format);
    if (self->required.by_ulps) {
        return self->required.max_ulp * ulp;
    }
    return self->required.lowest == GRADE_ROUNDED ? ulp / 2 : sound;
}

/* Whether self->expected is the row, if its results were printed so. */
static bool matches(diagnostician *self, cause fault, const printed_precision *printed) {
    number_format format = self->sound->format;
    double u = unit_roundoff(format);
    self->chance = 1;
    for (slong c = 0; c < self->width; c++) {
        double result = self->row->results[c];
        double value = self->expected[c].least / 2 + self->expected[c].most / 2;
        double spread = self->expected[c].most / 2 - self->expected[c].least / 2;
        double sound = self->expected[c].allowed;
        double ulp = ulp_of(result, format);
        double printing = printed_error(printed, result, format) + BETWEEN_SAMPLES * spread;
        double residual = fabs(result - value);
        double error = fabs(result - self->truth[c].value);
        double blur = fmax(residual, fmax(printing, ulp));
        bool worst = c == self->failing;
        bool fits = false;
        if (fault == CAUSE_PRINTED_DIGITS) {
            /* Printing that is finer than the pass mark's own rounding is not to blame. */
            fits = residual <= printing + allowed_error(self, value, sound) &&
                   (printing > ulp / 2 || value != self->truth[c].value || !worst);
        } else if (fault == CAUSE_SINGLE_PRECISION && !self->traits.beyond_single) {
            /* Floats may lose every digit, but so may any fault: only digits kept are evidence. */
            fits = residual <= printing + sound * (unit_roundoff(FORMAT_F32) / u) + (double)FLT_MIN;
            bool kept = error > self->truth[c].allowed && residual < UNLIKELY * fabs(value);
            self->chance *= worst && kept ? UNLIKELY : 1;
        } else {
            fits = residual <= printing + sound ||
                   (residual <= sound / sqrt(u) / (double)truth_roundings(self->sound->source) &&
                    residual <= FAR_CLOSER * error);
            /* The next span may have far larger coefficients, and so a larger `sound`. */
            bool differs =
                error > sound || (fault == CAUSE_SNAPPED_TO_KNOT && residual <= FAR_CLOSER * error);
            fits = fits && (!worst || (residual <= MUCH_CLOSER * error + spread && differs));
            bool placed = result != 0 || (CAUSE_BIT(fault) & AT_PLACES) != 0;
            self->chance *= differs && placed && blur < error ? blur / error : 1;
        }
        if (!fits) {
            return false;
        }
    }
    return true;
}

/* Samples one choice of a stretch on each axis. False if the suspect applies nowhere on it. */
static bool expect_on(diagnostician *self, int suspect, const stretches *meant, slong choice) {
    const struct stretch *box[MAX_AXES];
    int axes = self->sound->spline->axes;
    slong samples = 1;
    for (int a = 0; a < axes; choice /= meant[a++].count) {
        box[a] = meant[a].part + choice % meant[a].count;
        samples *= box[a]->steps + 1;
    }
    bool applies = false;
    for (slong n = 0; n < samples; n++) {
        parameter at = {.exact = NULL};
        for (slong a = 0, rest = n; a < axes; rest /= box[a++]->steps + 1) {
            slong step = rest % (box[a]->steps + 1);
            double part = (double)step / (double)FLINT_MAX(box[a]->steps, 1);
            at.value[a] = fmin(box[a]->from + (box[a]->to - box[a]->from) * part, box[a]->to);
        }
        if (suspect_predict(self->sample, self->suspects, suspect, self->row, &at)) {
            expect(self, self->sample, !applies);
            applies = true;
        }
    }
    return applies;
}

/* How far a parameter may be from the one meant: a part of what its printing allows, and no more
 * than so many ulps. */
typedef struct {
    const printed_precision *parameters, *results;
    double part, most_ulps;
} leeway;

/* Whether the suspect gives the row at some parameter that may have been meant. Each smooth stretch
 * is tried apart, since no parameter gives a value from inside a jump. */
static bool matches_nearby(diagnostician *self, int suspect, leeway allowed) {
    const judge *by = self->sound;
    number_format source = self->traits.parameters_beyond_single ? FORMAT_F64 : by->format;
    stretches meant[MAX_AXES];
    slong choices = 1;
    bool uncertain = false;
    for (int a = 0; a < by->spline->axes; a++) {
        double x = self->row->at.value[a];
        double reach = printed_error(allowed.parameters, x, source);
        /* A program in floats may print the double that it rounded its parameter from. Nine digits
         * are then too few, and the float that they round to may be the next one. */
        reach += reach > 0 && format_is_narrow(by->format) ? ulp_of(x, by->format) : 0;
        double ulp = ulp_of(fmax(fabs(x), fabs(self->lines[a].start)), by->format);
        reach = fmin(reach * allowed.part, allowed.most_ulps * ulp);
        slong steps = suspect == 0 ? MOST_STEPS >> (by->spline->axes - 1) : 2;
        if (!stretches_near(meant + a, self->lines + a, by->ask.outside, x, reach, steps)) {
            return suspect == 0; /* such a parameter says too little to check anything */
        }
        uncertain = uncertain || reach > 0;
        choices *= meant[a].count;
    }
    for (slong choice = 0; uncertain && choice < choices; choice++) {
        if (expect_on(self, suspect, meant, choice) &&
            matches(self, suspect_cause(suspect), allowed.results)) {
            return true;
        }
    }
    return false;
}

/* Parameters that all end before the results do, as 2.5 does, were not rounded with them. */
static bool may_be_rounded_alike(const table_traits *traits) {
    const printed_precision *x = &traits->parameters;
    return x->digits >= TELLING_DIGITS ||
           (x->digits >= FEWEST_DIGITS && (x->digits == traits->results.digits ||
                                           x->most_decimals == traits->results.most_decimals));
}

/* What printing has to excuse for a suspect to fit. */
typedef enum { EXCUSE_NOTHING, EXCUSE_RESULTS, EXCUSE_PARAMETERS_TOO, NO_FIT } excuse;

static excuse closest_fit(diagnostician *self, int suspect, const printed_precision *results) {
    cause fault = suspect_cause(suspect);
    if ((fault == CAUSE_SINGLE_PRECISION && format_is_narrow(self->sound->format)) ||
        !suspect_predict(self->sample, self->suspects, suspect, self->row, &self->row->at)) {
        return NO_FIT;
    }
    expect(self, self->sample, true);
    if (matches(self, fault, &(printed_precision){0})) {
        return EXCUSE_NOTHING;
    }
    if (matches(self, fault, results)) {
        return EXCUSE_RESULTS;
    }
    double result = self->row->results[self->failing];
    bool promising = suspect == 0
                         ? may_be_rounded_alike(&self->traits)
                         : fault == CAUSE_SINGLE_PRECISION ||
                               fabs(result - self->sample[self->failing].value) <=
                                   MUCH_CLOSER * fabs(result - self->truth[self->failing].value);
    return promising &&
                   matches_nearby(self, suspect, (leeway){&self->one_format, results, 1, INFINITY})
               ? EXCUSE_PARAMETERS_TOO
               : NO_FIT;
}

static cause_set coarse_parameter(diagnostician *self) {
    const printed_precision *parameters = &self->traits.parameters;
    const printed_precision *results = &self->traits.results;
    if (parameters->count == 0 ||
        !matches_nearby(self, 0, (leeway){parameters, results, 1, INFINITY})) {
        return 0;
    }
    bool needed = !matches_nearby(self, 0, (leeway){parameters, results, GOOD_PART, INFINITY});
    bool nearly_exact = matches_nearby(self, 0, (leeway){parameters, results, 1, FEW_ULPS});
    bool binary = true;
    for (int a = 0; a < self->sound->spline->axes; a++) {
        binary = binary && fmod(self->row->at.value[a], 0x1p-10) == 0;
    }
    return COARSE_PARAMETER | (binary ? 0 : DECIMAL_PARAMETER) |
           (needed ? COARSE_PARAMETER_NEEDED : 0) | (nearly_exact ? NEARLY_EXACT_PARAMETER : 0);
}

/* With a basis of zeros, a rational spline is 0/0. A true value that printing or rounding makes 0
 * does not count. */
static cause_set zeros(const diagnostician *self) {
    const kn_spline *spline = self->sound->spline;
    bool zero = true;
    bool undefined = spline->weights != NULL;
    bool differs = false;
    for (slong c = 0; c < self->width; c++) {
        zero = zero && self->row->results[c] == 0;
        undefined = undefined && isnan(self->row->results[c]);
        differs |=
            fabs(self->truth[c].value) >
            self->truth[c].allowed + printed_error(&self->traits.results, 0, self->sound->format);
    }
    bool at_end = false;
    for (int a = 0; a < spline->axes; a++) {
        at_end = at_end || self->row->at.value[a] == self->lines[a].end;
    }
    bool fits = at_end && ((zero && differs) || undefined);
    return (zero ? ROW_OF_ZEROS : 0) |
           (fits ? CAUSE_BIT(CAUSE_ZERO_AT_RIGHT_END) | TELLING_FIT : 0);
}

/* For a fault that needs less excuse than printing does. Most faults do so only by chance, unless
 * printing needs a short parameter to be inexact. Results such as 4 and 3.5 beside long parameters
 * may be short because they are a knot's, and exact. */
static bool outweighs_printing(diagnostician *self, cause fault, excuse of_printing) {
    return (CAUSE_BIT(fault) & EITHER_LIMIT) != 0 ||
           (of_printing == EXCUSE_PARAMETERS_TOO && self->chance <= UNLIKELY &&
            fault != CAUSE_SINGLE_PRECISION && self->traits.parameters.digits < TELLING_DIGITS) ||
           (fault == CAUSE_SNAPPED_TO_KNOT && closest_fit(self, 0, &self->one_format) == NO_FIT);
}

static cause_set fitting_suspects(diagnostician *self, cause_set resting) {
    bool printed = self->one_format.count > 0;
    excuse of_printing = printed ? closest_fit(self, 0, &self->traits.results) : NO_FIT;
    cause_set found = of_printing != NO_FIT ? CAUSE_BIT(CAUSE_PRINTED_DIGITS) : 0;
    cause_set sought = ~resting;
    for (int suspect = 1; (self->left[suspect] & sought) != 0; suspect++) {
        cause fault = fault_of(self, suspect);
        excuse fit = (sought & CAUSE_BIT(fault)) != 0
                         ? closest_fit(self, suspect, &self->traits.results)
                         : NO_FIT;
        if (fit == NO_FIT) {
            continue;
        }
        found |= CAUSE_BIT(fault) | (self->chance <= MUCH_CLOSER ? SUGGESTIVE_FIT : 0) |
                 (self->chance <= UNLIKELY ? TELLING_FIT : 0);
        sought &= (found & TELLING_FIT) != 0 ? ~found : sought;
        if (fit < of_printing && of_printing != NO_FIT &&
            outweighs_printing(self, fault, of_printing)) {
            found |= FAULT_FITS_BETTER;
        }
    }
    /* A knot that a program holds in a float, and prints in full, is beside the knot too. */
    if ((found & LIKE_PRINTING) == LIKE_PRINTING && !self->traits.parameters_beyond_single &&
        self->traits.parameters.digits > ALWAYS_FLOAT_DIGITS) {
        found &= ~CAUSE_BIT(CAUSE_SNAPPED_TO_KNOT);
    }
    return found;
}

cause_set diagnose_row(diagnostician *self, const result_row *row, const verdict *failure) {
    self->row = row;
    self->failing = failure->coordinate;
    bool defined = suspect_predict(self->truth, self->suspects, 0, row, &row->at);
    cause_set found = defined ? zeros(self) : 0;
    found |= failure->mark == GRADE_WRONG && (found & ROW_OF_ZEROS) == 0 ? WRONG_ROW : 0;
    for (slong c = 0; c < self->width; c++) {
        if (!isfinite(row->results[c]) && (c == self->failing || isnan(row->results[c]))) {
            return found | CAUSE_BIT(CAUSE_NOT_FINITE);
        }
    }
    if (!defined) {
        return found;
    }
    history *past = self->looks + ((found & ROW_OF_ZEROS) != 0 ? 0
                                   : (found & WRONG_ROW) != 0  ? 1
                                                               : 2);
    cause_set fitting = fitting_suspects(self, ++past->rows % PROBED == 0 ? 0 : past->resting);
    past->recent |= fitting;
    past->resting &= ~fitting;
    if (past->rows % PATIENCE == 0) {
        *past = (history){past->rows, 0, ANY_CAUSE & ~past->recent};
    }
    return found | fitting | coarse_parameter(self);
}
