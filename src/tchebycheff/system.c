#include "tchebycheff/system.h"

#include "spline/greville.h"
#include "number/memory.h"
#include "tchebycheff/closed_form.h"
#include "tchebycheff/long_spans_proof.h"
#include "tchebycheff/named_spaces.h"
#include "tchebycheff/positivity.h"

enum { CHECK_BITS = 256 };

bool weight_is_constant(const weight_system *self, slong k) {
    const weight_function *w = self->w + k;
    return w->pieces == 1 && expression_is_constant(w->expressions[0]);
}

bool weight_system_is_rational(const weight_system *self) {
    for (slong k = 0; k <= self->degree; k++) {
        for (slong j = 0; j < self->w[k].pieces; j++) {
            if (expression_polynomial(self->w[k].expressions[j]) == NULL) {
                return false;
            }
        }
    }
    return true;
}

static bool find_rate(fmpq_t rate, const weight_system *self, slong k) {
    const weight_function *w = self->w + k;
    fmpq_zero(rate);
    if (w->jump_count > 0 || weight_is_constant(self, k)) {
        return w->jump_count == 0;
    }
    closed_form form = {0};
    bool found = w->pieces == 1 && !w->periodic &&
                 closed_form_of(&form, w->expressions[0], rate, 1) && form.count == 1 &&
                 fmpq_is_zero(form.terms->power);
    /* A closed form holds for x > 0; without roots and abs it holds throughout. */
    for (slong i = 0; found && i < w->expressions[0]->count; i++) {
        const expression_node *node = w->expressions[0]->nodes + i;
        found = node->kind != NODE_ABS &&
                (node->kind != NODE_POWER || fmpz_is_one(fmpq_denref(node->exponent)));
    }
    if (found) {
        fmpq_set(rate, form.terms->rate);
    }
    closed_form_clear(&form);
    return found;
}

/* The space is spanned by the exponentials of the partial sums of the rates. */
static bool has_mirrored_rates(const weight_system *self) {
    slong n = self->degree;
    fmpq *sums = rationals_copy(self->rates, n + 1);
    for (slong k = n - 1; k >= 0; k--) {
        fmpq_add(sums + k, sums + k, sums + k + 1);
    }
    rationals_sort(sums, n + 1);
    bool mirrored = fmpq_is_zero(self->rates + n) != 0;
    for (slong k = 0; mirrored && 2 * k <= n; k++) {
        fmpq_add(sums + k, sums + k, sums + n - k);
        mirrored = fmpq_is_zero(sums + k) != 0;
    }
    rationals_free(sums, n + 1);
    return mirrored;
}

static slong longest_polynomial(const expression *formula) {
    slong longest = 0;
    for (slong i = 0; i < formula->count; i++) {
        longest = FLINT_MAX(longest, formula->nodes[i].polynomial->length);
    }
    return longest;
}

kn_status weight_system_admits(const weight_system *self, const fmpq_t x, const limits *bounds,
                               kn_error *error) {
    slong bits = saturating_product(self->longest * self->longest, (slong)fmpq_height_bits(x));
    return limit_check(bounds, LIMIT_WORK, bits,
                       "the work of expanding a weight function about a point", error);
}

void weight_system_init_trusted(weight_system *self, const axis *a) {
    *self = (weight_system){.degree = a->degree, .owner = weights_written_out(a)};
    self->w = self->owner->functions;
    self->rates = rationals_new(a->degree + 1);
    for (slong k = 0; self->rates != NULL && k <= a->degree; k++) {
        if (!find_rate(self->rates + k, self, k)) {
            rationals_free(self->rates, a->degree + 1);
            self->rates = NULL;
        }
    }
    for (slong k = 0; k <= a->degree; k++) {
        for (slong j = 0; j < self->w[k].pieces; j++) {
            self->longest = FLINT_MAX(self->longest, longest_polynomial(self->w[k].expressions[j]));
        }
    }
    bool named = a->weight_functions != NULL && a->weight_functions->parameter != NULL;
    self->shift_invariant = named || (self->rates != NULL && weight_is_constant(self, a->degree));
    self->mirror_invariant = named || (self->rates != NULL && has_mirrored_rates(self));
    self->long_spans = has_long_spans(a);
}

void weight_system_clear(weight_system *self) {
    weight_functions_free(self->owner);
    rationals_free(self->rates, self->degree + 1);
    *self = (weight_system){0};
}

