/* The critical length settles one span alone. Over several, a function may not exist, or dip below
 * 0: for the cubics on two spans, as soon as they are 2 pi long together. Theory vouches for a
 * function whose spans are all shorter than pi, or whose whole support is shorter than the critical
 * length. Any other is proved positive on each half of each span, from its Taylor series. */
#include "tchebycheff/long_spans_proof.h"

#include "number/memory.h"
#include "tchebycheff/critical_length.h"
#include "tchebycheff/long_spans.h"

enum { CHECK_BITS = 256, PATIENCE_BITS = 4096 };

/* frequency (t_last - t_first) */
static void set_angle(arb_t angle, const axis *a, slong first, slong last, slong bits) {
    fmpq_t length;
    arb_t frequency;
    fmpq_init(length);
    arb_init(frequency);
    expression_ball(frequency, a->weight_functions->parameter, length, bits);
    fmpq_sub(length, a->knots + last, a->knots + first);
    arb_set_fmpq(angle, length, bits);
    arb_mul(angle, angle, frequency, bits);
    fmpq_clear(length);
    arb_clear(frequency);
}

/* Of the spans between these knots. */
static slong longest_span(const axis *a, slong first, slong last) {
    fmpq *lengths = rationals_new(2);
    slong longest = first;
    for (slong i = first; i < last; i++) {
        fmpq_sub(lengths + 1, a->knots + i + 1, a->knots + i);
        if (fmpq_cmp(lengths + 1, lengths) > 0) {
            fmpq_swap(lengths + 1, lengths);
            longest = i;
        }
    }
    rationals_free(lengths, 2);
    return longest;
}

static bool spans_are_short(const axis *a, slong first, slong last) {
    arb_ptr angles = _arb_vec_init(2);
    slong span = longest_span(a, first, last);
    set_angle(angles, a, span, span + 1, CHECK_BITS);
    arb_const_pi(angles + 1, CHECK_BITS);
    bool shorter = arb_lt(angles, angles + 1) != 0;
    _arb_vec_clear(angles, 2);
    return shorter;
}

bool has_long_spans(const axis *a) {
    return a->weight_functions != NULL && a->weight_functions->space == SPACE_TRIGONOMETRIC &&
           !spans_are_short(a, 0, axis_knot_count(a) - 1);
}

typedef struct {
    const axis *knots;
    const limits *bounds;
    long_basis *basis;
    arb_t critical;
    arb_t frequency;
    slong bits;
    slong work;
    double place; /* where a function was last found negative */
} prover;

static double middle_of(const arb_t x) {
    return arf_get_d(arb_midref(x), ARF_RND_NEAR);
}

/* No precision tells a span of just the critical length from a slightly shorter one. */
static kn_status check_length(prover *self, kn_error *error) {
    const axis *a = self->knots;
    slong span = longest_span(a, 0, axis_knot_count(a) - 1);
    slong patience = PATIENCE_BITS + 4 * (slong)(fmpq_height_bits(a->knots + span) +
                                                 fmpq_height_bits(a->knots + span + 1));
    arb_t angle;
    arb_init(angle);
    for (slong bits = CHECK_BITS; bits <= patience && arb_overlaps(angle, self->critical);
         bits *= 2) {
        critical_length(self->critical, a->degree, bits);
        set_angle(angle, a, span, span + 1, bits);
    }
    bool shorter = arb_lt(angle, self->critical) != 0;
    expression_ball(self->frequency, a->weight_functions->parameter, &(fmpq){0, 1}, CHECK_BITS);
    arb_div(angle, self->critical, self->frequency, CHECK_BITS);
    double longest = middle_of(angle);
    arb_clear(angle);
    if (shorter) {
        return KN_OK;
    }
    char number[32];
    (void)snprintf(number, sizeof number, "%.15g", middle_of(self->critical));
    return FAIL(error, KN_INVALID,
                "the span from %s to %s is too long: in a trigonometric space of degree %ld each "
                "must be shorter than %s/frequency = %.15g, the critical length",
                excerpt_of_rational(a->knots + span).text,
                excerpt_of_rational(a->knots + span + 1).text, a->degree,
                a->degree == 2 ? "pi" : number, longest);
}

