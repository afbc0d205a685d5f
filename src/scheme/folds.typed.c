#include "scheme/folds.h"

/* The scratch, after TwoSum's three. A blend of four parts hands on the most errors: 3, 10 and 21.
 */
enum { TERM = 3, NEGATED, PARTS, ERRORS = PARTS + MOST_FOLDS, MOST_ERRORS = 21 };
_Static_assert(MOST_FOLDS == 4 && ERRORS + MOST_ERRORS <= FOLDS_OWN, "room for the errors");

/* Knuth's TwoSum: sum + lost = a + b. The results may be the operands. */
static void two_sum_of(num *sum, num *lost, const num *a, const num *b, const struct span *span) {
    const arith *ar = span->ar;
    num *rounded = span->scratch;
    num *of_a = span->scratch + 1;
    num *of_b = span->scratch + 2;
    num_add(rounded, a, b, ar);
    if (arith_is_floating(ar)) {
        num_sub(of_b, rounded, a, ar);
        if (!num_is_finite(of_b)) {
            num_set(of_b, b); /* if the sum is finite, b is the largest number: Dekker's form */
        }
        num_sub(of_a, rounded, of_b, ar);
        num_sub(of_a, a, of_a, ar);
        num_sub(of_b, b, of_b, ar);
        num_add(lost, of_a, of_b, ar);
    } else {
        num_set_si(lost, 0, ar);
    }
    num_set(sum, rounded);
}

/* Sums one part after another, and hands the rounding errors of each to the next. */
typedef struct {
    const struct span *span;
    int part;
    num *sum;    /* that part */
    bool empty;  /* it has no term yet */
    num *errors; /* made in it */
    slong count;
} cascade;

static bool is_last(const cascade *c) {
    return c->part == c->span->corrections;
}

static void add(cascade *c, const num *term) {
    if (c->empty) {
        num_set(c->sum, term);
    } else if (is_last(c)) {
        num_add(c->sum, c->sum, term, c->span->ar);
    } else {
        two_sum_of(c->sum, c->errors + c->count++, c->sum, term, c->span);
    }
    c->empty = false;
}

static void add_product(cascade *c, const num *a, const num *b) {
    num *term = c->span->scratch + TERM;
    if (is_last(c)) {
        num_mul(term, a, b, c->span->ar);
    } else {
        num_two_product(term, c->errors + c->count++, a, b, c->span->ar);
    }
    add(c, term);
}

static const num *negated(const num *a, const struct span *span) {
    num_neg(span->scratch + NEGATED, a);
    return span->scratch + NEGATED;
}

static cascade cascade_on(const struct span *span) {
    return (cascade){.span = span, .part = -1, .errors = span->scratch + ERRORS};
}

/* Begins the next part. After the last, stores them all and is false. */
static bool next_part(cascade *c, num *result) {
    if (is_last(c)) {
        nums_set(result, c->span->scratch + PARTS, c->part + 1);
        return false;
    }
    slong handed = c->count;
    c->part++;
    c->sum = c->span->scratch + PARTS + c->part;
    c->empty = true;
    c->count = 0;
    for (slong e = 0; e < handed; e++) {
        add(c, c->errors + e); /* a new error takes the place of one that has been added */
    }
    return true;
}

void TYPED(folds_set_integer)(num *result, const fmpz *n, const struct span *span) {
    fmpq *rest = rationals_new(2);
    fmpz_set(fmpq_numref(rest), n);
    for (int f = 0; f <= span->corrections; f++) {
        num_set_rational(result + f, rest, span->ar);
        if (arith_is_floating(span->ar) && num_is_finite(result + f)) {
            num_get_rational(rest + 1, result + f);
            fmpq_sub(rest, rest, rest + 1);
        } else {
            fmpq_zero(rest);
        }
    }
    rationals_free(rest, 2);
}

void TYPED(folds_distance)(num *result, const num *a, const num *b, const struct span *span) {
    two_sum_of(result, result + 1, a, negated(b, span), span);
    for (int f = 2; f <= span->corrections; f++) {
        num_set_si(result + f, 0, span->ar);
    }
}

void TYPED(folds_sub)(num *result, const num *a, const num *b, const struct span *span) {
    for (cascade c = cascade_on(span); next_part(&c, result);) {
        add(&c, a + c.part);
        add(&c, negated(b + c.part, span));
    }
}

void TYPED(folds_mul)(num *result, const num *a, const num *b, const struct span *span) {
    for (cascade c = cascade_on(span); next_part(&c, result);) {
        for (int f = c.part; f >= 0; f--) {
            add_product(&c, a + f, b + c.part - f);
        }
    }
}

void TYPED(folds_blend)(num *result, const num *s, const num *a, const num *r, const num *b,
                        const struct span *span) {
    for (cascade c = cascade_on(span); next_part(&c, result);) {
        for (int f = c.part; f >= 0; f--) {
            add_product(&c, s + f, a + c.part - f);
            add_product(&c, r + f, b + c.part - f);
        }
    }
}

/* Long division: each part of the quotient q cancels that part of a - q d. The remainder of a
 * rounded quotient is a floating-point number, so one fused operation finds it. */
void TYPED(folds_div)(num *result, const num *a, const num *divisor, const struct span *span) {
    const num *quotient = span->scratch + PARTS;
    num *dividend = span->scratch + TERM;
    for (cascade c = cascade_on(span); next_part(&c, result);) {
        add(&c, a + c.part);
        for (int f = 0; f < c.part; f++) {
            add_product(&c, negated(quotient + f, span), divisor + c.part - f);
        }
        num_set(dividend, c.sum);
        num_div(c.sum, dividend, divisor, span->ar);
        if (!is_last(&c) && arith_is_floating(span->ar)) {
            num_fma(c.errors + c.count++, negated(c.sum, span), divisor, dividend, span->ar);
        }
    }
}

void TYPED(folds_normalise)(num *parts, const struct span *span) {
    for (int pass = 0; pass <= span->corrections; pass++) {
        for (int f = span->corrections; f > 0; f--) {
            two_sum_of(parts + f - 1, parts + f, parts + f - 1, parts + f, span);
        }
    }
}

void TYPED(folds_round)(num *result, num *parts, const struct span *span) {
    for (int pass = 0; pass < span->corrections; pass++) {
        for (int f = 1; f <= span->corrections; f++) {
            two_sum_of(parts + f, parts + f - 1, parts + f, parts + f - 1, span);
        }
    }
    for (int f = 0; f <= span->corrections; f++) {
        hand_down(result, parts + f, f == 0, span->ar);
    }
}
