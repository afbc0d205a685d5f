#include "check/scales.h"

#include "number/memory.h"
#include "evaluate/layout.h"

struct scale_finder {
    const kn_spline *spline;
    query ask;
    value_layout layout;
    long double tiny; /* the least normal number: u times it is the error of one underflow */
    long double *knots[MAX_AXES];
    /* Of the spans that are loaded, for each row of the layout: */
    slong spans[MAX_AXES];
    slong alive;
    long double *coefficients; /* of that derivative, made from absolute values */
    long double *largest;      /* of those, for each number of the row */
    long double *floors;       /* the term for underflow */
    long double *basis[MAX_AXES];
    error_scales *table;
};

scale_finder *scale_finder_new(const kn_spline *spline, const query *ask, number_format format) {
    scale_finder *self = allocate(1, sizeof *self);
    *self = (scale_finder){.spline = spline,
                           .ask = *ask,
                           .layout = layout_of(spline, ask),
                           .tiny = smallest_normal(format),
                           .spans = {NO_SPAN, NO_SPAN},
                           .alive = (spline->axis[0].degree + 1) * (spline->axis[1].degree + 1)};
    for (int a = 0; a < MAX_AXES; a++) {
        const axis *along = spline->axis + a;
        self->basis[a] = allocate((along->degree + 1) * (along->degree + 1), sizeof(long double));
        self->basis[a][0] = 1;
        if (a < spline->axes) {
            /* Padded at both ends, so that span l's knots start at index l. */
            slong count = axis_knot_count(along) + 2 * along->degree;
            self->knots[a] = allocate(count, sizeof(long double));
            for (slong i = 0; i < count; i++) {
                self->knots[a][i] = rational_to_long_double(axis_knot(along, i - along->degree));
            }
        }
    }
    slong size = layout_size(&self->layout);
    self->coefficients = allocate(size * self->alive, sizeof(long double));
    self->largest = allocate(size, sizeof(long double));
    self->floors = allocate(self->layout.stride, sizeof(long double));
    self->table = allocate(size, sizeof(error_scales));
    return self;
}

void scale_finder_free(scale_finder *self) {
    if (self == NULL) {
        return;
    }
    for (int a = 0; a < MAX_AXES; a++) {
        flint_free(self->knots[a]);
        flint_free(self->basis[a]);
    }
    flint_free(self->coefficients);
    flint_free(self->largest);
    flint_free(self->floors);
    flint_free(self->table);
    flint_free(self);
}

static long double larger(long double a, long double b) {
    return a > b ? a : b;
}

static void row_orders(slong order[MAX_AXES], const value_layout *layout, slong row) {
    order[0] = layout->rational ? row / (layout->order[1] + 1) : layout->order[0];
    order[1] = layout->rational ? row % (layout->order[1] + 1) : layout->order[1];
}

/* Number c of the homogeneous coefficient of local function (i, j). */
static long double coefficient_size(const scale_finder *self, slong i, slong j, slong c) {
    const kn_spline *spline = self->spline;
    slong point = alive_point(spline, self->spans, (slong[MAX_AXES]){i, j});
    if (point < 0) {
        return 0;
    }
    long double weight =
        spline->weights != NULL ? fabsl(rational_to_long_double(spline->weights + point)) : 1;
    if (c == self->layout.width) {
        return weight;
    }
    long double size =
        self->ask.basis
            ? c == basis_column(spline, (slong[MAX_AXES]){i, j})
            : fabsl(rational_to_long_double(spline->points + point * spline->dimension + c));
    return weight > 0 ? size * weight : size;
}

/* The coefficients of a derivative along one axis, with each difference taken as a sum. Those that
 * the derivative lacks become 0. */
static void differentiate(long double *sizes, const scale_finder *self, int along, slong order) {
    slong p = self->spline->axis[along].degree;
    slong columns = self->spline->axis[1].degree + 1;
    slong neighbour = along == 0 ? columns : 1;
    for (slong step = 1; step <= FLINT_MIN(order, p + 1); step++) {
        const long double *t = self->knots[along] + self->spans[along];
        for (slong n = self->alive - 1; n >= 0; n--) {
            slong i = along == 0 ? n / columns : n % columns;
            sizes[n] = i < step ? 0
                                : (sizes[n] + sizes[n - neighbour]) * (long double)(p - step + 1) /
                                      (t[i + p - step + 1] - t[i]);
        }
    }
}

static long double largest_of(const long double *sizes, slong count) {
    long double largest = 0;
    for (slong n = 0; n < count; n++) {
        largest = larger(sizes[n], largest);
    }
    return largest;
}

static void load(scale_finder *self, const slong spans[MAX_AXES]) {
    if (self->spans[0] == spans[0] && self->spans[1] == spans[1]) {
        return;
    }
    self->spans[0] = spans[0];
    self->spans[1] = spans[1];
    const value_layout *layout = &self->layout;
    slong columns = self->spline->axis[1].degree + 1;
    for (slong c = 0; c < layout->stride; c++) {
        long double *own = self->coefficients + c * self->alive;
        for (slong n = 0; n < self->alive; n++) {
            own[n] = coefficient_size(self, n / columns, n % columns, c) + self->tiny;
        }
        /* A basis value that underflows is then multiplied by a coefficient. */
        self->floors[c] = self->tiny * (1 + largest_of(own, self->alive));
        for (slong row = layout->rows - 1; row >= 0; row--) {
            slong order[MAX_AXES];
            row_orders(order, layout, row);
            long double *sizes = own + row * layout->stride * self->alive;
            memmove(sizes, own, (size_t)self->alive * sizeof(long double));
            differentiate(sizes, self, 0, order[0]);
            differentiate(sizes, self, 1, order[1]);
            self->largest[row * layout->stride + c] = largest_of(sizes, self->alive);
        }
    }
}

