#include "evaluate/grid_lines.h"

#include "number/memory.h"

enum { SHORTEST_LINE = 16, MOST_REMEMBERED = 1 << 12 }; /* parameters; number blocks */

/* What a block of a line has in common with the same block of the line before. */
typedef struct {
    slong count;
    stations places;
    slong offsets[BLOCK];
    double doubt[BLOCK];
    number_block basis[];
} stretch;

struct grid_lines {
    direct *sums;
    span_index *indices;
    int outer; /* -1 between lines */
    double fixed;
    slong outer_span;
    slong position; /* of the next block in the line */
    pair *curve;
    double curve_doubt; /* bounds the relative error of each of its coefficients */
    stretch **stretches[2];
};

grid_lines *grid_lines_new(direct *sums, span_index *indices) {
    grid_lines *self = allocate(1, sizeof *self);
    *self = (grid_lines){.sums = sums, .indices = indices, .outer = -1};
    return self;
}

static slong most_stretches(const grid_lines *self, int a) {
    return MOST_REMEMBERED / (self->sums->tasks[a].degree + 2);
}

void grid_lines_free(grid_lines *self) {
    if (self == NULL) {
        return;
    }
    for (int a = 0; a < 2; a++) {
        for (slong i = 0; self->stretches[a] != NULL && self->stretches[a][i] != NULL; i++) {
            flint_free(self->stretches[a][i]);
        }
        flint_free(self->stretches[a]);
    }
    flint_free(self->curve);
    flint_free(self);
}

/* Sums along the outer axis for `count` columns from `first` on, each in a place of the block.
 * False if one has cancelled. */
static bool reduce_columns(grid_lines *self, const number_block *basis, slong first, slong count) {
    direct *sums = self->sums;
    const pair_net *whole = &sums->coefficients;
    slong p = sums->tasks[self->outer].degree;
    slong across = whole->strides[self->outer] * whole->width;
    for (slong i = 0; i < BLOCK; i++) {
        slong column = first + FLINT_MIN(i, count - 1);
        sums->offsets[i] = column * whole->strides[1 - self->outer] * whole->width;
    }
    for (slong c = 0; c < whole->width; c++) {
        pair_source source = {whole->pairs + (self->outer_span - p) * across + c, sums->offsets,
                              false, across};
        sums->kernels->sum_pairs(sums->table, basis, &source, p + 1, count);
        sums->kernels->enclose(sums->table, sums->table,
                               sum_depth(basis_depth(p), PAIR_DEPTH, p + 1), sums->doubt, count);
        for (slong i = 0; i < count; i++) {
            twofold ball = ball_in(sums->table, i);
            self->curve[(first + i) * whole->width + c] = pair_in_range(ball);
            while (!is_within(ball, self->curve_doubt)) {
                self->curve_doubt *= 2;
                if (self->curve_doubt > 0x1p-70) {
                    return false;
                }
            }
        }
    }
    return true;
}

/* False if the line is outside the domain, or a coefficient of its curve has cancelled. */
static bool start_line(grid_lines *self, const double *at) {
    direct *sums = self->sums;
    const axis *axes = sums->spline->axis;
    int outer = self->outer;
    stations place;
    span_index_place(&place, self->indices + outer, at + outer, 2, 1);
    self->fixed = at[outer];
    self->outer_span = place.spans[0];
    self->position = 0;
    self->curve_doubt = TWOFOLD_U * TWOFOLD_U;
    basis_task task = sums->tasks[outer];
    task.at = &place;
    number_block *basis = sums->bases[outer];
    memset(sums->doubt, 0, sizeof sums->doubt);
    sums->kernels->basis(basis, sums->doubt, &task, 1);
    for (slong i = 1; i < BLOCK; i++) {
        sums->doubt[i] = sums->doubt[0];
        for (number_block *function = basis; function <= basis + task.degree; function++) {
            function->high[i] = function->high[0];
            function->low[i] = function->low[0];
            function->bound[i] = function->bound[0];
        }
    }
    slong columns = axes[1 - outer].functions;
    slong counts[MAX_AXES] = {columns, columns, 1};
    counts[outer] = task.degree + 1;
    pair_net *whole = &sums->coefficients;
    pair_net_convert(whole, (self->outer_span - task.degree) * whole->strides[outer], counts);
    if (self->curve == NULL) {
        self->curve =
            allocate(FLINT_MAX(axes[0].functions, axes[1].functions) * whole->width, sizeof(pair));
    }
    bool fine = place.outside == 0;
    for (slong first = 0; fine && first < columns; first += BLOCK) {
        fine = reduce_columns(self, basis, first, FLINT_MIN(BLOCK, columns - first));
    }
    return fine;
}

