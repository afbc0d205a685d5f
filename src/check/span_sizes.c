#include "check/span_sizes.h"

#include "number/memory.h"
#include "scheme/quotient.h"

/* Spans are kept only while each is this small, so that they take 8 MB at most. */
enum { MOST_KEPT_NUMBERS = 1024 };

void span_sizes_init(span_sizes *self, const kn_spline *spline, const query *ask,
                     number_format format, bool quotient) {
    *self = (span_sizes){.spline = spline,
                         .ask = *ask,
                         .tiny = wide_of(smallest_normal(format)),
                         .quotient = quotient,
                         .columns = query_width(spline, ask) + quotient,
                         .rows = quotient ? quotient_rows(ask->derivative) : 1,
                         .alive = local_count(spline)};
    fmpq_init(self->scratch);
    self->orders = allocate(self->rows, sizeof *self->orders);
    for (slong row = 0; row < self->rows; row++) {
        quotient_orders(self->orders[row], row, ask->derivative);
    }
    memcpy(self->orders[self->rows - 1], ask->derivative, sizeof *self->orders);
    self->indices = allocate(self->alive, sizeof *self->indices);
    for (slong n = 0; n < self->alive; n++) {
        local_indices(self->indices[n], spline, n);
    }
    for (int sign = 0; sign < 2; sign++) {
        self->products[sign] = allocate(self->alive, sizeof(wide));
        for (int a = 0; a < spline->axes; a++) {
            slong order = spline->axis[a].degree + 1;
            self->basis[sign][a] = allocate(order * order, sizeof(wide));
        }
    }
}

void span_sizes_clear(span_sizes *self) {
    for (int i = 0; i < KEPT_SPANS; i++) {
        flint_free(self->kept[i]);
    }
    for (int sign = 0; sign < 2; sign++) {
        flint_free(self->products[sign]);
        for (int a = 0; a < MAX_AXES; a++) {
            flint_free(self->basis[sign][a]);
        }
    }
    flint_free(self->orders);
    flint_free(self->indices);
    fmpq_clear(self->scratch);
}

static wide difference(span_sizes *self, const fmpq_t a, const fmpq_t b) {
    double x = 0;
    double y = 0;
    if (rational_is_double(&x, a) && rational_is_double(&y, b)) {
        return wide_sub(wide_of(x), wide_of(y));
    }
    fmpq_sub(self->scratch, a, b);
    return wide_from_rational(self->scratch);
}

/* t[j] - t[i], for i <= p < j. */
static wide knot_distance(const span_knots *knots, slong i, slong j) {
    return wide_add(wide_add(knots->gaps[i], knots->length), knots->gaps[j]);
}

wide narrowest_divisor(const span_knots *knots, slong p, slong step) {
    wide least = wide_of(INFINITY);
    for (slong i = step; i <= p; i++) {
        wide distance = knot_distance(knots, i, i + p - step + 1);
        least = wide_at_most(distance, least) ? distance : least;
    }
    return least;
}

static void load_knots(span_knots *knots, span_sizes *self, const axis *along, slong span) {
    const fmpq *start = along->knots + span;
    knots->length = difference(self, start + 1, start);
    for (slong i = 0; i <= along->degree; i++) {
        knots->gaps[along->degree - i] = difference(self, start, axis_knot(along, span - i));
        knots->gaps[along->degree + 1 + i] =
            difference(self, axis_knot(along, span + 1 + i), start + 1);
    }
    if (!rational_is_double(knots->ends, start) ||
        !rational_is_double(knots->ends + 1, start + 1)) {
        knots->ends[0] = NAN;
    }
}

static wide coefficient(const span_sizes *self, const slong spans[MAX_AXES], slong n, slong c) {
    const kn_spline *spline = self->spline;
    slong point = alive_point(spline, spans, self->indices[n]);
    wide weight = spline->weights == NULL ? wide_of(1)
                  : point < 0             ? wide_of(0)
                                          : wide_from_rational(spline->weights + point);
    if (self->quotient && c == self->columns - 1) {
        return weight;
    }
    if (point < 0) {
        return wide_of(0);
    }
    wide plain = self->ask.basis
                     ? wide_of(c == basis_column(spline, self->indices[n]))
                     : wide_from_rational(spline->points + point * spline->dimension + c);
    return weight.part != 0 ? wide_mul(plain, weight) : plain;
}

static wide largest_of(const wide *sizes, slong count) {
    wide largest = {0};
    for (slong n = 0; n < count; n++) {
        largest = wide_max(sizes[n], largest);
    }
    return largest;
}

