#include "evaluate/direct.h"

#include "number/memory.h"

enum {
    HIGHEST_ORDER = 20, /* products of binomials stay exact */
    MOST_BLOCKS = 4096,
    /* No size that is not 0 falls below 2^-910: the bases may take these bits between them, the
     * widths of their derivatives these, and a coefficient 200 (served_axes, SizedKernel.v). */
    SHARE_BITS = 550,
    WIDTH_BITS = 150
};

bool direct_takes(const kn_spline *spline, const query *ask) {
    bool takes = !ask->basis || query_width(spline, ask) == local_count(spline);
    for (int a = 0; a < spline->axes; a++) {
        takes &= spline->axis[a].degree <= KERNEL_DEGREE && ask->derivative[a] <= HIGHEST_ORDER;
    }
    value_layout layout = layout_of(spline, ask);
    return takes && layout_size(&layout) <= MOST_BLOCKS;
}

static slong orders_along(const direct *self, int a) {
    return self->layout.order[a] - layout_lowest_order(&self->layout, a) + 1;
}

/* Whether the knots are so far from overflow that no step of a distance can reach it. */
static bool is_tame(const span_index *index, const axis *along) {
    return fmax(-index->high[0], index->high[axis_knot_count(along) - 1]) <= 0x1p1000;
}

direct *direct_new(const kn_spline *spline, const query *ask, const span_index *indices,
                   const fast_kernels *kernels) {
    direct *self = allocate(1, sizeof *self);
    self->spline = spline;
    self->basis = ask->basis;
    self->kernels = kernels;
    self->layout = layout_of(spline, ask);
    pair_net_init(&self->coefficients, spline, ask);
    self->depth = PAIR_DEPTH;
    slong blocks = layout_size(&self->layout) + 1;
    for (int a = 0; a < spline->axes; a++) {
        slong p = spline->axis[a].degree;
        int share = SHARE_BITS / spline->axes / (int)FLINT_MAX(p, 1);
        int width = WIDTH_BITS / spline->axes / (int)(ask->derivative[a] + 1);
        bool tame = is_tame(indices + a, spline->axis + a);
        self->tasks[a] = (basis_task){.knots = indices + a,
                                      .degree = p,
                                      .differenced = self->coefficients.differenced == a,
                                      .least_share = ldexp(1, -share),
                                      .widest = tame ? ldexp(1, width) : 0};
        self->depth = sum_depth(basis_depth(p), self->depth, p + 1);
        blocks += (orders_along(self, a) + 1) * (p + 1);
    }
    number_block *next = self->table = flint_malloc((size_t)blocks * sizeof *next);
    next += layout_size(&self->layout) + 1;
    for (int a = 0; a < spline->axes; a++) {
        self->partial[a] = next;
        self->bases[a] = next + spline->axis[a].degree + 1;
        next += (orders_along(self, a) + 1) * (spline->axis[a].degree + 1);
    }
    return self;
}

void direct_free(direct *self) {
    if (self != NULL) {
        pair_net_clear(&self->coefficients);
        flint_free(self->table);
    }
    flint_free(self);
}

/* The sum over the functions of axis a and the later ones, from this pair of each patch on. */
static void contract(number_block *out, direct *self, const number_block *const *bases, int a,
                     const pair *pairs, slong count) {
    slong terms = self->spline->axis[a].degree + 1;
    slong stride = self->coefficients.strides[a] * self->coefficients.width;
    if (a == self->spline->axes - 1) {
        pair_source source = {pairs, self->offsets, self->one_patch, stride};
        self->kernels->sum_pairs(out, bases[a], &source, terms, count);
        return;
    }
    for (slong i = 0; i < terms; i++) {
        contract(self->partial[a] + i, self, bases, a + 1, pairs + i * stride, count);
    }
    self->kernels->sum(out, bases[a], self->partial[a], terms, count);
}