/* Cox-de Boor with the absolute value of each factor, which differs only beyond the span. Row j, of
 * p + 1, is the basis of degree j. */
static void compute_basis(scale_finder *self, int along, long double x) {
    slong p = self->spline->axis[along].degree;
    const long double *t = self->knots[along] + self->spans[along];
    long double *row = self->basis[along];
    row[p] = 1;
    for (slong j = 1; j <= p; j++, row += p + 1) {
        long double kept = 0;
        for (slong i = p - j + 1; i <= p; i++) {
            long double share = row[i] / (t[i + j] - t[i]);
            row[p + i] = kept + fabsl(t[i + j] - x) * share;
            kept = fabsl(x - t[i]) * share;
        }
        row[2 * p + 1] = kept;
    }
}

/* The sums for one row of the layout. Beyond the span the basis sums to more than 1, and M grows.
 */
static void sum_row(error_scales *sums, const scale_finder *self, slong row) {
    slong order[MAX_AXES];
    row_orders(order, &self->layout, row);
    slong p = self->spline->axis[0].degree;
    slong q = self->spline->axis[1].degree;
    for (slong c = 0; c < self->layout.stride; c++) {
        slong number = row * self->layout.stride + c;
        const long double *sizes = self->coefficients + number * self->alive;
        long double sum = 0;
        long double total = 0;
        for (slong i = order[0]; i <= p; i++) {
            for (slong j = order[1]; j <= q; j++) {
                long double weight = self->basis[0][(p - order[0]) * (p + 1) + i] *
                                     self->basis[1][(q - order[1]) * (q + 1) + j];
                sum += sizes[i * (q + 1) + j] * weight;
                total += weight;
            }
        }
        sums[c] = (error_scales){sum, self->largest[number] * total};
    }
}

/* The quotient rule on absolute values. Dividing by a W that errs by S(W) costs |r| S(W) more: with
 * the true |r| in the last row, and with its bound from the rule in those before. */
static void divide_row(scale_finder *self, slong a, slong b, const scale_place *place,
                       long double denominator) {
    const value_layout *layout = &self->layout;
    slong columns = layout->order[1] + 1;
    error_scales *row = self->table + (a * columns + b) * layout->stride;
    const error_scales *weight = self->table + layout->width;
    long double choose_i = 1;
    for (slong i = 0; i <= FLINT_MIN(a, self->spline->axis[0].degree); i++) {
        long double choose = choose_i;
        for (slong j = 0; j <= FLINT_MIN(b, self->spline->axis[1].degree); j++) {
            slong offset = (i * columns + j) * layout->stride;
            for (slong c = 0; offset > 0 && c < layout->width; c++) {
                row[c].componentwise +=
                    choose * weight[offset].componentwise * row[c - offset].componentwise;
                row[c].normwise += choose * weight[offset].normwise * row[c - offset].normwise;
            }
            choose *= (long double)(b - j) / (long double)(j + 1);
        }
        choose_i *= (long double)(a - i) / (long double)(i + 1);
    }
    bool last = a == layout->order[0] && b == layout->order[1];
    for (slong c = 0; c < layout->width; c++) {
        long double size = last ? place->sizes[c] : row[c].componentwise / denominator;
        row[c].componentwise = (row[c].componentwise + size * weight->componentwise) / denominator;
        row[c].normwise = (row[c].normwise + size * weight->normwise) / denominator;
    }
}

/* A program must add periods to x, or to knots, and each such sum is rounded. That moves a ratio of
 * the recurrence by u times this. */
static long double wrapping_factor(const scale_finder *self, const scale_place *place) {
    long double factor = 1;
    for (int a = 0; a < self->spline->axes; a++) {
        const axis *along = self->spline->axis + a;
        slong p = along->degree;
        slong span = place->spans[a];
        if (along->periodic &&
            (place->at[a] != place->from[a] || span + 1 < 2 * p || span + p > along->functions)) {
            const long double *t = self->knots[a] + p;
            long double reach = fabsl(place->from[a]) + fabsl(t[p]) + fabsl(t[along->functions]);
            factor += reach / (t[span + 1] - t[span]);
        }
    }
    return factor;
}

const error_scales *scales_at(long double *cancellation, scale_finder *self,
                              const scale_place *place, bool componentwise) {
    const value_layout *layout = &self->layout;
    load(self, place->spans);
    if (componentwise || layout->rational || self->ask.outside == OUTSIDE_EXTEND) {
        for (int a = 0; a < self->spline->axes; a++) {
            compute_basis(self, a, place->at[a]);
        }
        for (slong row = 0; row < layout->rows; row++) {
            sum_row(self->table + row * layout->stride, self, row);
        }
    } else {
        for (slong c = 0; c < layout->width; c++) {
            self->table[c] = (error_scales){0, self->largest[c]};
        }
    }
    long double terms = layout->rational ? self->table[layout->width].componentwise : 1;
    long double denominator =
        layout->rational && place->denominator > 0 ? place->denominator : terms;
    for (slong row = 0; layout->rational && row < layout->rows; row++) {
        divide_row(self, row / (layout->order[1] + 1), row % (layout->order[1] + 1), place,
                   denominator);
    }
    if (cancellation != NULL) {
        *cancellation = terms / denominator;
    }
    error_scales *result = self->table + (layout->rows - 1) * layout->stride;
    long double wrapping = wrapping_factor(self, place);
    for (slong c = 0; c < layout->width; c++) {
        long double underflow =
            layout->rational ? self->floors[c] / denominator + self->tiny : self->floors[c];
        result[c].componentwise += underflow;
        result[c].normwise = result[c].normwise * wrapping + underflow;
    }
    return result;
}
