/* One real algebraic number: refining, comparing and printing it. */
#define WITH_ARB_POLY
#include "number/flint.h"

#include "number/memory.h"
#include "positive/roots.h"

void root_init(real_root *root) {
    fmpz_poly_init(root->polynomial);
    fmpz_poly_set_coeff_si(root->polynomial, 1, 1);
    fmpq_init(root->lower);
    fmpq_init(root->upper);
    root->multiplicity = 1;
    root->minimal = true;
}

void root_clear(real_root *root) {
    fmpz_poly_clear(root->polynomial);
    fmpq_clear(root->lower);
    fmpq_clear(root->upper);
}

void root_set(real_root *root, const real_root *source) {
    fmpz_poly_set(root->polynomial, source->polynomial);
    fmpq_set(root->lower, source->lower);
    fmpq_set(root->upper, source->upper);
    root->multiplicity = source->multiplicity;
    root->minimal = source->minimal;
}

void root_set_rational(real_root *root, const fmpq_t x) {
    fmpq_set(root->lower, x);
    fmpq_set(root->upper, x);
    fmpz_poly_set_fmpz(root->polynomial, fmpq_numref(x));
    fmpz_poly_neg(root->polynomial, root->polynomial);
    fmpz_poly_set_coeff_fmpz(root->polynomial, 1, fmpq_denref(x));
    root->minimal = true;
}

/* p(x): exactly 0, or a ball with `bits` correct bits. Balls are tried while they are shorter than
 * the exact value. */
static void value_at(arb_t value, const fmpz_poly_t p, const fmpq_t x, slong bits) {
    slong size = (slong)fmpq_height_bits(x);
    slong precision = bits + size + 2 * p->length + 64;
    arb_t point;
    arb_init(point);
    bool found = false;
    for (; !found && precision < size * p->length; precision *= 2) {
        arb_set_fmpq(point, x, precision);
        arb_fmpz_poly_evaluate_arb(value, p, point, precision);
        found = arb_rel_accuracy_bits(value) >= bits;
    }
    arb_clear(point);
    if (!found) {
        fmpq_t exact;
        fmpq_init(exact);
        fmpz_poly_evaluate_fmpq(exact, p, x);
        arb_set_fmpq(value, exact, precision);
        fmpq_clear(exact);
    }
}

int polynomial_sign_at(const fmpz_poly_t polynomial, const fmpq_t x) {
    arb_t value;
    arb_init(value);
    value_at(value, polynomial, x, 2);
    int sign = arf_sgn(arb_midref(value));
    arb_clear(value);
    return sign;
}

/* An interval with a sign change, and the values at its ends. */
typedef struct {
    const fmpz_poly_struct *polynomial;
    fmpq *end[2];
    arb_t value[2];
} bracket;

/* Makes x, which lies inside, one of the ends; returns which. */
static int narrow_at(bracket *b, const fmpq_t x, slong bits) {
    arb_t value;
    arb_init(value);
    value_at(value, b->polynomial, x, bits);
    int side = arf_sgn(arb_midref(value)) != arf_sgn(arb_midref(b->value[0]));
    fmpq_set(b->end[side], x);
    if (arb_is_zero(value)) {
        fmpq_set(b->end[0], x);
    }
    arb_swap(b->value[side], value);
    arb_clear(value);
    return side;
}

/* The inner point, of a grid of 2^bits steps, that is nearest to the secant's zero. */
static void secant_index(fmpz_t index, const bracket *b, slong bits) {
    arb_t ratio;
    arb_init(ratio);
    arb_sub(ratio, b->value[0], b->value[1], bits + 8);
    arb_div(ratio, b->value[0], ratio, bits + 8);
    arb_mul_2exp_si(ratio, ratio, bits);
    arf_get_fmpz(index, arb_midref(ratio), ARF_RND_NEAR);
    if (fmpz_is_zero(index)) {
        fmpz_one(index);
    }
    while ((slong)fmpz_bits(index) > bits) {
        fmpz_sub_ui(index, index, 1);
    }
    arb_clear(ratio);
}

/* Abbott, "Quadratic interval refinement for real roots": the secant guesses one step of a grid. A
 * right guess squares the number of steps, and a wrong one takes its root, down to bisection. */
void narrow_sign_change(fmpq_t lower, fmpq_t upper, const fmpz_poly_t polynomial,
                        const fmpq_t width) {
    bracket b = {.polynomial = polynomial, .end = {lower, upper}};
    fmpq_t step;
    fmpq_t x;
    fmpz_t index;
    fmpq_init(step);
    fmpq_init(x);
    fmpz_init(index);
    for (int side = 0; side < 2; side++) {
        arb_init(b.value[side]);
        value_at(b.value[side], polynomial, b.end[side], 16);
    }
    fmpq_sub(step, upper, lower);
    for (slong bits = 2; fmpq_cmp(step, width) > 0;) {
        fmpq_div(x, step, width);
        slong missing = rough_log2(x) + 1;
        bits = FLINT_MIN(bits, missing);
        secant_index(index, &b, bits);
        fmpq_div_2exp(step, step, (ulong)bits);
        fmpq_mul_fmpz(x, step, index);
        fmpq_add(x, x, lower);
        (narrow_at(&b, x, 2 * bits + 8) == 0 ? fmpq_add : fmpq_sub)(x, x, step);
        if (fmpq_cmp(lower, x) < 0 && fmpq_cmp(x, upper) < 0) {
            narrow_at(&b, x, 2 * bits + 8);
        }
        fmpq_sub(x, upper, lower);
        bits = fmpq_equal(x, step) ? 2 * bits : (bits + 1) / 2;
        fmpq_swap(step, x);
    }
    arb_clear(b.value[0]);
    arb_clear(b.value[1]);
    fmpz_clear(index);
    fmpq_clear(x);
    fmpq_clear(step);
}

