#include "tchebycheff/named_spaces.h"

#include "number/memory.h"

enum { CHECK_BITS = 256 };

/* Parses, and empties, a text made of parts that have been parsed before. */
static expression *formula_of(text *source) {
    expression *formula = NULL;
    if (expression_parse(&formula, text_string(source), &no_limits, NULL) != KN_OK) {
        (void)expression_parse(&formula, "log(0)", &no_limits, NULL); /* too long: refused later */
    }
    (void)text_reset(source);
    return formula;
}

/* Puts origin + slope x in place of the first x from node `from` on. Returns the node after it. */
static slong substitute(expression *formula, slong from, const fmpq_t origin, const fmpq_t slope) {
    for (; from < formula->count; from++) {
        fmpq_poly_struct *p = formula->nodes[from].polynomial;
        if (formula->nodes[from].kind == NODE_POLYNOMIAL && fmpq_poly_degree(p) > 0) {
            fmpq_poly_t moved;
            fmpq_poly_init(moved);
            polynomial_about(moved, p, origin, slope);
            fmpq_poly_swap(p, moved);
            fmpq_poly_clear(moved);
            break;
        }
    }
    return from + 1;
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
        text_add(source, fmpq_is_zero(rates + j) ? "1" : "exp(x)");
        set_function(w + n - j, source);
        (void)substitute(w[n - j].expressions[0], 0, &(fmpq){0, 1}, rates + j);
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
        fmpq_neg(middle, middle);
        text_printf(source, "cos((%s)*x)^-2", frequency);
        w[0].expressions[j] = formula_of(source);
        (void)substitute(w[0].expressions[j], 0, middle, &(fmpq){1, 1});
        text_printf(source, "cos((%s)*x)/cos((%s)*x)", frequency, frequency);
        w[1].expressions[j] = formula_of(source);
        slong below = substitute(w[1].expressions[j], 0, middle, &(fmpq){1, 1});
        (void)substitute(w[1].expressions[j], below, half, &(fmpq){0, 1});
        fmpq_set(w[0].breaks + j, a->knots + i);
        fmpq_set(w[1].breaks + j++, a->knots + i);
    }
    fmpq_clear(half);
    fmpq_clear(middle);
}

weight_functions *weights_written_out(const axis *a) {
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

kn_status check_space_parameter(const weight_functions *named, kn_error *error) {
    arb_t parameter;
    arb_init(parameter);
    expression_ball(parameter, named->parameter, &(fmpq){0, 1}, CHECK_BITS);
    bool valid = arb_is_finite(parameter) && arb_is_nonnegative(parameter);
    arb_clear(parameter);
    return valid ? KN_OK
                 : FAIL(error, KN_INVALID, "the %s must be a real number, and not negative",
                        space_parameter_names[named->space]);
}
