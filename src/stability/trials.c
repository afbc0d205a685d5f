#include "stability/trials.h"

#include "number/memory.h"

test_bench bench_new(const study_setting *where, guest_line *line) {
    return (test_bench){.input = specimen_new(where),
                        .instrument =
                            where->seen != NULL ? probe_new(where->seen, where, line) : NULL,
                        .line = line};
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
    self->instrument = probe_new(self->member, self->input.where, self->line);
    return KN_OK;
}

void draw_case(specimen *input, slong index) {
    generator source = random_stream((uint64_t)input->where->plan->seed, (uint64_t)index);
    specimen_draw(input, &source);
}

/* One request for cases that share their spline: those of a FILE, or one member of a family. */
static kn_status ask_cases(const guest_batch **batch, test_bench *self, slong first, slong end,
                           kn_error *error) {
    double *at = allocate((end - first) * STUDY_AXES, sizeof(double));
    for (slong index = first; index < end; index++) {
        draw_case(&self->input, index);
        for (int a = 0; a < STUDY_AXES; a++) {
            at[(index - first) * STUDY_AXES + a] = round_binary(self->input.at + a, FORMAT_F64);
        }
    }
    kn_status status = bench_load(self, error);
    status = status == KN_OK ? probe_ask(batch, self->instrument, at, end - first, error) : status;
    flint_free(at);
    return status;
}

static void mix(uint64_t *hash, uint64_t bits) {
    *hash = random_bits(&(generator){*hash ^ bits});
}

kn_status hash_answers(uint64_t *hash, test_bench *self, slong cases, kn_error *error) {
    const study_setting *where = self->input.where;
    slong step = where->seen != NULL ? cases : 1;
    for (slong first = 0; first < cases; first += step) {
        const guest_batch *batch = NULL;
        TRY(ask_cases(&batch, self, first, first + step, error));
        slong width = query_width(where->seen != NULL ? where->seen : self->member,
                                  &(query){.basis = where->plan->basis});
        for (slong k = 0; k < batch->count * width; k++) {
            uint64_t bits = 0;
            double value = isnan(batch->values[k]) ? (double)INFINITY : batch->values[k];
            memcpy(&bits, &value, sizeof bits);
            mix(hash, bits);
            mix(hash, batch->answers[k / width].outcome);
        }
    }
    return KN_OK;
}

kn_status sample_cases(statistics *results, test_bench *self, slong first, slong end,
                       kn_error *error) {
    const study_setting *where = self->input.where;
    const guest_batch *batch = NULL;
    TRY(where->seen != NULL && self->line != NULL ? ask_cases(&batch, self, first, end, error)
                                                  : KN_OK);
    for (slong index = first; index < end; index++) {
        draw_case(&self->input, index);
        slong bin = profile_bin(where, self->input.at);
        TRY_AT(bench_load(self, error), error, "case %ld", index);
        for (slong i = 0; i < where->methods.count; i++) {
            measurement sample;
            slong method = where->methods.at[i];
            kn_status status =
                probe_measure(&sample, self->instrument, method, self->input.at, error);
            TRY(method == adapter_method() ? status : KN_OK); /* it shows its request */
            TRY_AT(status, error, "case %ld", index);
            statistics_add(results + i, &sample, index, bin);
            if (method == adapter_method()) {
                statistics_note_refusal(results + i, index, probe_refusal(self->instrument));
            }
        }
    }
    return KN_OK;
}
