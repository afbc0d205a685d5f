/* Chooses among the direct sums, the lines of a grid and a curve's tables. */
#include "evaluate/fast.h"

#include "evaluate/grid_lines.h"
#include "evaluate/taylor_tables.h"
#include "number/memory.h"

struct fast {
    const kn_spline *spline;
    query ask;
    const fast_kernels *kernels;
    slong visits;
    slong worth_starting; /* visits */
    slong worth_tables;
    span_index indices[MAX_AXES];
    direct *sums;
    grid_lines *lines;
    taylor_tables *tables;
    fast_block block;
};

fast *fast_new(const kn_spline *spline, const query *ask, const fast_kernels *kernels) {
    fast *self = allocate(1, sizeof *self);
    self->spline = spline;
    self->ask = *ask;
    self->kernels = kernels;
    self->worth_tables = taylor_tables_worth(spline, ask);
    /* Starting takes a pass over the knots, unless they are doubles, and a byte for each point. */
    self->worth_starting = spline_point_count(spline) / 8192;
    for (int a = 0; a < spline->axes; a++) {
        self->worth_starting += spline->axis[a].functions / (spline->doubles != NULL ? 4096 : 16);
    }
    self->worth_starting = direct_takes(spline, ask) ? self->worth_starting : WORD_MAX;
    return self;
}

void fast_free(fast *self) {
    if (self == NULL) {
        return;
    }
    taylor_tables_free(self->tables);
    grid_lines_free(self->lines);
    direct_free(self->sums);
    for (int a = 0; a < MAX_AXES; a++) {
        span_index_clear(self->indices + a);
    }
    flint_free(self);
}

static void start(fast *self) {
    const kn_spline *spline = self->spline;
    self->worth_starting = WORD_MAX;
    for (int a = 0; a < spline->axes; a++) {
        if (!span_index_init(self->indices + a, spline->axis + a, self->ask.side)) {
            return;
        }
    }
    self->sums = direct_new(spline, &self->ask, self->indices, self->kernels);
    if (spline->axes == 2 && !self->ask.basis && quotient_rows(self->ask.derivative) == 1) {
        self->lines = grid_lines_new(self->sums, self->indices);
    }
}

void fast_expect(fast *self, slong count) {
    self->visits += count;
    if (self->visits > self->worth_starting) {
        start(self);
    }
    if (self->visits > self->worth_tables && self->sums != NULL && self->tables == NULL) {
        self->tables = taylor_tables_new(self->spline, self->ask.derivative[0], self->indices);
    }
}

/* The high part finds the span, unless it is also that of a knot. */
static void place_rationals(fast *self, int a, const fmpq *at) {
    fast_block *block = &self->block;
    stations *places = block->places + a;
    const double *knots = self->indices[a].high;
    double highs[BLOCK] = {0};
    memset(block->lows[a], 0, sizeof block->lows[a]);
    for (slong i = 0; i < block->count; i++) {
        twofold x = twofold_from_rational(at + i * self->spline->axes + a);
        highs[i] = twofold_is_tight(x) ? x.high : (double)NAN;
        block->lows[a][i] = x.low;
        block->has_lows |= x.low != 0;
    }
    span_index_place(places, self->indices + a, highs, 1, block->count);
    for (slong i = 0; i < block->count; i++) {
        const double *ends = knots + places->spans[i];
        if (block->lows[a][i] != 0 && (highs[i] == ends[0] || highs[i] == ends[1])) {
            places->outside |= UINT64_C(1) << i;
        }
    }
}

static void sum_directly(fast *self) {
    fast_block *block = &self->block;
    block->by_tables = false;
    block->numbers =
        direct_enclose(self->sums, block->places,
                       block->has_lows ? (const double(*)[BLOCK])block->lows : NULL, block->count);
}

static void place_and_enclose(fast *self, parameters at) {
    fast_block *block = &self->block;
    int axes = self->spline->axes;
    for (int a = 0; a < axes; a++) {
        if (at.doubles != NULL) {
            span_index_place(block->places + a, self->indices + a, at.doubles + a, axes,
                             block->count);
        } else {
            place_rationals(self, a, at.exact);
        }
    }
    block->by_tables = self->tables != NULL && !block->has_lows;
    if (block->by_tables) {
        block->numbers =
            taylor_tables_enclose(self->tables, block->places, block->count, self->kernels);
    } else {
        sum_directly(self);
    }
}

const fast_block *fast_enclose(fast *self, parameters at) {
    fast_block *block = &self->block;
    block->has_lows = false;
    block->count = at.count;
    block->numbers = self->lines != NULL && at.doubles != NULL
                         ? grid_lines_enclose(block->places, &block->count, self->lines, at.doubles)
                         : NULL;
    block->count = FLINT_MIN(block->count, BLOCK);
    if (block->numbers == NULL && self->sums != NULL) {
        place_and_enclose(self, at);
    }
    block->outside = self->sums != NULL ? 0 : UINT64_MAX;
    for (int a = 0; a < self->spline->axes; a++) {
        block->outside |= block->places[a].outside;
    }
    return block;
}

bool fast_retry(fast *self) {
    bool again = self->block.by_tables;
    if (again) {
        sum_directly(self);
    }
    return again;
}
