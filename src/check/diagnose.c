#include "check/diagnose.h"

#include "number/memory.h"
#include "check/unprinted.h"

/* A fault must account for nearly all of the error, */
#define MUCH_CLOSER 0.125L
/* and may leave more than a sound program's error if it accounts for this much. */
#define FAR_CLOSER 1e-5L
/* The part of a parameter's last place that an error must need, for that to be its likely cause. */
#define GOOD_PART 0.1
/* How far start + i * step may be from the decimal that it is meant to be. */
#define FEW_ULPS 2
/* The largest change among samples, times this, covers an extremum between them. */
#define BETWEEN_SAMPLES 1.25L

struct diagnostician {
    const judge *sound;
    table_traits traits;
    printed_precision one_format; /* if parameters and results were printed alike */
    pass_mark required;
    suspects *suspects;
    slong width;
    double gamma_over_u;
    prediction *truth; /* `width` of each of these */
    prediction *centre;
    prediction *moved;
    long double *spread;
    unprinted meant[MAX_AXES];
    double ends[MAX_AXES][2];
};

diagnostician *diagnostician_new(const judge *sound, const table_traits *traits, pass_mark required,
                                 const limits *bounds) {
    diagnostician *self = allocate(1, sizeof *self);
    slong width = judge_row_width(sound);
    double u = unit_roundoff(sound->format);
    *self = (diagnostician){.sound = sound,
                            .traits = *traits,
                            .one_format = traits->parameters,
                            .required = required,
                            .suspects = suspects_new(sound, bounds),
                            .width = width,
                            .gamma_over_u = gamma_bound(truth_roundings(sound->source), u) / u,
                            .truth = allocate(3 * width, sizeof(prediction)),
                            .spread = allocate(width, sizeof(long double))};
    self->centre = self->truth + width;
    self->moved = self->centre + width;
    printed_precision_add(&self->one_format, &traits->results);
    for (int a = 0; a < sound->spline->axes; a++) {
        self->ends[a][0] = round_binary(axis_start(sound->spline->axis + a), FORMAT_F64);
        self->ends[a][1] = round_binary(axis_end(sound->spline->axis + a), FORMAT_F64);
    }
    return self;
}

void diagnostician_free(diagnostician *self) {
    if (self == NULL) {
        return;
    }
    suspects_free(self->suspects);
    flint_free(self->truth);
    flint_free(self->spread);
    flint_free(self);
}

/* A program in floats may print the double that it rounded its parameter from. Nine digits are then
 * too few, and the float that they round to may be the next one. */
static void find_unprinted(diagnostician *self, const result_row *row,
                           const printed_precision *printed, double most_ulps) {
    const judge *by = self->sound;
    number_format source = self->traits.parameters_beyond_single ? FORMAT_F64 : by->format;
    self->meant[1].count = 1;
    for (int a = 0; a < by->spline->axes; a++) {
        double x = row->at.value[a];
        double reach = printed_error(printed, x, source);
        reach += reach > 0 && by->format == FORMAT_F32 ? (double)ulp_at(x, FORMAT_F32) : 0;
        double ulp = (double)ulp_at(fmax(fabs(x), fabs(self->ends[a][0])), by->format);
        unprinted_find(self->meant + a, by->spline->axis + a, by->ask.outside, x,
                       fmin(reach, most_ulps * ulp));
    }
}

/* How far the prediction can move among the parameters that may have been meant. A fault is tried
 * at the ends of their interval alone. False if nothing can move. */
static bool find_spread(diagnostician *self, int suspect, const result_row *row) {
    const unprinted *u = self->meant;
    const unprinted *v = self->meant + 1;
    slong columns = suspect == 0 ? v->count : FLINT_MIN(v->count, 2);
    slong samples = (suspect == 0 ? u->count : FLINT_MIN(u->count, 2)) * columns;
    bool uncertain = false;
    for (slong c = 0; c < self->width; c++) {
        self->spread[c] = suspect == 0 && (u->too_wide || v->too_wide) ? INFINITY : 0;
    }
    for (slong i = 0; samples > 1 && i < samples; i++) {
        parameter at = {{u->at[i / columns], v->at[i % columns]}, NULL};
        if (!suspect_predict(self->moved, self->suspects, suspect, row, &at)) {
            continue;
        }
        uncertain = true;
        for (slong c = 0; c < self->width; c++) {
            long double change = fabsl(self->moved[c].value - self->centre[c].value);
            long double more_rounding =
                fmaxl(self->moved[c].rounding - self->centre[c].rounding, 0);
            self->spread[c] = fmaxl(self->spread[c],
                                    BETWEEN_SAMPLES * change + self->gamma_over_u * more_rounding);
        }
    }
    return uncertain;
}

