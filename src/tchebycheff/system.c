#include "tchebycheff/system.h"

#include "number/memory.h"
#include "tchebycheff/closed_form.h"
#include "tchebycheff/positivity.h"

enum { CHECK_BITS = 256, MOST_JET_LENGTH = 1 << 16 };

/* Parses, and empties, a text made of parts that have been parsed before. */
static expression *formula_of(text *source) {
    expression *formula = NULL;
    if (expression_parse(&formula, text_string(source), &no_limits, NULL) != KN_OK) {
        (void)expression_parse(&formula, "log(0)", &no_limits, NULL); /* too long: refused later */
    }
    (void)text_reset(source);
    return formula;
}

static void set_function(weight_function *w, text *source) {
    weight_function_start(w, 1);
    w->expressions[0] = formula_of(source);
}

/* With the rates r_0 .. r_n, w_n = exp(r_0 x) and w_(n-j) = exp((r_j - r_(j-1)) x). A rate 0 comes
 * first, so that the basis sums to 1. */
static void write_exponential(weight_function *w, const weight_functions *named, text *source) {
    slong n = named->count - 1;
    fmpq *rates = rationals_copy(named->rates, n + 1);
    for (slong j = n; j > 0; j--) {
        if (fmpq_is_zero(rates + j)) {
            fmpq_swap(rates + j, rates + j - 1);
        }
    }
    for (slong j = n; j >= 0; j--) {
        if (j > 0) {
            fmpq_sub(rates + j, rates + j, rates + j - 1);
        }
        text_add(source, "exp(");
        print_rational(source, rates + j);
        text_add(source, "*x)");
        set_function(w + n - j, source);
    }
    rationals_free(rates, n + 1);
}

/* No weights give cos and sin on an interval longer than pi/f. But span by span, with m the middle
 * and h the length, 1/cos(f (x - m))^2 and cos(f (x - m))/cos(f h/2) do. The second is continuous,
 * so the functions of degree 1 are the continuous hats of cos and sin, whatever the knots. */
static void write_trigonometric(weight_function *w, const char *frequency, const axis *a,
                                text *source) {
    slong spans = 0;
    for (slong i = 0; i + 1 < axis_knot_count(a); i++) {
        spans += !fmpq_equal(a->knots + i, a->knots + i + 1);
    }
    weight_function_start(w, spans);
    weight_function_start(w + 1, spans);
    text cosine = {0};
    fmpq_t half;
    fmpq_t middle;
    fmpq_init(half);
    fmpq_init(middle);
    for (slong i = 0, j = 0; j < spans; i++) {
        fmpq_sub(half, a->knots + i + 1, a->knots + i);
        if (fmpq_is_zero(half)) {
            continue;
        }
        fmpq_div_2exp(half, half, 1);
        fmpq_add(middle, a->knots + i, half);
        text_printf(text_reset(&cosine), "cos((%s)*(x-(", frequency);
        print_rational(&cosine, middle);
        text_printf(source, "%s)))^-2", text_string(&cosine));
        w[0].expressions[j] = formula_of(source);
        text_printf(source, "%s)))/cos((%s)*", text_string(&cosine), frequency);
        print_rational(source, half);
        text_add(source, ")");
        w[1].expressions[j] = formula_of(source);
        fmpq_set(w[0].breaks + j, a->knots + i);
        fmpq_set(w[1].breaks + j++, a->knots + i);
    }
    text_free(&cosine);
    fmpq_clear(half);
    fmpq_clear(middle);
}

