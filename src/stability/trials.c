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
    TRY(specimen_spline(&self->member, &self->input, error));
    self->instrument = probe_new(self->member, self->input.where);
    return KN_OK;
}

void draw_case(specimen *input, slong index) {
    generator source = random_stream((uint64_t)input->where->plan->seed, (uint64_t)index);
    specimen_draw(input, &source);
}

kn_status sample_cases(statistics *results, test_bench *self, slong first, slong end,
                       kn_error *error) {
    const study_setting *where = self->input.where;
    for (slong index = first; index < end; index++) {
        draw_case(&self->input, index);
        slong bin = profile_bin(where, self->input.at);
        TRY_AT(bench_load(self, error), error, "case %ld", index);
        for (slong i = 0; i < where->methods.count; i++) {
            measurement sample;
            TRY_AT(probe_measure(&sample, self->instrument, where->methods.at[i], self->input.at,
                                 error),
                   error, "case %ld", index);
            statistics_add(results + i, &sample, index, bin);
        }
    }
    return KN_OK;
}
