#include "study/stability/trials.h"

#include "number/memory.h"

enum { LONGEST_CLIMB = 5000, FEWEST_CLIMBS = 2 };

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

slong climb_count(const study_plan *plan) {
    slong enough = (plan->cases + LONGEST_CLIMB - 1) / LONGEST_CLIMB;
    return plan->search ? FLINT_MIN(plan->cases, FLINT_MAX(enough, FEWEST_CLIMBS)) : 0;
}

/* The worst inputs of a climb so far, worst first. */
enum { MOST_LEADERS = 8 };

typedef struct {
    specimen inputs[MOST_LEADERS];
    double sizes[MOST_LEADERS];
    slong count;
    slong room;
} leaders;

static void admit(leaders *self, const specimen *input, double size) {
    slong place = self->count;
    if (place == self->room && size < self->sizes[--place]) {
        return;
    }
    self->count = place + 1;
    specimen_set(self->inputs + place, input);
    for (; place > 0 && size >= self->sizes[place - 1]; place--) {
        specimen worse = self->inputs[place];
        self->inputs[place] = self->inputs[place - 1];
        self->inputs[place - 1] = worse;
        self->sizes[place] = self->sizes[place - 1];
    }
    self->sizes[place] = size;
}

/* A climb starts from the worst of some random cases, and then changes one number at a time. In a
 * family that keeps most roundings, so errors pile up, and one leader is best. The parameter alone
 * enters every rounding: there the search can only find where errors run high, or a zero of the
 * spline, and does better with a longer start and several leaders. */
kn_status climb(statistics *result, test_bench *self, slong method, slong index, kn_error *error) {
    const study_setting *where = self->input.where;
    const study_plan *plan = where->plan;
    slong climbs = climb_count(plan);
    slong steps = plan->cases / climbs + (index < plan->cases % climbs);
    slong start = steps / (where->seen != NULL ? 4 : 10);
    generator source = random_stream(plan->seed, ~(uint64_t)index); /* no case's stream */
    leaders worst = {.room = where->seen != NULL ? MOST_LEADERS : 1};
    for (slong i = 0; i < worst.room; i++) {
        worst.inputs[i] = specimen_new(where);
    }
    kn_status status = KN_OK;
    for (slong step = 0; status == KN_OK && step < steps; step++) {
        if (step < start || worst.count == 0) {
            specimen_draw(&self->input, &source);
        } else {
            slong rank = random_integer(&source, 0, worst.count - 1);
            specimen_set(&self->input, worst.inputs + random_integer(&source, 0, rank));
            specimen_mutate(&self->input, &source);
        }
        measurement sample;
        status = bench_load(self, error);
        if (status == KN_OK) {
            status = probe_measure(&sample, self->instrument, method, self->input.at, error);
        }
        if (status == KN_OK && sample.outcome == SAMPLE_MEASURED) {
            admit(&worst, &self->input, sample.size[plan->objective]);
        }
    }
    if (worst.count > 0 && extreme_offer(&result->found, worst.sizes[0], index)) {
        text written = {0};
        specimen_print(&written, worst.inputs);
        flint_free(result->found_input);
        result->found_input = string_copy(text_string(&written));
        text_free(&written);
    }
    for (slong i = 0; i < worst.room; i++) {
        specimen_clear(worst.inputs + i);
    }
    return status;
}