static weight_functions *written_out(const axis *a) {
    const weight_functions *given = a->weight_functions;
    if (given != NULL && given->space == SPACE_UNNAMED) {
        return weight_functions_copy(given);
    }
    weight_functions *made = weight_functions_new(a->degree + 1, SPACE_UNNAMED);
    weight_function *w = made->functions;
    text source = {0};
    if (given != NULL && given->space == SPACE_EXPONENTIAL) {
        write_exponential(w, given, &source);
    } else if (given != NULL && given->space == SPACE_TRIGONOMETRIC) {
        write_trigonometric(w, given->parameter->source, a, &source);
    } else if (given != NULL) {
        text_printf(&source, "exp(-2*(%s)*x)", given->parameter->source);
        set_function(w, &source);
        text_printf(&source, "exp((%s)*x)", given->parameter->source);
        set_function(w + 1, &source);
    }
    for (slong k = 0; k <= a->degree; k++) {
        if (w[k].pieces == 0) {
            text_add(&source, "1");
            set_function(w + k, &source);
        }
    }
    text_free(&source);
    return made;
}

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
    /* A closed form holds for x > 0; without these nodes it holds throughout. */
    for (slong i = 0; found && i < w->expressions[0]->count; i++) {
        found = !node_singular_point(rate, w->expressions[0], i);
    }
    if (found) {
        fmpq_set(rate, form.terms->rate);
    }
    closed_form_clear(&form);
    return found;
}

static int ascending(const void *a, const void *b) {
    return fmpq_cmp(a, b);
}

/* The space is spanned by the exponentials of the partial sums of the rates. */
static bool has_mirrored_rates(const weight_system *self) {
    slong n = self->degree;
    fmpq *sums = rationals_copy(self->rates, n + 1);
    for (slong k = n - 1; k >= 0; k--) {
        fmpq_add(sums + k, sums + k, sums + k + 1);
    }
    qsort(sums, (size_t)n + 1, sizeof(fmpq), ascending);
    bool mirrored = fmpq_is_zero(self->rates + n) != 0;
    for (slong k = 0; mirrored && 2 * k <= n; k++) {
        fmpq_add(sums + k, sums + k, sums + n - k);
        mirrored = fmpq_is_zero(sums + k) != 0;
    }
    rationals_free(sums, n + 1);
    return mirrored;
}

void weight_system_init_trusted(weight_system *self, const axis *a) {
    *self = (weight_system){.degree = a->degree, .owner = written_out(a)};
    self->w = self->owner->functions;
    self->rates = rationals_new(a->degree + 1);
    for (slong k = 0; self->rates != NULL && k <= a->degree; k++) {
        if (!find_rate(self->rates + k, self, k)) {
            rationals_free(self->rates, a->degree + 1);
            self->rates = NULL;
        }
    }
    bool named = a->weight_functions != NULL && a->weight_functions->parameter != NULL;
    self->shift_invariant = named || (self->rates != NULL && weight_is_constant(self, a->degree));
    self->mirror_invariant = named || (self->rates != NULL && has_mirrored_rates(self));
}

void weight_system_clear(weight_system *self) {
    weight_functions_free(self->owner);
    rationals_free(self->rates, self->degree + 1);
    *self = (weight_system){0};
}

static kn_status check_parameter(const weight_functions *named, const axis *a, kn_error *error) {
    arb_ptr balls = _arb_vec_init(3);
    arb_ptr parameter = balls;
    arb_ptr longest = balls + 1;
    arb_ptr span = balls + 2;
    fmpq_t length;
    fmpq_init(length);
    expression_ball(parameter, named->parameter, length, CHECK_BITS);
    kn_status status = KN_OK;
    if (!arb_is_finite(parameter) || !arb_is_nonnegative(parameter)) {
        status = FAIL(error, KN_INVALID, "the %s must be a real number, and not negative",
                      space_parameter_names[named->space]);
    }
    arb_const_pi(longest, CHECK_BITS);
    for (slong i = 1;
         status == KN_OK && named->space == SPACE_TRIGONOMETRIC && i < axis_knot_count(a); i++) {
        fmpq_sub(length, a->knots + i, a->knots + i - 1);
        arb_set_fmpq(span, length, CHECK_BITS);
        arb_mul(span, span, parameter, CHECK_BITS);
        if (!arb_lt(span, longest)) {
            arb_div(longest, longest, parameter, CHECK_BITS);
            status = FAIL(error, KN_INVALID,
                          "the span from %s to %s is too long: in a trigonometric space each must "
                          "be shorter than pi/frequency = %.12g",
                          excerpt_of_rational(a->knots + i - 1).text,
                          excerpt_of_rational(a->knots + i).text,
                          arf_get_d(arb_midref(longest), ARF_RND_NEAR));
        }
    }
    _arb_vec_clear(balls, 3);
    fmpq_clear(length);
    return status;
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
    kn_status status = a->periodic ? check_period(self, a, error) : KN_OK;
    if (status != KN_OK || given == NULL || given->space == SPACE_EXPONENTIAL) {
        return status;
    }
    if (given->parameter != NULL) {
        return check_parameter(given, a, error);
    }
    const fmpq *last = a->knots + axis_knot_count(a) - 1;
    for (slong k = 0; status == KN_OK && k <= a->degree; k++) {
        status = check_pieces(self->w + k, k, a->knots, last, bounds, error);
        if (status == KN_OK) {
            status = check_jumps(self, k, a->knots, last, error);
        }
    }
    return status;
}