/* What underflow can add: a basis value that underflows is then multiplied by a coefficient. */
static wide floor_for(const span_sizes *self, wide largest) {
    slong degree = 0;
    for (int a = 0; a < self->spline->axes; a++) {
        degree += self->spline->axis[a].degree;
    }
    wide magnified = wide_times(largest, grade_underflow_factor(degree));
    return wide_mul(self->tiny, wide_add(wide_of(1), magnified));
}

static void raise_sizes(wide *sizes, slong count, wide by) {
    for (slong n = 0; n < count; n++) {
        sizes[n] = sizes[n].part != 0 ? wide_add(sizes[n], by) : sizes[n];
    }
}

/* In place; `sign` is -1, or 1 for sizes. The coefficients that the derivative lacks become 0, and
 * the others are over the factorials of the orders. Sizes gain a floor at every step, since a
 * narrow span magnifies what underflowed before it. */
static void differentiate(wide *d, const span_sizes *self, const span_data *span,
                          const slong order[MAX_AXES], double sign) {
    slong neighbour = self->alive;
    wide factorials = wide_of(1);
    wide largest = sign > 0 ? largest_of(d, self->alive) : wide_of(0);
    for (int a = 0; a < self->spline->axes; a++) {
        slong p = self->spline->axis[a].degree;
        neighbour /= p + 1;
        for (slong step = 1; step <= FLINT_MIN(order[a], p + 1); step++) {
            for (slong n = self->alive - 1; n >= 0; n--) {
                slong i = self->indices[n][a];
                if (i < step) {
                    d[n] = wide_of(0);
                    continue;
                }
                wide change = wide_add(d[n], wide_times(d[n - neighbour], sign));
                d[n] = wide_div(wide_times(change, (double)(p - step + 1) / (double)step),
                                knot_distance(span->knots + a, i, i + p - step + 1));
            }
            if (sign > 0) {
                factorials = wide_times(factorials, (double)step);
                largest = wide_max(largest, wide_mul(largest_of(d, self->alive), factorials));
                raise_sizes(d, self->alive, wide_div(floor_for(self, largest), factorials));
            }
        }
    }
}

/* The first row comes last, since the others start from it. */
static void load_column(span_data *span, const span_sizes *self, slong c) {
    slong alive = self->alive;
    wide *sizes = span->sizes + c * self->rows * alive;
    wide *values = span->values + c * self->rows * alive;
    for (slong n = 0; n < alive; n++) {
        values[n] = coefficient(self, span->spans, n, c);
        sizes[n] = wide_add(wide_abs(values[n]), self->tiny);
    }
    span->floors[c] = floor_for(self, largest_of(sizes, alive));
    for (slong row = self->rows - 1; row >= 0; row--) {
        memmove(sizes + row * alive, sizes, (size_t)alive * sizeof(wide));
        differentiate(sizes + row * alive, self, span, self->orders[row], 1);
        wide *least = span->least + c * self->rows + row;
        *least = span->largest[c * self->rows + row] = largest_of(sizes + row * alive, alive);
        for (const wide *size = sizes + row * alive; size < sizes + (row + 1) * alive; size++) {
            *least = size->part != 0 && wide_at_most(*size, *least) ? *size : *least;
        }
        if (self->quotient) {
            memmove(values + row * alive, values, (size_t)alive * sizeof(wide));
            differentiate(values + row * alive, self, span, self->orders[row], -1);
        }
    }
}

static span_data *span_data_new(const span_sizes *self) {
    slong series = self->columns * self->rows;
    slong count = (2 * self->alive + 2) * series + self->columns;
    slong gaps = 2 * (self->alive + MAX_AXES);
    span_data *span = allocate(1, sizeof *span + (size_t)(count + gaps) * sizeof(wide));
    span->values = span->room;
    span->sizes = span->values + series * self->alive;
    span->largest = span->sizes + series * self->alive;
    span->least = span->largest + series;
    span->floors = span->least + series;
    for (int a = 0; a < self->spline->axes; a++) {
        span->knots[a].gaps = span->room + count;
        count += 2 * (self->spline->axis[a].degree + 1);
    }
    span->spans[0] = NO_SPAN;
    return span;
}

const span_data *span_sizes_load(span_sizes *self, const slong spans[MAX_AXES]) {
    ulong slot = 0;
    bool small = self->columns * self->rows * self->alive <= MOST_KEPT_NUMBERS;
    for (int a = 0; small && a < self->spline->axes; a++) {
        slot = (slot * 16 + (ulong)spans[a]) % KEPT_SPANS;
    }
    span_data *span = self->kept[slot] != NULL ? self->kept[slot] : span_data_new(self);
    self->kept[slot] = span;
    if (memcmp(span->spans, spans, sizeof span->spans) != 0) {
        memcpy(span->spans, spans, sizeof span->spans);
        for (int a = 0; a < self->spline->axes; a++) {
            load_knots(span->knots + a, self, self->spline->axis + a, spans[a]);
        }
        for (slong c = 0; c < self->columns; c++) {
            load_column(span, self, c);
        }
    }
    return span;
}

