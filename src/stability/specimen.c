#include "stability/specimen.h"

#include "number/memory.h"

specimen specimen_new(const study_setting *where) {
    slong points = where->seen != NULL ? 0 : where->degree + 1;
    specimen self = {.where = where, .count = STUDY_AXES + (where->rational ? 4 : 3) * points};
    self.at = rationals_new(self.count);
    if (points > 0) {
        self.knots = self.at + STUDY_AXES;
        self.points = self.knots + 2 * points;
        self.weights = where->rational ? self.points + points : NULL;
    }
    return self;
}

void specimen_clear(specimen *self) {
    rationals_free(self->at, self->count);
    self->at = NULL;
}

void specimen_set(specimen *self, const specimen *other) {
    for (slong i = 0; i < self->count; i++) {
        fmpq_set(self->at + i, other->at + i);
    }
}

/* Uniform on [0, 1), with bits to spare. It takes one word from the source whatever the precision,
 * so that a sweep over precisions sees the same cases. */
static void draw_fraction(fmpq_t x, generator *source, const arith *ar) {
    generator rest = {random_bits(source)};
    slong words = arith_precision(ar) / 64 + 2;
    fmpq_zero(x);
    for (slong i = 0; i < words; i++) {
        fmpz_mul_2exp(fmpq_numref(x), fmpq_numref(x), 64);
        fmpz_add_ui(fmpq_numref(x), fmpq_numref(x), random_bits(&rest));
    }
    fmpq_div_2exp(x, x, (ulong)(64 * words));
}

/* Uniform on [-1, 1). */
static void draw_signed(fmpq_t x, generator *source, const arith *ar) {
    draw_fraction(x, source, ar);
    fmpq_mul_2exp(x, x, 1);
    fmpq_sub_si(x, x, 1);
}

static void scale(fmpq_t x, slong exponent) {
    (exponent >= 0 ? fmpq_mul_2exp : fmpq_div_2exp)(x, x, (ulong)FLINT_ABS(exponent));
}

/* Whether 10^least <= |x| <= 10^most. */
static bool within_decades(const fmpq_t x, slong least, slong most) {
    fmpq_t size;
    fmpq_t limit;
    fmpq_init(size);
    fmpq_init(limit);
    fmpq_abs(size, x);
    fmpq_set_si(limit, 10, 1);
    fmpq_pow_si(limit, limit, least);
    bool within = fmpq_cmp(size, limit) >= 0;
    fmpq_set_si(limit, 10, 1);
    fmpq_pow_si(limit, limit, most);
    within = within && fmpq_cmp(size, limit) <= 0;
    fmpq_clear(size);
    fmpq_clear(limit);
    return within;
}

/* Every binade is as likely as any other, and x is uniform within it. No logarithm is taken, as
 * libraries round those differently. */
static void draw_decades(fmpq_t x, generator *source, slong least, slong most, const arith *ar) {
    fmpq_one(x);
    while (least < most) {
        draw_fraction(x, source, ar);
        fmpq_add_si(x, x, 1);
        scale(x, random_integer(source, least * 10 / 3 - 1, most * 10 / 3)); /* log2(10) < 10/3 */
        if (within_decades(x, least, most)) {
            return;
        }
    }
}

static void draw_spline(specimen *self, generator *source) {
    const study_setting *where = self->where;
    const arith *ar = &where->ar;
    slong p = where->degree;
    fmpq *t = self->knots;
    /* Outwards from the span, whose length keeps it from rounding to a point. */
    draw_decades(t + p + 1, source, -where->clustering, 0, ar);
    draw_signed(t + p, source, ar);
    fmpq_mul(t + p, t + p, t + p + 1);
    fmpq_mul_si(t + p, t + p, where->clustering > 0);
    fmpq_add(t + p + 1, t + p + 1, t + p);
    for (slong i = 1; i <= p; i++) {
        draw_decades(t + p - i, source, -where->clustering, 0, ar);
        fmpq_sub(t + p - i, t + p - i + 1, t + p - i);
        draw_decades(t + p + 1 + i, source, -where->clustering, 0, ar);
        fmpq_add(t + p + 1 + i, t + p + i, t + p + 1 + i);
    }
    for (slong i = 0; i <= p; i++) {
        draw_signed(self->points + i, source, ar);
    }
    for (slong i = 0; self->weights != NULL && i <= p; i++) {
        draw_decades(self->weights + i, source, -where->weight_range, where->weight_range, ar);
        if (random_integer(source, 0, 3) == 0 && where->plan->mixed_signs) {
            fmpq_neg(self->weights + i, self->weights + i);
        }
    }
    for (fmpq *x = t; x < self->at + self->count; x++) {
        (void)arith_round(x, ar);
    }
}

typedef struct {
    const fmpq *start;
    const fmpq *end;
} interval;