/* Turns piece->shift into the place at which the piece's formula is wanted. */
static void piece_and_place(weight_piece *piece, const weight_function *w, const fmpq_t x,
                            bool left) {
    weight_piece_at(piece, w, x, left);
    fmpq_sub(piece->shift, x, piece->shift);
}

bool weight_exact_jet(fmpq_poly_t jet, const weight_system *self, slong k, const fmpq_t x,
                      bool left, slong length) {
    weight_piece piece;
    piece_and_place(&piece, self->w + k, x, left);
    bool exact = expression_exact_series(jet, piece.formula, piece.shift, length);
    fmpq_clear(piece.shift);
    return exact;
}

/* Coefficient j in x is that of u^(j root). No other power of u may come before the last. */
static bool jet_of_expansion(arb_poly_t jet, const expansion *plan, bool left, slong length,
                             slong bits) {
    slong highest = saturating_product(length - 1, plan->root);
    arb_poly_zero(jet);
    if (plan->valuation > highest) {
        return true;
    }
    if (plan->valuation < 0 || highest - plan->valuation > MOST_JET_LENGTH) {
        return false;
    }
    arb_poly_t g;
    arb_poly_init(g);
    bool known = expansion_taylor(g, plan, highest - plan->valuation + 1, bits);
    bool exists = true;
    for (slong i = 0; known && i < g->length; i++) {
        slong j = (plan->valuation + i) / plan->root;
        if ((plan->valuation + i) % plan->root != 0) {
            exists = exists && arb_is_zero(g->coeffs + i);
        } else {
            arb_mul_si(g->coeffs + i, g->coeffs + i, left && j % 2 == 1 ? -1 : 1, bits);
            arb_poly_set_coeff_arb(jet, j, g->coeffs + i);
        }
    }
    arb_poly_clear(g);
    return known && exists;
}

kn_status weight_ball_jet(arb_poly_t jet, const weight_system *self, slong k, const fmpq_t x,
                          bool left, slong length, slong bits, kn_error *error) {
    weight_piece piece;
    expansion plan;
    fmpq_t step;
    fmpq_init(step);
    fmpq_set_si(step, left ? -1 : 1, 1);
    piece_and_place(&piece, self->w + k, x, left);
    bool exists = true;
    if (expansion_init(&plan, piece.formula, piece.shift, step, 1, bits) == EXPANDED) {
        exists = jet_of_expansion(jet, &plan, left, length, bits);
    } else {
        arb_poly_fit_length(jet, length);
        _arb_vec_indeterminate(jet->coeffs, length);
        _arb_poly_set_length(jet, length);
    }
    expansion_clear(&plan);
    fmpq_clear(step);
    fmpq_clear(piece.shift);
    if (!exists) {
        return FAIL(error, KN_UNDEFINED, "%sthe weight function w_%ld is infinite at x = %s",
                    length > 1 ? "a derivative of " : "", k, excerpt_of_rational(x).text);
    }
    return KN_OK;
}