static double result_printing(const diagnostician *self, double result) {
    return printed_error(&self->traits.results, result, self->sound->format);
}

/* What a program that meets the pass mark may be off by, if that is less than a sound one. */
static long double allowed_error(const diagnostician *self, const prediction *expected) {
    long double sound = self->gamma_over_u * expected->rounding;
    long double ulp = ulp_at(expected->value, self->sound->format);
    if (self->required.by_ulps) {
        return self->required.max_ulp * ulp;
    }
    return self->required.lowest == GRADE_ROUNDED ? ulp / 2 : sound;
}

/* What printing has to excuse for a suspect to fit. */
typedef enum { EXCUSE_NOTHING, EXCUSE_RESULTS, EXCUSE_PARAMETERS_TOO, NO_FIT } excuse;

/* Whether self->centre is the row, allowing for `part` of the spread if parameters are excused. */
static bool matches(const diagnostician *self, cause fault, const result_row *row,
                    const verdict *failure, excuse allowed, double part) {
    double u = unit_roundoff(self->sound->format);
    bool single = fault == CAUSE_SINGLE_PRECISION && !self->traits.beyond_single;
    for (slong c = 0; c < self->width; c++) {
        const prediction *expected = self->centre + c;
        long double residual = fabsl(row->results[c] - expected->value);
        long double error = fabsl(row->results[c] - self->truth[c].value);
        long double printing =
            (allowed >= EXCUSE_RESULTS ? result_printing(self, row->results[c]) : 0) +
            (allowed >= EXCUSE_PARAMETERS_TOO ? part * self->spread[c] : 0);
        long double sound = self->gamma_over_u * expected->rounding;
        bool fits = false;
        if (fault == CAUSE_PRINTED_DIGITS) {
            /* Printing that is finer than the pass mark's own rounding is not to blame. */
            bool coarse = printing > ulp_at(row->results[c], self->sound->format) / 2;
            fits = residual <= printing + allowed_error(self, expected) &&
                   (coarse || c != failure->coordinate);
        } else if (single) {
            fits = residual <= printing + sound * (unit_roundoff(FORMAT_F32) / u) + FLT_MIN;
        } else {
            fits = residual <= printing + sound ||
                   (residual <= expected->rounding / sqrt(u) && residual <= FAR_CLOSER * error);
            /* The next span may have far larger coefficients, and so a larger `sound`. */
            bool telling =
                error > sound || (fault == CAUSE_SNAPPED_TO_KNOT && residual <= FAR_CLOSER * error);
            fits =
                fits && (c != failure->coordinate || (residual <= MUCH_CLOSER * error && telling));
        }
        if (!fits) {
            return false;
        }
    }
    return true;
}

static excuse closest_fit(diagnostician *self, int suspect, const result_row *row,
                          const verdict *failure) {
    cause fault = suspect_cause(suspect);
    if ((fault == CAUSE_SINGLE_PRECISION && self->sound->format == FORMAT_F32) ||
        !suspect_predict(self->centre, self->suspects, suspect, row, &row->at)) {
        return NO_FIT;
    }
    for (excuse allowed = EXCUSE_NOTHING; allowed < NO_FIT; allowed++) {
        if ((allowed < EXCUSE_PARAMETERS_TOO || find_spread(self, suspect, row)) &&
            matches(self, fault, row, failure, allowed, 1)) {
            return allowed;
        }
    }
    return NO_FIT;
}