static interval range_of(const specimen *self, int a) {
    const study_setting *where = self->where;
    if (self->knots != NULL) {
        return (interval){self->knots + where->degree, self->knots + where->degree + 1};
    }
    return a == 0 ? (interval){where->range, where->range + 1}
                  : (interval){axis_start(where->seen->axis + a), axis_end(where->seen->axis + a)};
}

static bool contains(interval range, const fmpq_t x) {
    return fmpq_cmp(range.start, x) <= 0 && fmpq_cmp(x, range.end) <= 0;
}

/* The part of a random span that lies in the range; if there is none, the range. */
static interval draw_span(interval range, generator *source, const axis *a) {
    const fmpq *knot = a->knots + random_integer(source, a->degree, a->functions - 1);
    interval span = {fmpq_cmp(knot, range.start) > 0 ? knot : range.start,
                     fmpq_cmp(knot + 1, range.end) < 0 ? knot + 1 : range.end};
    return fmpq_cmp(span.start, span.end) < 0 ? span : range;
}

static void draw_parameter(specimen *self, generator *source, int a) {
    const arith *ar = &self->where->ar;
    interval range = range_of(self, a);
    fmpq *x = self->at + a;
    draw_fraction(x, source, ar);
    if (random_integer(source, 0, 3) == 0) {
        if (self->knots == NULL) {
            range = draw_span(range, source, self->where->seen->axis + a);
        }
        scale(x, -(slong)(random_unit(source) * (double)(arith_precision(ar) + 1)));
        if (random_integer(source, 0, 1) == 0) {
            range = (interval){range.end, range.start};
        }
    }
    fmpq_t length;
    fmpq_init(length);
    fmpq_sub(length, range.end, range.start);
    fmpq_mul(x, x, length);
    fmpq_add(x, x, range.start);
    (void)arith_round(x, ar);
    fmpq_clear(length);
}

static int axes_of(const specimen *self) {
    return self->knots != NULL ? 1 : self->where->seen->axes;
}

/* Towards either end of the range, by a part of the way that is log-uniform down to 2^-octaves. */
static void draw_near(specimen *self, generator *source, const fmpq *centre, slong octaves) {
    interval range = range_of(self, 0);
    bool below = random_integer(source, 0, 1) == 0 || fmpq_equal(centre, range.end);
    fmpq *x = self->at;
    fmpq_t length;
    fmpq_init(length);
    fmpq_sub(length, below && !fmpq_equal(centre, range.start) ? range.start : range.end, centre);
    draw_fraction(x, source, &self->where->ar);
    fmpq_add_si(x, x, 1);
    scale(x, -random_integer(source, 1, FLINT_MAX(octaves, 1)));
    fmpq_mul(x, x, length);
    fmpq_add(x, x, centre);
    (void)arith_round(x, &self->where->ar);
    fmpq_clear(length);
}

/* The points of (x - r)^p are (-r)^(p - i) (1 - r)^i. At a distance d from a root of multiplicity m
 * the condition number is about d^-m; it is drawn up to u^-4.5, past where fourfold precision ends.
 */
static void draw_multiple_root(specimen *self, generator *source) {
    enum { MOST_BITS = 10 };
    const study_setting *where = self->where;
    slong p = where->degree;
    slong precision = arith_precision(&where->ar);
    slong whole = WORD(1) << FLINT_MAX(2, FLINT_MIN(precision / p, MOST_BITS));
    slong part = whole == 4 ? 2 * random_integer(source, 0, 1) + 1
                            : 2 * random_integer(source, whole / 8, 3 * whole / 8 - 1) + 1;
    fmpq *root = rationals_new(2);
    for (slong i = 0; i <= p; i++) {
        fmpq_set_si(self->knots + i, 0, 1);
        fmpq_set_si(self->knots + p + 1 + i, 1, 1);
        fmpq_set_si(root, -part, (ulong)whole);
        fmpq_add_si(root + 1, root, 1);
        fmpq_pow_si(root, root, p - i);
        fmpq_pow_si(root + 1, root + 1, i);
        fmpq_mul(self->points + i, root, root + 1);
        (void)arith_round(self->points + i, &where->ar);
    }
    fmpq_set_si(root, part, (ulong)whole);
    slong multiplicity = p - where->plan->derivative[0];
    draw_near(self, source, root, FLINT_MIN(precision - 2, 9 * precision / (2 * multiplicity) + 1));
    rationals_free(root, 2);
}

void specimen_draw(specimen *self, generator *source) {
    const study_setting *where = self->where;
    if (where->plan->multiple_root) {
        draw_multiple_root(self, source);
        return;
    }
    if (self->knots != NULL) {
        draw_spline(self, source);
    }
    for (int a = 0; a < axes_of(self); a++) {
        if (a == 0 && where->plan->near != NULL) {
            draw_near(self, source, where->range + 2, arith_precision(&where->ar) - 2);
        } else {
            draw_parameter(self, source, a);
        }
    }
}

