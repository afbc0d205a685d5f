#include "stability/trials.h"

#include "number/memory.h"

test_bench bench_new(const study_setting *where) {
    return (test_bench){.input = specimen_new(where),
                        .instrument = where->seen != NULL ? probe_new(where->seen, where) : NULL};
}

static void unload(test_bench *self) {
    probe_free(self->instrument);
    spline_free(self->member);
    self->instrument = NULL;
    self->member = NULL;
}

void bench_clear(test_bench *self) {
    unload(self);
    specimen_clear(&self->input);
}

kn_status bench_load(test_bench *self, kn_error *error) {
    if (self->input.knots == NULL) {
        return KN_OK;
    }
    unload(self);
    kn_status status = specimen_spline(&self->member, &self->input, error);
    if (status == KN_OK) {
        self->instrument = probe_new(self->member, self->input.where);
    }
    return status;
}

void draw_case(specimen *input, slong index) {
    generator source = random_stream(input->where->plan->seed, (uint64_t)index);
    specimen_draw(input, &source);
}

kn_status sample_cases(statistics *results, test_bench *self, slong first, slong end,
                       kn_error *error) {
    const study_setting *where = self->input.where;
    for (slong index = first; index < end; index++) {
        draw_case(&self->input, index);
        slong bin = profile_bin(where, self->input.at);
        kn_status status = bench_load(self, error);
        for (slong i = 0; status == KN_OK && i < where->methods.count; i++) {
            measurement sample;
            status = probe_measure(&sample, self->instrument, where->methods.at[i], self->input.at,
                                   error);
            if (status == KN_OK) {
                statistics_add(results + i, &sample, index, bin);
            }
        }
        if (status != KN_OK) {
            return FAIL_AT(error, status, "case %ld", index);
        }
    }
    return KN_OK;
}
