/* A climb starts from the worst of some random cases, and then changes one number at a time.
 *
 * In a family that keeps most of the roundings, so their errors pile up; the climb walks on from
 * its last input, and early on accepts a setback to leave a local maximum. But the parameter alone
 * enters every rounding. So on a given spline the search can only find where errors run high, such
 * as beside a zero, and it does better with a longer start and by varying its several worst inputs.
 */
#include "stability/search.h"

#include "number/memory.h"

enum { LONGEST_CLIMB = 10000, LEADERS = 8 };

/* The largest setback, as a part of the error. It falls to 0 over the climb. */
#define SETBACK 0.2

typedef struct {
    specimen input;
    double size;
    measurement sample;
} candidate;

typedef struct {
    candidate leaders[LEADERS]; /* worst first */
    slong count;
    candidate walker;
    generator source;
} climber;

slong climb_count(const study_plan *plan) {
    return plan->search ? (plan->cases + LONGEST_CLIMB - 1) / LONGEST_CLIMB : 0;
}

static void admit(climber *self, const specimen *input, const measurement *sample) {
    double size = sample->size[input->where->plan->objective];
    slong place = self->count;
    if (place == LEADERS && size < self->leaders[--place].size) {
        return;
    }
    self->count = place + 1;
    candidate entry = {self->leaders[place].input, size, *sample};
    specimen_set(&entry.input, input);
    for (; place > 0 && size >= self->leaders[place - 1].size; place--) {
        self->leaders[place] = self->leaders[place - 1];
    }
    self->leaders[place] = entry;
}

static void walk(climber *self, const specimen *input, double size, double setback) {
    if (size >= self->walker.size * (1 - setback * random_unit(&self->source))) {
        specimen_set(&self->walker.input, input);
        self->walker.size = size;
    }
}

static void propose(specimen *input, climber *self) {
    slong rank = random_integer(&self->source, 0, self->count - 1);
    rank = random_integer(&self->source, 0, rank);
    specimen_set(input, input->knots != NULL ? &self->walker.input : &self->leaders[rank].input);
    specimen_mutate(input, &self->source);
}

static void offer(statistics *result, const candidate *worst, slong index) {
    if (extreme_offer_sample(&result->found, &worst->sample, worst->input.where->plan->objective,
                             index)) {
        specimen_keep(&result->found_input, &worst->input);
    }
}

kn_status climb(statistics *result, test_bench *bench, slong method, slong index, kn_error *error) {
    specimen *input = &bench->input;
    const study_plan *plan = input->where->plan;
    slong climbs = FLINT_MAX(climb_count(plan), 1);
    slong steps = plan->cases / climbs + (index < plan->cases % climbs);
    slong start = steps / (input->knots != NULL ? 5 : 4);
    climber self = {
        .walker = {.input = specimen_new(input->where)},
        .source = random_stream((uint64_t)plan->seed, ~(uint64_t)index)}; /* no case's stream */
    for (slong i = 0; i < LEADERS; i++) {
        self.leaders[i].input = specimen_new(input->where);
    }
    kn_status status = KN_OK;
    for (slong step = 0; status == KN_OK && step < steps; step++) {
        bool starting = step < start || self.count == 0;
        if (starting) {
            specimen_draw(input, &self.source);
        } else {
            propose(input, &self);
        }
        measurement sample;
        status = bench_load(bench, error);
        if (status == KN_OK) {
            status = probe_measure(&sample, bench->instrument, method, input->at, error);
        }
        if (status == KN_OK && sample.outcome == SAMPLE_MEASURED) {
            double size = sample.size[plan->objective];
            admit(&self, input, &sample);
            walk(&self, input, size, starting ? 0 : SETBACK * (1 - (double)step / (double)steps));
        }
    }
    if (self.count > 0) {
        offer(result, self.leaders, index);
    }
    for (slong i = 0; i < LEADERS; i++) {
        specimen_clear(&self.leaders[i].input);
    }
    specimen_clear(&self.walker.input);
    return status;
}
