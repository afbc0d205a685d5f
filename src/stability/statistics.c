#include "stability/statistics.h"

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
        self->profile[bin] = FLINT_MAX(self->profile[bin], sample->size[METRIC_COMPONENTWISE]);
    }
}

void statistics_add(statistics *self, const measurement *sample, slong index, slong bin) {
    statistics_count(self, sample, index, bin);
    for (int m = 0; sample->outcome == SAMPLE_MEASURED && m < METRICS; m++) {
        (void)extreme_offer(self->largest + m, sample->size[m], index);
    }
}

static bool merge_extreme(extreme *self, const extreme *other) {
    return other->exists && extreme_offer(self, other->size, other->index);
}

void statistics_merge(statistics *self, const statistics *other) {
    for (int outcome = 0; outcome < SAMPLE_OUTCOMES; outcome++) {
        self->counts[outcome] += other->counts[outcome];
    }
    for (int m = 0; m < METRICS; m++) {
        histogram_merge(self->spread + m, other->spread + m);
        (void)merge_extreme(self->largest + m, other->largest + m);
    }
    (void)merge_extreme(&self->first_failure, &other->first_failure);
    for (slong bin = 0; bin < PROFILE_BINS; bin++) {
        self->profile[bin] = FLINT_MAX(self->profile[bin], other->profile[bin]);
    }
    if (merge_extreme(&self->found, &other->found)) {
        flint_free(self->found_input);
        self->found_input = string_copy(other->found_input);
    }
}

void statistics_clear(statistics *self) {
    for (int m = 0; m < METRICS; m++) {
        histogram_clear(self->spread + m);
    }
    flint_free(self->found_input);
    *self = (statistics){0};
}
