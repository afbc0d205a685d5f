#include "evaluate/fast.h"

#include "number/memory.h"
#include "scheme/taylor.h"

enum {
    /* A table costs about this many direct evaluations. */
    VISITS_TO_REPAY = 3,
    /* And the index about one for this many spans. */
    SPANS_PER_VISIT = 16,
    /* Taylor's form can lose p bits, of the 50 that there are to spare. */
    HIGHEST_DEGREE = 40,
    MOST_TERMS = 4096
};

struct fast_curve {
    const kn_spline *curve;
    query ask;
    value_layout layout;
    slong count;    /* of the domain's spans, empty ones included */
    slong length;   /* of each polynomial */
    slong visits;   /* so far, until there is an index */
    double *starts; /* count + 1: the least double that belongs to span degree + i or a later one */
    slong last;     /* the span that was found last */
    horner_table **tables;
    unsigned char *span_visits;
    horner_table *undecided; /* stands in where there is no table */
    twofold *results;        /* of a batch, layout_size for each point */
};

static horner_table *table_new(const fast_curve *self) {
    size_t terms = (size_t)(layout_size(&self->layout) * self->length);
    return allocate(1, sizeof(horner_table) + terms * sizeof(horner_term));
}

fast_curve *fast_curve_new(const kn_spline *curve, const query *ask) {
    fast_curve *self = allocate(1, sizeof *self);
    self->curve = curve;
    self->ask = *ask;
    self->layout = layout_of(curve, ask);
    self->count = curve->axis[0].functions - curve->axis[0].degree;
    self->length = FLINT_MAX(curve->axis[0].degree + 1 - layout_lowest_order(&self->layout, 0), 1);
    return self;
}

void fast_curve_free(fast_curve *self) {
    if (self == NULL) {
        return;
    }
    for (slong i = 0; self->tables != NULL && i < self->count; i++) {
        flint_free(self->tables[i]);
    }
    flint_free(self->tables);
    flint_free(self->starts);
    flint_free(self->span_visits);
    flint_free(self->undecided);
    flint_free(self->results);
    flint_free(self);
}

/* The least double that is at least the knot, or from the left greater than it. */
static double first_double_after(const fmpq_t knot, knot_side side) {
    double nearest = 0;
    int order = 0;
    if (!rational_is_double(&nearest, knot)) {
        nearest = round_binary(knot, FORMAT_F64);
        if (isinf(nearest)) {
            return nearest > 0 ? nearest : -DBL_MAX;
        }
        fmpq_t rounded;
        fmpq_init(rounded);
        rational_from_double(rounded, nearest);
        order = fmpq_cmp(rounded, knot);
        fmpq_clear(rounded);
    }
    return order < 0 || (order == 0 && side == SIDE_LEFT) ? nextafter(nearest, INFINITY) : nearest;
}

static void build_index(fast_curve *self) {
    self->starts = allocate(self->count + 1, sizeof(double));
    for (slong i = 0; i <= self->count; i++) {
        self->starts[i] = first_double_after(axis_start(self->curve->axis) + i, self->ask.side);
    }
    self->tables = allocate(self->count, sizeof(horner_table *));
    self->span_visits = allocate(self->count, 1);
    self->undecided = table_new(self);
    for (slong i = 0; i < layout_size(&self->layout); i++) {
        self->undecided->terms[i * self->length].bound = NAN;
    }
    self->results = allocate(FAST_BATCH * layout_size(&self->layout), sizeof(twofold));
}

/* One derivative with respect to x, in place, of a polynomial in (x - centre) * scale. */
static void differentiate(twofold *polynomial, slong length, double scale) {
    for (slong k = 1; k < length; k++) {
        twofold factor = twofold_mul((twofold){(double)k, 0, 0}, (twofold){scale, 0, 0});
        polynomial[k - 1] = twofold_mul(polynomial[k], factor);
    }
    polynomial[length - 1] = (twofold){0, 0, 0};
}

/* The centre is the double nearest the midpoint, so no double of the span is farther from it than
 * the span is wide. The unit is a power of two that is at least that width. */
static void choose_frame(twofold *centre, twofold *unit, const fmpq *knots) {
    fmpq_t x;
    fmpq_init(x);
    fmpq_add(x, knots, knots + 1);
    fmpq_div_2exp(x, x, 1);
    *centre = (twofold){round_binary(x, FORMAT_F64), 0, 0};
    fmpq_sub(x, knots + 1, knots);
    slong exponent = (slong)fmpz_bits(fmpq_numref(x)) - (slong)fmpz_bits(fmpq_denref(x)) + 1;
    *unit = (twofold){FLINT_ABS(exponent) <= 1000 ? ldexp(1, (int)exponent) : (double)NAN, 0, 0};
    fmpq_clear(x);
}

