#include "scheme/batch.h"

/* The recurrences are those of every other arithmetic. */
#define NUM_batch
/* NOLINTBEGIN(bugprone-suspicious-include) */
#include "scheme/derivative.typed.c"

#include "scheme/bsplvb.typed.c"
#include "scheme/cox_de_boor.typed.c"
#include "scheme/de_boor.typed.c"
/* NOLINTEND(bugprone-suspicious-include) */

#include "scheme/quotient.h"
#include "spline/span_index.h"

enum { MOST_NUMBERS = 1 << 14 }; /* in the coefficients of one patch */

struct batch {
    const kn_spline *spline;
    query ask;
    arith ar;
    scheme method;
    slong width;  /* of a value */
    slong stride; /* of a coefficient, with its weight */
    slong count;  /* of coefficients */
    span_index indices[MAX_AXES];
    stations places[MAX_AXES];
    slong *offsets;          /* of each coefficient's point from the patch's first */
    slong loaded[NUM_LANES]; /* each lane's first point */
    num *knots[MAX_AXES];
    num *coefficients; /* then as much room for work, and twice as much for the results of axes */
    num *scratch;
};

static scheme_kernel *kernel_for(const scheme *method) {
    static const struct {
        const char *name;
        scheme_kernel *kernel;
    } rows[] = {{"de-boor", de_boor_batch},
                {"de-boor-tau", de_boor_tau_batch},
                {"de-boor-fma", de_boor_fma_batch},
                {"cox-de-boor", cox_de_boor_batch},
                {"cox-de-boor-rho", cox_de_boor_rho_batch},
                {"bsplvb", bsplvb_batch}};
    for (slong i = 0; i < LENGTH_OF(rows); i++) {
        if (strcmp(method->name, rows[i].name) == 0) {
            return rows[i].kernel;
        }
    }
    return NULL;
}

batch *batch_new(const kn_spline *spline, const query *ask, const scheme *method) {
    bool rational = spline_has_weights(spline);
    slong width = query_width(spline, ask);
    if (spline->doubles == NULL || kernel_for(method) == NULL || !spline->weights_positive ||
        (rational && quotient_rows(ask->derivative) > 1) ||
        local_count(spline) * width > MOST_NUMBERS) {
        return NULL;
    }
    batch *self = allocate(1, sizeof *self);
    self->spline = spline;
    self->ask = *ask;
    self->ar.kind = ARITH_F64;
    self->method = *method;
    self->method.kernel[ARITH_F64] = kernel_for(method);
    self->width = width;
    self->stride = width + rational;
    self->count = local_count(spline);
    self->loaded[0] = -1;
    self->offsets = allocate(self->count, sizeof(slong));
    for (int a = 0; a < spline->axes; a++) {
        (void)span_index_init(self->indices + a, spline->axis + a, ask->side);
        self->knots[a] = nums_new(2 * spline->axis[a].degree + 2, &self->ar);
        for (slong local = 0; local < self->count; local++) {
            slong indices[MAX_AXES];
            local_indices(indices, spline, local);
            self->offsets[local] += indices[a] * spline_stride(spline, a);
        }
    }
    self->coefficients = nums_new(4 * self->count * self->stride, &self->ar);
    self->scratch = nums_new(SPAN_TEMPORARIES + 2 * self->count, &self->ar); /* for bsplvb */
    return self;
}

void batch_free(batch *self) {
    if (self == NULL) {
        return;
    }
    for (int a = 0; a < MAX_AXES; a++) {
        span_index_clear(self->indices + a);
        flint_free(self->knots[a]);
    }
    flint_free(self->offsets);
    flint_free(self->coefficients);
    flint_free(self->scratch);
    flint_free(self);
}

/* As window_load, for the lane of parameter i. */
static void load_lane(batch *self, slong lane, slong i, slong first) {
    const kn_spline *spline = self->spline;
    for (int a = 0; a < spline->axes; a++) {
        slong p = spline->axis[a].degree;
        const double *knots = spline->axis[a].doubles + self->places[a].spans[i] - p;
        for (slong k = 0; k < 2 * p + 2; k++) {
            self->knots[a][k][lane] = knots[k];
        }
    }
    for (slong local = 0; local < self->count; local++) {
        slong point = first + self->offsets[local];
        num *coefficient = self->coefficients + local * self->stride;
        double weight = self->stride > self->width ? spline->doubles->weights[point] : 1;
        coefficient[self->stride - 1][lane] = weight;
        for (slong c = 0; c < self->width; c++) {
            double plain = self->ask.basis ? (double)(c == local)
                                           : spline->doubles->points[point * self->width + c];
            coefficient[c][lane] = weight * plain;
        }
    }
    self->loaded[lane] = first;
}

/* The homogeneous values at parameters i and the next. */
static const num *run_lanes(batch *self, slong i) {
    const kn_spline *spline = self->spline;
    bool fresh = self->loaded[0] < 0;
    for (slong lane = 0; lane < NUM_LANES; lane++) {
        slong first = 0;
        for (int a = 0; a < spline->axes; a++) {
            first = first * spline->axis[a].points + self->places[a].spans[i + lane] -
                    spline->axis[a].degree;
        }
        if (fresh || first != self->loaded[lane]) {
            load_lane(self, lane, i + lane, first);
        }
    }
    slong size = self->count * self->stride;
    const num *coefficients = self->coefficients;
    slong width = size;
    for (int a = 0; a < spline->axes; a++) {
        num x;
        memcpy(&x, self->places[a].x + i, sizeof x);
        x += 0.0; /* a rational 0 has no sign */
        width /= spline->axis[a].degree + 1;
        struct span span = {.ar = &self->ar,
                            .degree = spline->axis[a].degree,
                            .knots = self->knots[a],
                            .knot_ranks = self->offsets, /* these kernels read none */
                            .x = &x,
                            .width = width,
                            .scratch = self->scratch};
        num *fixed = self->coefficients + (2 + a % 2) * size;
        (void)span_evaluate_batch(fixed, coefficients, self->coefficients + size,
                                  self->ask.derivative[a], &self->method, &span);
        coefficients = fixed;
    }
    return coefficients;
}

/* At most a BLOCK. */
static slong run_block(double *values, slong *spans, batch *self, const double *at, slong count) {
    int axes = self->spline->axes;
    uint64_t outside = 0;
    for (int a = 0; a < axes; a++) {
        span_index_place(self->places + a, self->indices + a, at + a, axes, count);
        outside |= self->places[a].outside;
    }
    count = outside != 0 ? __builtin_ctzll(outside) : count;
    bool rational = self->stride > self->width;
    const num *found = NULL;
    for (slong i = 0; i < count; i++) {
        slong lane = i % NUM_LANES;
        found = lane == 0 ? run_lanes(self, i) : found;
        if (rational && found[self->width][lane] == 0) {
            return i;
        }
        for (slong c = 0; c < self->width; c++) {
            *values++ = rational ? found[c][lane] / found[self->width][lane] : found[c][lane];
        }
        for (int a = 0; spans != NULL && a < MAX_AXES; a++) {
            *spans++ = self->places[a].spans[i];
        }
    }
    return count;
}

slong batch_run(double *values, slong *spans, batch *self, const double *at, slong count) {
    slong done = 0;
    for (slong more = BLOCK; more == BLOCK && done < count; done += more) {
        more =
            run_block(values + done * self->width, spans != NULL ? spans + done * MAX_AXES : NULL,
                      self, at + done * self->spline->axes, FLINT_MIN(BLOCK, count - done));
    }
    return done;
}
