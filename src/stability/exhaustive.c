/* The scheme runs on every float, and the filter bounds its error. The gauge measures only those
 * results whose bound reaches the largest error so far, and those that the filter cannot bound
 * closely. Histograms take the filter's bound, which depends on nothing but the float.
 * There is no filter for derivatives, so each of those is measured. */
#include "stability/exhaustive.h"

#include "number/memory.h"
#include "scheme/engine.h"
#include "stability/filter.h"
#include "stability/probe.h"

enum { PILOTS = 256, SHORT_RANGE = 1 << 22, EVERY_METRIC = (1 << ERROR_METRICS) - 1 };

/* The filter must know an error to this, in ulps or relatively; histograms take a few times as much
 * for 0. */
#define CLOSE 0x1p-14
#define AS_ZERO 0x1p-10
/* Some errors are level over a billion floats: 0 for f(x) = x, or all of a value that a scheme
 * flushes. In a long range, those that tie with a pilot's to this are not told apart. */
#define TIE 0x1p-30

typedef struct {
    engine *scheme;             /* NULL for the adapter, and for derivatives */
    double tied[ERROR_METRICS]; /* bounds below it are passed over */
} scanned_method;

struct scanner {
    const study_setting *where;
    slong first, last;
    slong width;
    probe *instrument;
    error_filter *filter;
    scanned_method *methods;
    enclosure *truth;
    float *values;
    fmpq *at;
    bool piloted;
};

slong float_index_from(const fmpq_t x) {
    float nearest = (float)round_binary(x, FORMAT_F32);
    uint32_t bits = 0;
    memcpy(&bits, &nearest, sizeof bits);
    slong index = nearest < 0 ? -(slong)(bits & 0x7FFFFFFFU) : (slong)(bits & 0x7FFFFFFFU);
    if (isfinite(nearest)) {
        fmpq_t rounded;
        fmpq_init(rounded);
        rational_from_double(rounded, (double)nearest);
        index += fmpq_cmp(rounded, x) < 0;
        fmpq_clear(rounded);
    }
    return index;
}

slong exhaustive_float_count(const study_setting *where) {
    return float_index_from(where->range + 1) - float_index_from(where->range) + 1;
}

scanner *scanner_new(const study_setting *where, guest_line *line) {
    const study_plan *plan = where->plan;
    const query ask = {.basis = plan->basis};
    scanner *self = allocate(1, sizeof *self);
    *self = (scanner){.where = where,
                      .first = float_index_from(where->range),
                      .last = float_index_from(where->range + 1),
                      .width = query_width(where->seen, &ask),
                      .instrument = probe_new(where->seen, where, line),
                      .filter = filter_new(where->seen, plan->basis, plan->bounds),
                      .methods = allocate(where->methods.count, sizeof(scanned_method)),
                      .at = rationals_new(MAX_AXES)};
    self->truth = allocate(self->width * FILTER_BATCH, sizeof(enclosure));
    self->values = allocate(self->width * FILTER_BATCH, sizeof(float));
    for (slong i = 0; i < where->methods.count; i++) {
        if (where->methods.at[i] == adapter_method() || plan_is_of_derivatives(plan)) {
            continue;
        }
        self->methods[i].scheme =
            engine_operations_f32.create(&(engine_task){.spline = where->seen,
                                                        .method = schemes + where->methods.at[i],
                                                        .ar = where->ar,
                                                        .content = window_content_of(&ask)});
    }
    return self;
}

void scanner_free(scanner *self) {
    if (self == NULL) {
        return;
    }
    for (slong i = 0; i < self->where->methods.count; i++) {
        if (self->methods[i].scheme != NULL) {
            engine_operations_f32.destroy(self->methods[i].scheme);
        }
    }
    probe_free(self->instrument);
    filter_free(self->filter);
    flint_free(self->methods);
    flint_free(self->truth);
    flint_free(self->values);
    rationals_free(self->at, MAX_AXES);
    flint_free(self);
}

static kn_status measure(measurement *sample, scanner *self, slong i, slong index,
                         kn_error *error) {
    rational_from_double(self->at, (double)float_at(index));
    return probe_measure(sample, self->instrument, self->where->methods.at[i], self->at, error);
}

static void offer_errors(statistics *result, const measurement *sample, slong index,
                         unsigned metrics) {
    for (unsigned m = 0; sample->outcome == SAMPLE_MEASURED && m < ERROR_METRICS; m++) {
        if ((metrics >> m & 1U) != 0) {
            (void)extreme_offer_sample(result->largest + m, sample, (metric)m, index);
        }
    }
}