/* x - t[p] and t[p + 1] - x, with x moved into the first period. */
static void find_offsets(wide offsets[2], span_sizes *self, const span_data *span, int a,
                         const parameter *at) {
    const axis *along = self->spline->axis + a;
    const double *ends = span->knots[a].ends;
    if (at->exact == NULL && !along->periodic && !isnan(ends[0])) {
        offsets[0] = wide_sub(wide_of(at->value[a]), wide_of(ends[0]));
        offsets[1] = wide_sub(wide_of(ends[1]), wide_of(at->value[a]));
        return;
    }
    fmpq_t x;
    fmpq_init(x);
    parameter_exactly(x, at, a);
    slong found = 0;
    (void)axis_locate(&found, x, along, self->ask.side, self->ask.outside, NULL);
    offsets[0] = difference(self, x, along->knots + span->spans[a]);
    offsets[1] = difference(self, along->knots + span->spans[a] + 1, x);
    fmpq_clear(x);
}

/* Cox-de Boor. Without signs each factor counts by its size, which differs only beyond the span. */
static void compute_basis(wide *row, const span_knots *knots, slong p, const wide offsets[2],
                          bool signs) {
    row[p] = wide_of(1);
    for (slong j = 1; j <= p; j++, row += p + 1) {
        wide kept = {0};
        for (slong i = p - j + 1; i <= p; i++) {
            wide share = wide_div(row[i], knot_distance(knots, i, i + j));
            wide left = wide_add(offsets[0], knots->gaps[i]);
            wide right = wide_add(offsets[1], knots->gaps[i + j]);
            row[p + i] = wide_add(kept, wide_mul(signs ? right : wide_abs(right), share));
            kept = wide_mul(signs ? left : wide_abs(left), share);
        }
        row[2 * p + 1] = kept;
    }
}

/* The basis that goes with the coefficients of one row. Returns its sum. */
static wide multiply_bases(span_sizes *self, slong row, bool signs) {
    wide total = {0};
    for (slong n = 0; n < self->alive; n++) {
        wide product = wide_of(1);
        for (int a = 0; a < self->spline->axes; a++) {
            slong p = self->spline->axis[a].degree;
            slong order = self->orders[row][a];
            slong i = self->indices[n][a];
            product = i < order
                          ? wide_of(0)
                          : wide_mul(product, self->basis[signs][a][(p - order) * (p + 1) + i]);
        }
        self->products[signs][n] = product;
        total = wide_add(total, product);
    }
    return total;
}

static wide dot(const wide *a, const wide *b, slong count) {
    wide sum = {0};
    for (slong n = 0; n < count; n++) {
        sum = wide_add(sum, wide_mul(a[n], b[n]));
    }
    return sum;
}

void span_sizes_at(wide *sizes, wide *values, span_sizes *self, const span_data *span,
                   const parameter *at, bool componentwise) {
    bool needs_basis = componentwise || self->quotient;
    wide offsets[MAX_AXES][2];
    bool beyond = false;
    for (int a = 0; (needs_basis || self->ask.outside == OUTSIDE_EXTEND) && a < self->spline->axes;
         a++) {
        find_offsets(offsets[a], self, span, a, at);
        beyond = beyond || offsets[a][0].part < 0 || offsets[a][1].part < 0;
    }
    if (!needs_basis && !beyond) {
        memcpy(sizes, span->largest, (size_t)self->columns * sizeof(wide));
        return;
    }
    bool signs = beyond && self->quotient;
    for (int a = 0; a < self->spline->axes; a++) {
        for (int sign = 0; sign <= signs; sign++) {
            compute_basis(self->basis[sign][a], span->knots + a, self->spline->axis[a].degree,
                          offsets[a], sign);
        }
    }
    for (slong row = 0; row < self->rows; row++) {
        wide total = multiply_bases(self, row, false);
        if (signs) {
            (void)multiply_bases(self, row, true);
        }
        for (slong k = row; k < self->columns * self->rows; k += self->rows) {
            sizes[k] = componentwise
                           ? dot(span->sizes + k * self->alive, self->products[0], self->alive)
                       : beyond ? wide_mul(span->largest[k], total)
                                : span->largest[k];
            if (self->quotient) {
                values[k] = dot(span->values + k * self->alive, self->products[signs], self->alive);
            }
        }
    }
}