/* The verdict on a whole is the least of those on its parts. */
typedef enum { NEGATIVE, UNPROVED, POSITIVE } verdict;

static verdict least_of(verdict a, verdict b) {
    return a < b ? a : b;
}

/* Of a polynomial in u on [0, 1], where x = start + step u. Destroys it. */
static verdict sign_of_polynomial(prover *self, arb_ptr p, slong length, slong depth, double start,
                                  double step) {
    if (!arb_is_positive(p)) {
        self->place = start;
        return arb_is_negative(p) ? NEGATIVE : UNPROVED;
    }
    arb_ptr right = _arb_vec_init(length + 1);
    arb_ptr number = right + length;
    arb_set(number, p);
    for (slong k = 1; k < length; k++) {
        arb_min(right + k, p + k, right, self->bits); /* right[0] is 0 */
        arb_add(number, number, right + k, self->bits);
    }
    verdict found = arb_is_positive(number) ? POSITIVE : UNPROVED;
    if (found == UNPROVED && depth > 0 && self->work <= limit_of(self->bounds, LIMIT_WORK)) {
        for (slong k = 0; k < length; k++) {
            arb_mul_2exp_si(p + k, p + k, -k);
        }
        _arb_vec_set(right, p, length);
        arb_one(number);
        _arb_poly_taylor_shift(right, number, length, self->bits);
        self->work += length * length * self->bits / CHECK_BITS;
        found = sign_of_polynomial(self, right, length, depth - 1, start + step / 2, step / 2);
        if (found != NEGATIVE) {
            found =
                least_of(found, sign_of_polynomial(self, p, length, depth - 1, start, step / 2));
        }
    }
    _arb_vec_clear(right, length + 1);
    return found;
}

/* Enough Taylor terms to leave a tail of about 2^(-bits/8), beside term n. */
static slong series_length(slong n, double angle, slong bits) {
    slong length = n + 1;
    for (double tail = 0; tail > -(double)bits / 8; length++) {
        tail += log2(angle / (double)length);
    }
    return length;
}

/* From derivative n - 1 on, a piece is a sinusoid. Its amplitude bounds Lagrange's remainder, which
 * widens the first coefficient that is not 0. */
static verdict sign_on_half(prover *self, slong i, slong span, bool from_end) {
    const axis *a = self->knots;
    slong n = a->degree;
    slong bits = self->bits;
    const fmpq *x = a->knots + span + from_end;
    arb_ptr step = _arb_vec_init(3);
    arb_ptr square = step + 1;
    arb_ptr factor = step + 2;
    set_angle(factor, a, span + from_end, span + !from_end, bits);
    arb_mul_2exp_si(factor, factor, -1);
    arb_div(step, factor, self->frequency, bits);
    slong length = series_length(n, fabs(middle_of(factor)), bits);
    arb_ptr p = _arb_vec_init(length + 2);
    long_basis_jet(p, self->basis, i, span, x, n + 1, bits);
    arb_sqr(square, self->frequency, bits);
    for (slong k = n + 1; k < length + 2; k++) {
        arb_submul(p + k, p + k - 2, square, bits);
    }
    arb_div(p + length + 1, p + length + 1, self->frequency, bits);
    arb_hypot(p + length, p + length, p + length + 1, bits);
    arb_one(factor);
    for (slong k = 1; k <= length; k++) {
        arb_mul(factor, factor, step, bits);
        arb_div_si(factor, factor, k, bits);
        arb_mul(p + k, p + k, factor, bits);
    }
    slong zeros = 0;
    while (zeros < n && arb_is_zero(p + zeros)) {
        zeros++;
    }
    arb_add_error(p + zeros, p + length);
    self->work += 16 * (n + 1) * (n + 8) * bits / CHECK_BITS;
    verdict found = sign_of_polynomial(self, p + zeros, length - zeros, bits / 8,
                                       round_binary(x, FORMAT_F64), middle_of(step));
    _arb_vec_clear(p, length + 2);
    _arb_vec_clear(step, 3);
    return found;
}