/* Errors at a few floats, evenly spaced by index and by value. Every thread and shard starts from
 * the same ones, so that the slow rise of the error among the tiny floats sets no records. */
static kn_status pilot(statistics *result, scanner *self, slong i, kn_error *error) {
    double start = (double)float_at(self->first);
    double length = (double)float_at(self->last) - start;
    for (slong k = 0; k <= PILOTS; k++) {
        slong index = self->first + (self->last - self->first) * k / PILOTS;
        if (k % 2 == 1) { /* not at short fractions, where little is rounded */
            rational_from_double(self->at, start + length * ((double)k + 1.0 / 3) / PILOTS);
            index = FLINT_MIN(float_index_from(self->at), self->last);
        }
        measurement sample;
        TRY(measure(&sample, self, i, index, error));
        offer_errors(result, &sample, index, EVERY_METRIC);
    }
    double tie = self->last - self->first < SHORT_RANGE ? 0 : TIE;
    for (int m = 0; m < ERROR_METRICS; m++) {
        self->methods[i].tied[m] = result->largest[m].size * (1 + tie) + tie;
    }
    return KN_OK;
}

/* Upper bounds on the errors of one result. False if they are not close, or it is not finite. */
static inline bool estimate(double size[METRICS], const enclosure *truth, const float *value,
                            slong width) {
    double least_ulps = 0;
    double all = 0;
    size[0] = size[1] = size[2] = size[3] = 0;
    for (slong c = 0; c < width; c++, truth += FILTER_BATCH) {
        /* Two roundings: the slack covers the offset's share, and this factor the error's. */
        double error = fabs(((double)value[c] - truth->anchor) - truth->offset);
        double most = error * (1 + 0x1p-50) + truth->slack;
        all += most;
        for (int m = 0; m < ERROR_METRICS; m++) {
            size[m] = FLINT_MAX(size[m], most * truth->per_unit[m]);
        }
        least_ulps = FLINT_MAX(least_ulps, (error - truth->slack) * truth->least_per_ulp);
        size[METRIC_CONDITION] = FLINT_MAX(size[METRIC_CONDITION], truth->condition);
    }
    return all < (double)INFINITY && size[METRIC_ULPS] - least_ulps <= CLOSE * (1 + least_ulps);
}

static inline void count_errors(statistics *result, const double size[METRICS], slong index,
                                slong bin) {
    result->counts[SAMPLE_MEASURED]++;
    for (int m = 0; m < ERROR_METRICS; m++) {
        histogram_add(result->spread + m, size[m] < AS_ZERO ? 0 : size[m]);
    }
    double condition = short_condition(size[METRIC_CONDITION]);
    histogram_add(result->spread + METRIC_CONDITION, condition);
    (void)extreme_offer(result->largest + METRIC_CONDITION, condition, index);
    result->profile[bin] = FLINT_MAX(result->profile[bin], size[METRIC_COMPONENTWISE]);
}

static kn_status take_exactly(statistics *result, scanner *self, slong i, slong index, slong bin,
                              kn_error *error) {
    measurement sample;
    TRY(measure(&sample, self, i, index, error));
    if (sample.outcome == SAMPLE_MEASURED) {
        count_errors(result, sample.size, index, bin);
        offer_errors(result, &sample, index, EVERY_METRIC);
    } else {
        statistics_count(result, &sample, index, bin);
        if (self->where->methods.at[i] == adapter_method()) {
            statistics_note_refusal(result, index, probe_refusal(self->instrument));
        }
    }
    return KN_OK;
}

/* The metrics, as bits, in which these bounds may hide a record. Only those are then offered: so a
 * shard's maxima do not depend on which of its blocks came first. */
static inline unsigned candidacy(const double size[METRICS], const scanned_method *method,
                                 const statistics *result) {
    unsigned metrics = 0;
    for (unsigned m = 0; m < ERROR_METRICS; m++) {
        metrics |= (unsigned)(size[m] >= method->tied[m] && size[m] >= result->largest[m].size)
                   << m;
    }
    return metrics;
}

/* What it does not answer is NaN here, and is left to the probe. */
static kn_status ask_adapter(scanner *self, slong first, slong count, kn_error *error) {
    double at[FILTER_BATCH * STUDY_AXES] = {0};
    for (slong k = 0; k < count; k++) {
        at[k * STUDY_AXES] = (double)float_at(first + k);
    }
    const guest_batch *batch = NULL;
    TRY(probe_ask(&batch, self->instrument, at, count, error));
    for (slong k = 0; k < count * self->width; k++) {
        bool answered = batch->answers[k / self->width].outcome == SAMPLE_MEASURED;
        self->values[k] = answered ? (float)batch->values[k] : NAN;
    }
    return KN_OK;
}