/* Makes `outer` the axis of a line that the parameters continue or begin, or -1. */
static void follow_line(grid_lines *self, const double *at, slong count) {
    if (self->outer >= 0 && at[self->outer] == self->fixed) {
        return;
    }
    self->outer = -1;
    for (int a = 0; a < 2 && self->outer < 0; a++) {
        slong least = FLINT_MAX(SHORTEST_LINE, self->sums->spline->axis[1 - a].functions / 2);
        if (count >= least && at[2 + a] == at[a] && at[2 * (least - 1) + a] == at[a]) {
            self->outer = a;
        }
    }
    if (self->outer >= 0 && !start_line(self, at)) {
        self->outer = -1;
    }
}

/* The next block of the line, which is the remembered one if the parameters are. */
static const stretch *next_stretch(grid_lines *self, const double *at, slong count) {
    int inner = 1 - self->outer;
    basis_task task = self->sums->tasks[inner];
    if (self->stretches[inner] == NULL) {
        self->stretches[inner] = allocate(most_stretches(self, inner) + 1, sizeof(stretch *));
    }
    stretch **slot = self->stretches[inner] + self->position;
    self->position += self->position + 1 < most_stretches(self, inner);
    if (*slot == NULL) {
        *slot = allocate(1, sizeof(stretch) + (size_t)(task.degree + 1) * sizeof(number_block));
    }
    stretch *kept = *slot;
    slong length = 0;
    bool same = true;
    for (; length < count && at[2 * length + self->outer] == self->fixed; length++) {
        same &= at[2 * length + inner] == kept->places.x[length];
    }
    if (same && length == kept->count && kept->places.outside == 0) {
        return kept;
    }
    kept->count = length;
    span_index_place(&kept->places, self->indices + inner, at + inner, 2, length);
    task.at = &kept->places;
    memset(kept->doubt, 0, sizeof kept->doubt);
    self->sums->kernels->basis(kept->basis, kept->doubt, &task, length);
    for (slong i = 0; i < BLOCK; i++) {
        kept->offsets[i] = (kept->places.spans[i] - task.degree) * self->sums->coefficients.width;
    }
    return kept;
}

number_block *grid_lines_enclose(stations *places, slong *count, grid_lines *self,
                                 const double *at) {
    follow_line(self, at, *count);
    if (self->outer < 0) {
        return NULL;
    }
    direct *sums = self->sums;
    const stretch *kept = next_stretch(self, at, FLINT_MIN(*count, BLOCK));
    *count = kept->count;
    stations *fixed = places + self->outer;
    places[1 - self->outer] = kept->places;
    fixed->outside = 0;
    for (slong i = 0; i < BLOCK; i++) {
        fixed->x[i] = self->fixed;
        fixed->spans[i] = self->outer_span;
        sums->doubt[i] = kept->doubt[i] + self->curve_doubt;
    }
    slong p = sums->tasks[1 - self->outer].degree;
    for (slong c = 0; c < sums->layout.stride; c++) {
        pair_source source = {self->curve + c, kept->offsets, kept->places.one_span,
                              sums->layout.stride};
        sums->kernels->sum_pairs(sums->table + c, kept->basis, &source, p + 1, *count);
    }
    return direct_finish(sums, sum_depth(basis_depth(p), PAIR_DEPTH, p + 1), *count);
}