static bool fits_parameters(diagnostician *self, const result_row *row, const verdict *failure,
                            double most_ulps) {
    find_unprinted(self, row, &self->traits.parameters, most_ulps);
    return find_spread(self, 0, row) &&
           matches(self, CAUSE_PRINTED_DIGITS, row, failure, EXCUSE_PARAMETERS_TOO, 1);
}

static cause_set coarse_parameter(diagnostician *self, const result_row *row,
                                  const verdict *failure) {
    memcpy(self->centre, self->truth, (size_t)self->width * sizeof(prediction));
    if (!fits_parameters(self, row, failure, INFINITY)) {
        return 0;
    }
    bool needed =
        !matches(self, CAUSE_PRINTED_DIGITS, row, failure, EXCUSE_PARAMETERS_TOO, GOOD_PART);
    return COARSE_PARAMETER | (needed ? COARSE_PARAMETER_NEEDED : 0) |
           (fits_parameters(self, row, failure, FEW_ULPS) ? NEARLY_EXACT_PARAMETER : 0);
}

/* With a basis of zeros, a rational spline is 0/0. */
static bool is_zero_at_right_end(const diagnostician *self, const result_row *row) {
    const kn_spline *spline = self->sound->spline;
    bool zero = true;
    bool undefined = spline->weights != NULL;
    for (slong c = 0; c < self->width; c++) {
        zero = zero && row->results[c] == 0;
        undefined = undefined && isnan(row->results[c]);
    }
    bool at_end = false;
    for (int a = 0; a < spline->axes; a++) {
        at_end = at_end || row->at.value[a] == self->ends[a][1];
    }
    return at_end && (zero || undefined);
}

/* For a fault that needs less excuse than printing does. Most faults do so only by chance. Results
 * such as 4 and 3.5 beside long parameters may be short because they are a knot's, and exact. */
static bool outweighs_printing(diagnostician *self, cause fault, const result_row *row,
                               const verdict *failure) {
    if (fault != CAUSE_SNAPPED_TO_KNOT) {
        return (CAUSE_BIT(fault) & EITHER_LIMIT) != 0;
    }
    printed_precision own = self->traits.results;
    self->traits.results = self->one_format;
    bool fits_if_printed_alike = closest_fit(self, 0, row, failure) != NO_FIT;
    self->traits.results = own;
    return !fits_if_printed_alike;
}

cause_set diagnose_row(diagnostician *self, const result_row *row, const verdict *failure) {
    cause_set found = is_zero_at_right_end(self, row) ? CAUSE_BIT(CAUSE_ZERO_AT_RIGHT_END) : 0;
    for (slong c = 0; c < self->width; c++) {
        if (!isfinite(row->results[c]) && (c == failure->coordinate || isnan(row->results[c]))) {
            return found | CAUSE_BIT(CAUSE_NOT_FINITE);
        }
    }
    if (!suspect_predict(self->truth, self->suspects, 0, row, &row->at)) {
        return found;
    }
    find_unprinted(self, row, &self->one_format, INFINITY);
    excuse of_printing = NO_FIT;
    for (int suspect = 0; suspect < suspect_count; suspect++) {
        cause fault = suspect_cause(suspect);
        if (fault == CAUSE_LEFT_LIMIT && self->sound->ask.side == SIDE_LEFT) {
            fault = CAUSE_RIGHT_LIMIT;
        }
        excuse fit =
            (found & CAUSE_BIT(fault)) == 0 ? closest_fit(self, suspect, row, failure) : NO_FIT;
        found |= fit != NO_FIT ? CAUSE_BIT(fault) : 0;
        if (fault == CAUSE_PRINTED_DIGITS) {
            of_printing = fit;
        } else if (fit < of_printing && of_printing != NO_FIT &&
                   outweighs_printing(self, fault, row, failure)) {
            found |= FAULT_FITS_BETTER;
        }
    }
    /* A knot that a program holds in a float, and prints in full, is beside the knot too. */
    if ((found & LIKE_PRINTING) == LIKE_PRINTING && !self->traits.parameters_beyond_single &&
        self->traits.parameters.digits > ALWAYS_FLOAT_DIGITS) {
        found &= ~CAUSE_BIT(CAUSE_SNAPPED_TO_KNOT);
    }
    return found | coarse_parameter(self, row, failure);
}