void root_refine(real_root *root, const fmpq_t width) {
    if (root_is_exact(root)) {
        return;
    }
    narrow_sign_change(root->lower, root->upper, root->polynomial, width);
    if (root_is_exact(root)) {
        root_set_rational(root, root->lower);
    }
}

void root_narrow(real_root *root, slong bits) {
    fmpq_t width;
    fmpq_init(width);
    fmpq_sub(width, root->upper, root->lower);
    fmpq_div_2exp(width, width, (ulong)bits);
    root_refine(root, width);
    fmpq_clear(width);
}

void ball_around(arb_t ball, const fmpq *a, const fmpq *b, slong bits) {
    arb_t other;
    arb_init(other);
    arb_set_fmpq(ball, a, bits);
    arb_set_fmpq(other, b, bits);
    arb_union(ball, ball, other, bits);
    arb_clear(other);
}

void root_ball(arb_t ball, real_root *root, slong bits) {
    fmpq_t width;
    fmpq_init(width);
    if (fmpq_sgn(root->lower) < 0 && fmpq_sgn(root->upper) > 0 &&
        fmpz_is_zero(root->polynomial->coeffs)) {
        root_set_rational(root, width); /* 0, which no interval gives to a relative accuracy */
    }
    for (slong more = 4; fmpq_sgn(root->lower) != fmpq_sgn(root->upper); more *= 2) {
        root_narrow(root, more);
    }
    fmpq_abs(width, fmpq_sgn(root->lower) > 0 ? root->lower : root->upper);
    fmpq_div_2exp(width, width, (ulong)bits);
    root_refine(root, width);
    ball_around(ball, root->lower, root->upper, bits + 8);
    fmpq_clear(width);
}

/* For overlapping intervals. A common factor has at most one root in the overlap, a simple one. */
static bool roots_are_equal(const real_root *a, const real_root *b) {
    const fmpq *lower = fmpq_cmp(a->lower, b->lower) > 0 ? a->lower : b->lower;
    const fmpq *upper = fmpq_cmp(a->upper, b->upper) < 0 ? a->upper : b->upper;
    fmpz_poly_t common;
    fmpz_poly_init(common);
    fmpz_poly_gcd(common, a->polynomial, b->polynomial);
    bool equal = polynomial_sign_at(common, lower) * polynomial_sign_at(common, upper) <= 0;
    fmpz_poly_clear(common);
    return equal;
}

int root_compare(real_root *a, real_root *b) {
    for (slong bits = 2;; bits *= 2) {
        if (fmpq_cmp(a->upper, b->lower) < 0) {
            return -1;
        }
        if (fmpq_cmp(b->upper, a->lower) < 0) {
            return 1;
        }
        if (bits == 8 && roots_are_equal(a, b)) { /* most pairs part before this costs a gcd */
            return 0;
        }
        root_narrow(a, bits);
        root_narrow(b, bits);
    }
}

const fmpq *root_rounding_alike(real_root *root, rounding target) {
    arb_t ball;
    arb_init(ball);
    text shown = {0};
    /* An irrational number is no tie, so this ends. The ball contains the interval. */
    for (slong bits = 64 + target.digits * 10 / 3; !root_is_exact(root); bits *= 2) {
        root_ball(ball, root, bits);
        if (print_rounded_ball(&shown, ball, target)) {
            break;
        }
    }
    text_free(&shown);
    arb_clear(ball);
    return root->lower;
}

slong root_decimal_interval(fmpq_t lower, fmpq_t upper, real_root *root, slong digits) {
    fmpq *scratch = rationals_new(2);
    fmpq *unit = scratch + 1;
    arb_t ball;
    arb_init(ball);
    for (bool isolates = false; !isolates; digits += isolates ? 0 : digits) {
        slong exponent = 0;
        root_ball(ball, root, 4 * digits + 8);
        round_decimal(fmpq_numref(scratch), &exponent, root->lower, digits);
        if (fmpq_sgn(root->lower) < 0) {
            fmpq_neg(scratch, scratch);
        }
        fmpq_set_si(unit, 10, 1);
        fmpq_pow_si(unit, unit, exponent - digits + 1);
        fmpq_mul(upper, scratch, unit);
        fmpq_sub(lower, upper, unit);
        fmpq_add(upper, upper, unit);
        root_list inside = {0};
        isolates = real_roots(&inside, root->polynomial, lower, upper, NULL) && inside.count == 1;
        root_list_clear(&inside);
    }
    arb_clear(ball);
    rationals_free(scratch, 2);
    return digits;
}

slong root_list_digits(const root_list *roots, slong least) {
    fmpq_t gap;
    fmpq_init(gap);
    for (real_root *root = roots->at; root != NULL && root + 1 < roots->at + roots->count; root++) {
        (void)root_compare(root, root + 1); /* parts their intervals */
        fmpq_sub(gap, root[1].lower, root[0].upper);
        slong size = rough_log2(fmpq_sgn(root[0].lower) < 0 ? root[0].lower : root[1].upper);
        least = FLINT_MAX(least, (size - rough_log2(gap)) * 31 / 100 + 5);
    }
    fmpq_clear(gap);
    return least;
}