kn_status specimen_spline(kn_spline **spline, const specimen *self, kn_error *error) {
    slong p = self->where->degree;
    spline_data data = {
        .axes = 1,
        .axis = {{.degree = p, .knots = self->knots, .knot_count = 2 * p + 2, .points = p + 1}},
        .dimension = 1,
        .points = self->points,
        .weights = self->weights};
    return spline_new(spline, &data, &no_limits, error);
}

static bool knot_fits(const specimen *self, const fmpq *knot) {
    const study_setting *where = self->where;
    slong i = knot - self->knots;
    fmpq_t gap;
    fmpq_init(gap);
    bool fits = contains(range_of(self, 0), self->at);
    for (slong j = FLINT_MAX(i, 1); j <= FLINT_MIN(i + 1, 2 * where->degree + 1); j++) {
        fmpq_sub(gap, self->knots + j, self->knots + j - 1);
        fits = fits && fmpq_sgn(gap) > 0 && within_decades(gap, -where->clustering, 0);
    }
    fmpq_clear(gap);
    return fits;
}

/* A number could shrink for ever, and exact arithmetic on it grow dear. So it stops at u^2 times
 * the length of the range. */
static bool is_negligible(const specimen *self, const fmpq *number) {
    interval range = range_of(self, number == self->at + 1);
    fmpq_t least;
    fmpq_init(least);
    fmpq_sub(least, range.end, range.start);
    scale(least, -2 * arith_precision(&self->where->ar));
    fmpq_mul_si(least, least, fmpq_sgn(number));
    bool negligible = fmpq_cmp(number, least) * fmpq_sgn(number) < 0;
    fmpq_clear(least);
    return negligible;
}

/* Whether the specimen is still one of the family, now that this number has changed. */
static bool fits(const specimen *self, const fmpq *number) {
    const study_setting *where = self->where;
    if ((self->weights == NULL || number < self->weights) && is_negligible(self, number)) {
        return false;
    }
    if (number < self->at + STUDY_AXES) {
        return contains(range_of(self, (int)(number - self->at)), number);
    }
    if (number < self->points) {
        return knot_fits(self, number);
    }
    if (self->weights == NULL || number < self->weights) {
        return fmpz_cmpabs(fmpq_numref(number), fmpq_denref(number)) <= 0;
    }
    return (where->plan->mixed_signs || fmpq_sgn(number) > 0) &&
           within_decades(number, -where->weight_range, where->weight_range);
}

static fmpq *choose_number(const specimen *self, generator *source) {
    if (self->knots == NULL || self->where->plan->multiple_root ||
        random_integer(source, 0, 7) == 0) {
        return self->at + random_integer(source, 0, axes_of(self) - 1);
    }
    for (;;) { /* a basis does not depend on the points */
        fmpq *number = self->at + random_integer(source, STUDY_AXES, self->count - 1);
        if (!self->where->plan->basis || number < self->points ||
            number > self->points + self->where->degree) {
            return number;
        }
    }
}

/* A long step moves the structure: towards a zero, a knot, or the low end of a binade. A short one
 * keeps it, and draws afresh only the roundings that this number takes part in. */
static void draw_step(fmpq_t step, const specimen *self, const fmpq *number, generator *source) {
    const arith *ar = &self->where->ar;
    slong precision = arith_precision(ar);
    fmpq_t length;
    fmpq_init(length);
    fmpq_set(length, number);
    if (fmpq_is_zero(number) || (number < self->at + STUDY_AXES && random_integer(source, 0, 1))) {
        interval range = range_of(self, number == self->at + 1);
        fmpq_sub(length, range.end, range.start);
    }
    draw_signed(step, source, ar);
    fmpq_mul(step, step, length);
    bool is_long = random_integer(source, 0, 2) == 0;
    scale(step, 1 - random_integer(source, 0, is_long ? 5 : precision - 1));
    fmpq_clear(length);
}

void specimen_mutate(specimen *self, generator *source) {
    enum { ATTEMPTS = 64 };
    if (self->knots != NULL && random_integer(source, 0, 7) == 0) {
        draw_parameter(self, source, 0);
        return;
    }
    fmpq_t other;
    fmpq_init(other);
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        fmpq *number = choose_number(self, source);
        draw_step(other, self, number, source);
        fmpq_add(other, other, number);
        if (arith_round(other, &self->where->ar) && !fmpq_equal(other, number)) {
            fmpq_swap(other, number);
            if (fits(self, number)) {
                break;
            }
            fmpq_swap(other, number);
        }
    }
    fmpq_clear(other);
}
