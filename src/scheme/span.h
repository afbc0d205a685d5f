/* What a kernel sees of a spline: one span. For typed files only. */
#ifndef SCHEME_SPAN_H
#define SCHEME_SPAN_H

#include "number/num.h"
#include "scheme/scheme.h"
#include "scheme/tableau.h"

/* Indices are local: for degree p the span is [knots[p], knots[p + 1]], of 2p + 2 knots, and the
 * functions 0 .. p are alive on it. Those of a lower degree j are p - j .. p. Kernels compute these
 * polynomial pieces, so x may lie anywhere, and each knot difference that they divide by covers the
 * span and is positive. */
struct span {
    const arith *ar;
    slong degree;
    const num *knots;
    const slong *knot_ranks; /* equal exactly where knots are, which balls could not tell */
    const num *x;
    const num *weights; /* p + 1, for a scheme that takes them */
    slong width;        /* numbers in one coefficient */
    int corrections;    /* each coordinate is followed by this many, which `width` counts */
    num *scratch;       /* span_scratch_size values */
    tableau *record;    /* or NULL */
    int axis;
    slong first; /* the spline's index of local function 0 */
    kn_error *error;
};

/* Scratch begins with the three distances and this many temporaries in all. */
enum { SPAN_TEMPORARIES = 8 };

static inline slong span_scratch_size(slong degree) {
    return SPAN_TEMPORARIES + (degree + 2) * (degree + 2);
}

/* The same span, for the splines `steps` degrees lower. */
static inline struct span span_lowered(const struct span *span, slong steps) {
    struct span lower = *span;
    lower.degree -= steps;
    lower.knots += steps;
    lower.knot_ranks += steps;
    lower.first += steps;
    return lower;
}

typedef struct {
    num *left;  /* x - t_a */
    num *right; /* t_b - x */
    num *width; /* t_b - t_a */
    num *spare; /* SPAN_TEMPORARIES - 3 more */
} distances;

/* `left` and `width` alone, for the forms that take 1 - left/width. */
static inline distances span_left_distance(const struct span *span, slong a, slong b) {
    distances d = {span->scratch, span->scratch + 1, span->scratch + 2, span->scratch + 3};
    num_sub(d.left, span->x, span->knots + a, span->ar);
    num_sub(d.width, span->knots + b, span->knots + a, span->ar);
    return d;
}

static inline distances span_distances(const struct span *span, slong a, slong b) {
    distances d = span_left_distance(span, a, b);
    num_sub(d.right, span->knots + b, span->x, span->ar);
    return d;
}

/* The two factors of a convex combination, in `left` and `right`: (x - t_a)/(t_b - t_a), and either
 * (t_b - x)/(t_b - t_a) or one minus the first. */
static inline distances span_factors(const struct span *span, slong a, slong b, bool one_minus) {
    distances d = one_minus ? span_left_distance(span, a, b) : span_distances(span, a, b);
    num_div(d.left, d.left, d.width, span->ar);
    if (one_minus) {
        num_set_si(d.right, 1, span->ar);
        num_sub(d.right, d.right, d.left, span->ar);
    } else {
        num_div(d.right, d.right, d.width, span->ar);
    }
    return d;
}

/* In a basis recurrence, function i of the lower degree hands a share down to function i - 1 and
 * keeps one. The lowest function had no share of its own before, so nothing is added there. */
static inline void hand_down(num *function, const num *share, bool lowest, const arith *ar) {
    if (lowest) {
        num_set(function, share);
    } else {
        num_add(function, function, share, ar);
    }
}

/* Records items from .. to of an array whose items hold `width` numbers, but for corrections. */
static inline void span_record(const struct span *span, const char *name, slong level,
                               const num *items, slong from, slong to, slong width) {
    for (slong i = from; span->record != NULL && i <= to; i++) {
        slong parts = span->corrections + 1;
        slong count = width / parts;
        num *copy = nums_new(count, span->ar);
        for (slong c = 0; c < count; c++) {
            num_set(copy + c, items + (i - from) * width + c * parts);
        }
        tableau_add(span->record, (tableau_entry){.name = name,
                                                  .axis = span->axis,
                                                  .level = level,
                                                  .index = span->first + i,
                                                  .values = copy,
                                                  .count = count});
    }
}

/* KN_OK if a computed denominator is certainly not 0. */
static inline kn_status check_divisor(const num *divisor, const arith *ar) {
    int sign = num_sign(divisor);
    if (sign == SIGN_UNKNOWN && !arith_is_floating(ar)) {
        return KN_UNDECIDED;
    }
    return sign == 0 ? KN_UNDEFINED : KN_OK;
}

/* One step of Cox-de Boor: the basis of degree j, in place of that of degree j - 1. */
void TYPED(cox_de_boor_step)(num *basis, slong j, const struct span *span);

/* c_i <- factor (c_i - c_(i-1)) / (t_(i+p-step+1) - t_i) for i = step .. p. With the factor
 * p - step + 1, these are the coefficients of the next derivative. Spares the last temporary. */
void TYPED(difference_step)(num *coefficients, slong step, const num *factor,
                            const struct span *span);

/* Row h of Casciola's triangle of weights, w_i^[h] for i = h .. p, from row h - 1, which it may
 * overwrite. */
void TYPED(weight_step)(num *row, const num *above, slong h, const struct span *span);

/* Casciola's p_i = w_i/w_(i+1) for i = 0 .. p - 1, with 1 in place of a zero weight. */
void TYPED(shape_parameters)(num *shape, const struct span *span);

/* The sum of coefficients times basis values, from left to right. */
void TYPED(combine)(num *value, const num *coefficients, const num *basis, const struct span *span);

/* The coefficients of ((x - span->x)/unit)^k in the span's polynomial. Overwrites the points, and
 * spares the last temporary but one. */
void TYPED(taylor_coefficients)(num *coefficients, num *points, const num *unit,
                                const struct span *span);

/* Derivative `order` of the sum of coefficients times basis, by any scheme: span->width numbers.
 * `work` has room for the coefficients. */
kn_status TYPED(span_evaluate)(num *value, const num *coefficients, num *work, slong order,
                               const scheme *method, const struct span *span);

#endif