static verdict sign_of_function(prover *self, slong i) {
    const axis *a = self->knots;
    expression_ball(self->frequency, a->weight_functions->parameter, &(fmpq){0, 1}, self->bits);
    verdict found = POSITIVE;
    for (slong s = i; s <= i + a->degree; s++) {
        bool empty = fmpq_equal(a->knots + s, a->knots + s + 1) != 0;
        for (int half = 0; half < 2 && !empty && found != NEGATIVE; half++) {
            found = least_of(found, sign_on_half(self, i, s, half == 1));
        }
    }
    return found;
}

/* By theory, or as the function before it, shifted. */
static bool needs_no_proof(const prover *self, slong i) {
    const axis *a = self->knots;
    slong last = i + a->degree + 1;
    fmpq *gaps = rationals_new(2);
    bool shifted = i > 0;
    for (slong j = i; shifted && j < last; j++) {
        fmpq_sub(gaps, a->knots + j, a->knots + j - 1);
        fmpq_sub(gaps + 1, a->knots + j + 1, a->knots + j);
        shifted = fmpq_equal(gaps, gaps + 1) != 0;
    }
    rationals_free(gaps, 2);
    arb_t angle;
    arb_init(angle);
    set_angle(angle, a, i, last, arb_rel_accuracy_bits(self->critical));
    bool known = shifted || arb_lt(angle, self->critical) || spans_are_short(a, i, last);
    arb_clear(angle);
    return known;
}

static kn_status check_function(prover *self, slong i, kn_error *error) {
    const axis *a = self->knots;
    verdict found = sign_of_function(self, i);
    while (found == UNPROVED && self->bits < long_basis_patience(self->basis, i, 0) &&
           self->work <= limit_of(self->bounds, LIMIT_WORK)) {
        self->bits *= 2;
        found = sign_of_function(self, i);
    }
    TRY(limit_check(self->bounds, LIMIT_WORK, self->work,
                    "the work of proving the basis positive on spans of pi/frequency or more",
                    error));
    if (found == POSITIVE) {
        return KN_OK;
    }
    error_set(error,
              "these knots have no positive B-spline basis in the trigonometric space%s: the "
              "function from %s to %s ",
              found == NEGATIVE ? "" : " that can be proved",
              excerpt_of_rational(a->knots + i).text,
              excerpt_of_rational(a->knots + i + a->degree + 1).text);
    if (found == NEGATIVE) {
        error_append(error, "is negative near x = %.6g", self->place);
    } else {
        error_append(error, "is degenerate, as far as %ld bits tell", self->bits);
    }
    error_append(error,
                 ". Make its spans shorter than pi/frequency = %.12g, or repeat their knots %ld "
                 "times",
                 M_PI / middle_of(self->frequency), a->degree);
    return KN_INVALID;
}

kn_status certify_long_spans(const axis *a, const limits *bounds, kn_error *error) {
    prover self = {.knots = a, .bounds = bounds, .basis = long_basis_new(a), .bits = CHECK_BITS};
    arb_init(self.critical);
    arb_init(self.frequency);
    kn_status status = check_length(&self, error);
    for (slong i = 0; status == KN_OK && i < a->functions; i++) {
        status = needs_no_proof(&self, i) ? KN_OK : check_function(&self, i, error);
    }
    arb_clear(self.critical);
    arb_clear(self.frequency);
    long_basis_free(self.basis);
    return status;
}