/* One local function, times its weight if it has one. */
static void basis_function(number_block *out, direct *self, const number_block *const *bases,
                           slong local, slong count) {
    slong indices[MAX_AXES];
    local_indices(indices, self->spline, local);
    const number_block *product = bases[0] + indices[0];
    slong function = indices[0] * self->coefficients.strides[0];
    for (int a = 1; a < FLINT_MIN(self->spline->axes, MAX_AXES); a++) {
        self->kernels->sum(out, product, bases[a] + indices[a], 1, count);
        product = out;
        function += indices[a] * self->coefficients.strides[a];
    }
    if (self->layout.rational) {
        pair_source weight = {self->coefficients.pairs + 2 * function, self->offsets,
                              self->one_patch, 0};
        self->kernels->sum_pairs(out, product, &weight, 1, count);
    } else if (product != out) {
        *out = *product;
    }
}

static void fill_row(direct *self, slong r, slong count) {
    const value_layout *layout = &self->layout;
    slong orders[MAX_AXES];
    quotient_orders(orders, r, layout->order); /* all 0, in the only row of a polynomial */
    const number_block *bases[MAX_AXES];
    for (int a = 0; a < MAX_AXES; a++) {
        bases[a] = orders[a] > 0 ? self->bases[a] + orders[a] * (self->tasks[a].degree + 1)
                                 : self->bases[a];
    }
    number_block *row = self->table + r * layout->stride;
    for (slong c = 0; c < layout->stride; c++) {
        if (self->basis && c < layout->width) {
            basis_function(row + c, self, bases, c, count);
        } else {
            contract(row + c, self, bases, 0, self->coefficients.pairs + (self->basis ? 1 : c),
                     count);
        }
    }
}

/* C(k, i) for the rows r and s of the table; 0 unless i <= k along every axis. */
static double binomials(slong r, slong s, const slong order[MAX_AXES]) {
    slong k[MAX_AXES];
    slong i[MAX_AXES];
    quotient_orders(k, r, order);
    quotient_orders(i, s, order);
    slong product = 1;
    for (int a = 0; a < MAX_AXES; a++) {
        for (slong n = 1; n <= i[a]; n++) {
            product = product * (k[a] - n + 1) / n;
        }
    }
    return (double)product;
}

/* Leibniz's rule, as in scheme/quotient.typed.c. */
static void divide(direct *self, slong count) {
    const value_layout *layout = &self->layout;
    const number_block *denominator = self->table + layout->width;
    number_block *inverse = self->table + layout_size(layout);
    self->kernels->invert(inverse, denominator, count);
    for (slong r = 0; r < layout->rows; r++) {
        number_block *row = self->table + r * layout->stride;
        for (slong s = 1; s <= r; s++) {
            double factor = binomials(r, s, layout->order);
            for (slong c = 0; factor != 0 && c < layout->width; c++) {
                self->kernels->subtract(row + c, factor, denominator + s * layout->stride,
                                        row - s * layout->stride + c, count);
            }
        }
        for (slong c = 0; c < layout->width; c++) {
            self->kernels->multiply(row + c, row + c, inverse, count);
        }
    }
}

number_block *direct_finish(direct *self, slong depth, slong count) {
    const value_layout *layout = &self->layout;
    for (number_block *next = self->table; next < self->table + layout_size(layout); next++) {
        self->kernels->enclose(next, next, depth, self->doubt, count);
    }
    if (layout->rational) {
        divide(self, count);
    }
    return self->table + (layout->rows - 1) * layout->stride;
}

number_block *direct_enclose(direct *self, const stations *places, const double (*lows)[BLOCK],
                             slong count) {
    memset(self->doubt, 0, sizeof self->doubt);
    self->one_patch = true;
    for (int a = 0; a < self->spline->axes; a++) {
        self->one_patch &= places[a].one_span;
        basis_task task = self->tasks[a];
        task.at = places + a;
        task.x_low = lows != NULL ? lows[a] : NULL;
        for (slong k = 0; k < orders_along(self, a); k++) {
            task.order = layout_lowest_order(&self->layout, a) + k;
            self->kernels->basis(self->bases[a] + k * (task.degree + 1), self->doubt, &task, count);
        }
    }
    if (self->coefficients.width > 0) {
        pair_net_locate(self->offsets, &self->coefficients, places,
                        self->one_patch ? 1 : filled(count));
    }
    for (slong r = 0; r < self->layout.rows; r++) {
        fill_row(self, r, count);
    }
    return direct_finish(self, self->depth, count);
}
