#include "verify/diagnose.h"

#include "number/memory.h"

/* A fault must account for nearly all of the error, */
#define MUCH_CLOSER 0.125L
/* and may leave more than a sound program's error if it accounts for this much. */
#define FAR_CLOSER 1e-5L
/* The part of a parameter's last place that an error must need, for that to be its likely cause. */
#define GOOD_PART 0.1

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

/* How far the prediction can move if the parameter was rounded in print: the sum of its changes
 * over both halves of the interval, to allow for an extremum or a corner inside. False if nothing
 * can move. */
static bool find_spread(diagnostician *self, int suspect, const result_row *row,
                        const printed_precision *printed) {
    bool uncertain = false;
    memset(self->spread, 0, (size_t)self->width * sizeof(long double));
    for (int a = 0; a < self->sound->spline->axes; a++) {
        double x = row->at.value[a];
        double reach = printed_error(printed, x, self->sound->format);
        bool inside = x >= self->ends[a][0] && x <= self->ends[a][1];
        for (int side = 0; reach > 0 && side < 2; side++) {
            parameter at = {{row->at.value[0], row->at.value[1]}, NULL};
            at.value[a] =
                side == 0 ? nextafter(x - reach, -INFINITY) : nextafter(x + reach, INFINITY);
            at.value[a] =
                inside ? fmin(fmax(at.value[a], self->ends[a][0]), self->ends[a][1]) : at.value[a];
            if (!suspect_predict(self->moved, self->suspects, suspect, row, &at)) {
                continue;
            }
            uncertain = true;
            for (slong c = 0; c < self->width; c++) {
                self->spread[c] += fabsl(self->moved[c].value - self->centre[c].value);
            }
        }
    }
    return uncertain;
}

static double result_printing(const diagnostician *self, double result) {
    return printed_error(&self->traits.results, result, self->sound->format);
}

static bool looks_single(const diagnostician *self, const result_row *row) {
    for (slong c = 0; c < self->width; c++) {
        double result = row->results[c];
        if (!(fabs((double)(float)result - result) <= result_printing(self, result))) {
            return false;
        }
    }
    return !self->traits.beyond_single;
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
    bool single = fault == CAUSE_SINGLE_PRECISION && looks_single(self, row);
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
        if ((allowed < EXCUSE_PARAMETERS_TOO ||
             find_spread(self, suspect, row, &self->one_format)) &&
            matches(self, fault, row, failure, allowed, 1)) {
            return allowed;
        }
    }
    return NO_FIT;
}

static cause_set coarse_parameter(diagnostician *self, const result_row *row,
                                  const verdict *failure) {
    memcpy(self->centre, self->truth, (size_t)self->width * sizeof(prediction));
    if (!find_spread(self, 0, row, &self->traits.parameters) ||
        !matches(self, CAUSE_PRINTED_DIGITS, row, failure, EXCUSE_PARAMETERS_TOO, 1)) {
        return 0;
    }
    bool needed =
        !matches(self, CAUSE_PRINTED_DIGITS, row, failure, EXCUSE_PARAMETERS_TOO, GOOD_PART / 2);
    return COARSE_PARAMETER | (needed ? COARSE_PARAMETER_NEEDED : 0);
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
        } else if (fit < of_printing && of_printing != NO_FIT && fault != CAUSE_SINGLE_PRECISION) {
            found |= FAULT_FITS_BETTER;
        }
    }
    return found | coarse_parameter(self, row, failure);
}