static horner_table *build_table(const fast_curve *self, slong span) {
    const value_layout *layout = &self->layout;
    slong length = self->curve->axis[0].degree + 1;
    twofold centre;
    twofold unit;
    choose_frame(&centre, &unit, self->curve->axis[0].knots + span);
    twofold *piece = allocate(length * (layout->stride + 1), sizeof(twofold));
    taylor_piece_twofold(piece, self->curve, window_content_of(&self->ask), span, &centre, &unit,
                         &(arith){.kind = ARITH_TWOFOLD});
    horner_table *table = table_new(self);
    table->centre = centre.high;
    table->scale = 1 / unit.high;
    twofold *polynomial = piece + length * layout->stride;
    slong lowest = layout_lowest_order(layout, 0);
    for (slong c = 0; c < layout->stride; c++) {
        for (slong k = 0; k < length; k++) {
            polynomial[k] = piece[k * layout->stride + c];
        }
        for (slong order = 0; order <= layout->order[0]; order++) {
            if (order >= lowest) {
                slong number = (order - lowest) * layout->stride + c;
                horner_terms_set(table->terms + number * self->length, polynomial, self->length);
            }
            differentiate(polynomial, length, table->scale);
        }
    }
    flint_free(piece);
    return table;
}

/* For each point, the last i < span_count with starts[i] <= x, or 0. Sorted points mostly lie in
 * the span of the one before. Others bisect together, a level at a time, so that no step waits for
 * the one before it and there is no branch to mispredict. */
static void search(slong *found, slong last, const double *starts, slong span_count,
                   const double *at, slong count) {
    slong done = 0;
    for (; done < count && at[done] >= starts[last]; done++) {
        if (at[done] >= starts[last + 1] &&
            (++last == span_count || at[done] >= starts[last + 1])) {
            break;
        }
        found[done] = last;
    }
    memset(found + done, 0, (size_t)(count - done) * sizeof(slong));
    for (slong left = span_count; done < count && left > 1; left -= left / 2) {
        slong half = left / 2;
        for (slong i = done; i < count; i++) {
            found[i] += half & -(slong)(starts[found[i] + half] <= at[i]);
        }
    }
}

static void find_tables(const horner_table **tables, slong *spans, fast_curve *self,
                        const double *at, slong count) {
    slong degree = self->curve->axis[0].degree;
    double start = self->starts[0];
    double end = self->starts[self->count];
    slong found[FAST_BATCH];
    search(found, self->last, self->starts, self->count, at, count);
    for (slong i = 0; i < count; i++) {
        slong span = found[i];
        bool inside = at[i] >= start && at[i] < end;
        if (self->tables[span] == NULL && inside && ++self->span_visits[span] >= VISITS_TO_REPAY) {
            self->tables[span] = build_table(self, degree + span);
        }
        tables[i] = inside && self->tables[span] != NULL ? self->tables[span] : self->undecided;
        spans[i * MAX_AXES] = degree + span;
        spans[i * MAX_AXES + 1] = spans[i * MAX_AXES + 2] = 0;
        self->last = span;
    }
}

void fast_curve_enclose(twofold *values, slong *spans, fast_curve *self, const double *at,
                        slong count, const fast_kernels *kernels) {
    const value_layout *layout = &self->layout;
    slong size = layout_size(layout);
    if (self->starts == NULL) {
        self->visits += count;
        if (self->curve->axis[0].degree > HIGHEST_DEGREE || size * self->length > MOST_TERMS ||
            self->visits < VISITS_TO_REPAY + self->count / SPANS_PER_VISIT) {
            leave_undecided(values, count * layout->width);
            return;
        }
        build_index(self);
    }
    const horner_table *tables[FAST_BATCH];
    double x[FAST_BATCH];
    find_tables(tables, spans, self, at, count);
    memcpy(x, at, (size_t)count * sizeof(double));
    slong padded = count;
    for (; padded % HORNER_BATCH != 0; padded++) {
        tables[padded] = self->undecided;
        x[padded] = 0;
    }
    twofold *results = !layout->rational && padded == count ? values : self->results;
    for (slong number = 0; number < size; number++) {
        horner_slice slice = {number * self->length, self->length, size};
        kernels->horner(results + number, tables, x, padded, slice);
    }
    if (layout->rational) {
        for (slong i = 0; i < count; i++) {
            divide_table(values + i * layout->width, results + i * size, layout);
        }
    } else if (results != values) {
        memcpy(values, results, (size_t)(count * size) * sizeof(twofold));
    }
}