static kn_status check_pieces(const weight_function *w, slong k, const fmpq_t first,
                              const fmpq_t last, const limits *bounds, kn_error *error) {
    const fmpq *end = w->breaks + w->pieces;
    if (w->periodic) {
        first = w->breaks;
        last = end;
    } else if (w->bounded && (fmpq_cmp(first, w->breaks) < 0 || fmpq_cmp(last, end) > 0)) {
        return FAIL(
            error, KN_INVALID,
            "the breaks of w_%ld run from %s to %s, but must cover the knots, from %s to %s", k,
            excerpt_of_rational(w->breaks).text, excerpt_of_rational(end).text,
            excerpt_of_rational(first).text, excerpt_of_rational(last).text);
    }
    for (slong j = 0; j < w->pieces; j++) {
        const fmpq *a = j > 0 && fmpq_cmp(w->breaks + j, first) > 0 ? w->breaks + j : first;
        const fmpq *b =
            j + 1 < w->pieces && fmpq_cmp(w->breaks + j + 1, last) < 0 ? w->breaks + j + 1 : last;
        kn_error cause;
        const char *source = w->expressions[j]->source;
        kn_status status =
            fmpq_cmp(a, b) < 0 ? certify_positive(w->expressions[j], a, b, bounds, &cause) : KN_OK;
        if (status != KN_OK) {
            return FAIL(error, status, "the weight function w_%ld = %s %s", k,
                        excerpt_of(source, strlen(source)).text, cause.message);
        }
    }
    return KN_OK;
}

/* A jump of sigma_k weighs the value of w_(k-1) there. */
static kn_status check_jumps(const weight_system *self, slong k, const fmpq_t first,
                             const fmpq_t last, kn_error *error) {
    arb_poly_t value;
    arb_poly_init(value);
    kn_status status = KN_OK;
    for (slong j = 0; status == KN_OK && j < self->w[k].jump_count; j++) {
        const fmpq *x = self->w[k].jumps + 2 * j;
        if (fmpq_cmp(first, x) <= 0 && fmpq_cmp(x, last) < 0 &&
            weight_ball_jet(value, self, k - 1, x, false, 1, CHECK_BITS, error) != KN_OK) {
            status = FAIL_AT(error, KN_INVALID, "the integral diverges at a jump beside w_%ld", k);
        }
    }
    arb_poly_clear(value);
    return status;
}

/* The basis of a periodic spline has to repeat. */
static kn_status check_period(const weight_system *self, const axis *a, kn_error *error) {
    fmpq_t turns;
    fmpq_t period;
    fmpq_init(turns);
    fmpq_init(period);
    kn_status status = KN_OK;
    for (slong k = 0; status == KN_OK && !self->shift_invariant && k <= a->degree; k++) {
        const weight_function *w = self->w + k;
        bool repeats = weight_is_constant(self, k) && w->jump_count == 0;
        fmpq_sub(turns, axis_end(a), axis_start(a));
        if (w->periodic) {
            fmpq_sub(period, w->breaks + w->pieces, w->breaks);
            fmpq_div(period, turns, period);
            repeats = repeats || fmpz_is_one(fmpq_denref(period));
        }
        if (!repeats) {
            status = FAIL(error, KN_INVALID,
                          "the spline is periodic, so w_%ld must repeat too: give it a \"period\" "
                          "that divides %s, or use a named space that contains the constants",
                          k, excerpt_of_rational(turns).text);
        }
    }
    fmpq_clear(turns);
    fmpq_clear(period);
    return status;
}

kn_status weight_system_init(weight_system *self, const axis *a, const limits *bounds,
                             kn_error *error) {
    weight_system_init_trusted(self, a);
    const weight_functions *given = a->weight_functions;
    TRY(a->periodic ? check_period(self, a, error) : KN_OK);
    if (given == NULL || given->space == SPACE_EXPONENTIAL) {
        return KN_OK;
    }
    if (given->parameter != NULL) {
        TRY(check_space_parameter(given, error));
        return self->long_spans ? certify_long_spans(a, bounds, error) : KN_OK;
    }
    const fmpq *last = a->knots + axis_knot_count(a) - 1;
    for (slong k = 0; k <= a->degree; k++) {
        TRY(check_pieces(self->w + k, k, a->knots, last, bounds, error));
        TRY(check_jumps(self, k, a->knots, last, error));
    }
    return KN_OK;
}
