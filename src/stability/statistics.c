#include "stability/statistics.h"

#include <float.h>

#include "number/memory.h"

slong profile_bin(const study_setting *where, const fmpq_t x) {
    if (where->range == NULL || fmpq_cmp(x, where->range + 1) >= 0) {
        return where->range == NULL ? 0 : PROFILE_BINS - 1;
    }
    fmpq_t part;
    fmpq_t length;
    fmpq_init(part);
    fmpq_init(length);
    fmpq_sub(part, x, where->range);
    fmpq_sub(length, where->range + 1, where->range);
    fmpq_div(part, part, length);
    fmpq_mul_si(part, part, PROFILE_BINS);
    fmpz_fdiv_q(fmpq_numref(part), fmpq_numref(part), fmpq_denref(part));
    slong bin = fmpz_get_si(fmpq_numref(part));
    fmpq_clear(part);
    fmpq_clear(length);
    return FLINT_MAX(bin, 0);
}

void statistics_count(statistics *self, const measurement *sample, slong index, slong bin) {
    self->counts[sample->outcome]++;
    if (sample->outcome == SAMPLE_FAILED) {
        (void)extreme_offer(&self->first_failure, 0, index);
    } else if (sample->outcome == SAMPLE_MEASURED) {
        for (int m = 0; m < METRICS; m++) {
            histogram_add(self->spread + m, sample->size[m]);
        }
        /* A 0 would say that the bin has no sample. */
        double size = fmax(sample->size[METRIC_COMPONENTWISE], DBL_MIN);
        self->profile[bin] = FLINT_MAX(self->profile[bin], size);
    }
}

void statistics_add(statistics *self, const measurement *sample, slong index, slong bin) {
    statistics_count(self, sample, index, bin);
    for (metric m = 0; sample->outcome == SAMPLE_MEASURED && m < METRICS; m++) {
        (void)extreme_offer_sample(self->largest + m, sample, m, index);
    }
    if (sample->outcome == SAMPLE_MEASURED) {
        statistics_add_point(self, sample->relative);
    }
}

void statistics_add_point(statistics *self, error_point point) {
    if (!(point.condition >= 1 && isfinite(point.condition))) {
        return;
    }
    if (self->by_condition == NULL) {
        self->by_condition = allocate(CONDITION_OCTAVES, sizeof(error_point));
    }
    keep_worse(self->by_condition + ilogb(point.condition), point);
}

void statistics_note_refusal(statistics *self, slong index, const char *words) {
    if (self->first_failure.exists && self->first_failure.index == index) {
        flint_free(self->refusal);
        self->refusal = words != NULL ? string_copy(words) : NULL;
    }
}

static bool merge_extreme(extreme *self, const extreme *other) {
    bool better = other->exists && extreme_offer(self, other->size, other->index);
    *self = better ? *other : *self;
    return better;
}

void statistics_merge(statistics *self, const statistics *other) {
    for (int outcome = 0; outcome < SAMPLE_OUTCOMES; outcome++) {
        self->counts[outcome] += other->counts[outcome];
    }
    for (int m = 0; m < METRICS; m++) {
        histogram_merge(self->spread + m, other->spread + m);
        (void)merge_extreme(self->largest + m, other->largest + m);
    }
    if (merge_extreme(&self->first_failure, &other->first_failure)) {
        statistics_note_refusal(self, other->first_failure.index, other->refusal);
    }
    for (slong i = 0; other->by_condition != NULL && i < CONDITION_OCTAVES; i++) {
        statistics_add_point(self, other->by_condition[i]);
    }
    for (slong bin = 0; bin < PROFILE_BINS; bin++) {
        self->profile[bin] = FLINT_MAX(self->profile[bin], other->profile[bin]);
    }
    if (merge_extreme(&self->found, &other->found)) {
        kept_specimen_set(&self->found_input, &other->found_input);
    }
}

void statistics_clear(statistics *self) {
    for (int m = 0; m < METRICS; m++) {
        histogram_clear(self->spread + m);
    }
    kept_specimen_clear(&self->found_input);
    flint_free(self->refusal);
    flint_free(self->by_condition);
    *self = (statistics){0};
}