static kn_status scan_batch(statistics *result, scanner *self, slong i, slong first, slong count,
                            slong bin, kn_error *error) {
    const scanned_method *method = self->methods + i;
    slong width = self->width;
    bool filtered = !plan_is_of_derivatives(self->where->plan);
    TRY(self->where->methods.at[i] == adapter_method() ? ask_adapter(self, first, count, error)
                                                       : KN_OK);
    for (slong k = 0; method->scheme != NULL && k < count; k++) {
        float x = float_at(first + k);
        float *value = self->values + k * width;
        if (engine_operations_f32.run(value, method->scheme, &x, NULL, NULL) != KN_OK) {
            value[0] = NAN;
        }
    }
    for (slong k = 0; k < count; k++) {
        double size[METRICS];
        const float *value = self->values + k * width;
        if (filtered && estimate(size, self->truth + k, value, width)) {
            count_errors(result, size, first + k, bin);
            unsigned metrics = candidacy(size, method, result);
            if (metrics != 0) {
                measurement sample;
                TRY(measure(&sample, self, i, first + k, error));
                offer_errors(result, &sample, first + k, metrics);
            }
        } else if (method->scheme != NULL && !isfinite(value[0]) &&
                   isfinite(self->truth[k].slack)) {
            statistics_count(result, &(measurement){.outcome = SAMPLE_FAILED}, first + k, bin);
        } else {
            TRY(take_exactly(result, self, i, first + k, bin, error));
        }
    }
    return KN_OK;
}

/* Floats first .. end - 1, of one span and one bin of the profile. */
static kn_status scan_run(statistics *results, scanner *self, slong span, slong first, slong end,
                          slong bin, kn_error *error) {
    slong methods = self->where->methods.count;
    TRY(filter_focus(self->filter, span, (double)float_at(first), (double)float_at(end - 1),
                     error));
    for (slong i = 0; i < methods; i++) {
        if (self->methods[i].scheme != NULL) {
            engine_operations_f32.load(self->methods[i].scheme, (slong[MAX_AXES]){span, 0});
        }
    }
    for (; first < end; first += FILTER_BATCH) {
        double x[FILTER_BATCH];
        for (slong k = 0; k < FILTER_BATCH; k++) {
            x[k] = (double)float_at(FLINT_MIN(first + k, end - 1));
        }
        filter_enclose(self->truth, self->filter, x);
        for (slong i = 0; i < methods; i++) {
            TRY(scan_batch(results + i, self, i, first, FLINT_MIN(FILTER_BATCH, end - first), bin,
                           error));
        }
    }
    return KN_OK;
}

/* The index of the first float beyond this bin of the profile. */
static slong bin_end(scanner *self, slong bin) {
    const fmpq *range = self->where->range;
    fmpq_sub(self->at, range + 1, range);
    fmpq_mul_si(self->at, self->at, bin + 1);
    fmpq_div_2exp(self->at, self->at, PROFILE_BITS);
    fmpq_add(self->at, self->at, range);
    return float_index_from(self->at);
}

kn_status scan_block(statistics *results, scanner *self, slong block, kn_error *error) {
    const study_setting *where = self->where;
    const axis *a = where->seen->axis;
    for (slong i = 0; !self->piloted && i < where->methods.count; i++) {
        TRY(pilot(results + i, self, i, error));
    }
    self->piloted = true;
    slong next = self->first + block * FLOATS_PER_BLOCK;
    bool is_last = next + FLOATS_PER_BLOCK > self->last;
    slong end = FLINT_MIN(next + FLOATS_PER_BLOCK, self->last);
    while (next < end) {
        rational_from_double(self->at, (double)float_at(next));
        slong span = axis_knots_below(a, self->at, true) - 1;
        slong bin = profile_bin(where, self->at);
        slong stop = FLINT_MIN(end, float_index_from(a->knots + span + 1));
        stop = FLINT_MIN(stop, bin_end(self, bin));
        /* Values near 0 are expanded about 0, where the spline may vanish. */
        stop = next < 0 ? FLINT_MIN(stop, 0) : stop;
        TRY(scan_run(results, self, span, next, stop, bin, error));
        next = stop;
    }
    /* The last float may be the end of the domain, which has rules of its own. */
    for (slong i = 0; is_last && i < where->methods.count; i++) {
        TRY(take_exactly(results + i, self, i, self->last, PROFILE_BINS - 1, error));
    }
    return KN_OK;
}
