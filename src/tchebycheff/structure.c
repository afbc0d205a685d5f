#include "tchebycheff/structure.h"

#include "number/memory.h"

enum { CHECK_BITS = 256 };

/* A sum of coefficients times the functions that are alive along one axis. Those before `first` and
 * after `last` are exactly 0 at x, so their coefficients do not matter. */
typedef struct {
    const weight_system *system;
    const axis *knots;
    const axis_place *at;
    fmpq *coefficients;
    slong first;
    slong last;
} combination;

/* Knot i, counted from the start of the first function that is alive. */
static const fmpq *local_knot(const combination *sum, slong i) {
    return axis_knot(sum->knots, sum->at->span - sum->knots->degree + i);
}

/* The basis sums to w_n. */
static bool sum_of_basis(fmpq_t total, const combination *sum) {
    const axis_place *at = sum->at;
    fmpq_poly_t jet;
    fmpq_poly_init(jet);
    bool rational = weight_exact_jet(jet, sum->system, sum->system->degree, at->x, at->left,
                                     at->derivative + 1);
    fmpq_poly_get_coeff_fmpq(total, jet, at->derivative);
    for (slong e = 2; e <= at->derivative; e++) {
        fmpq_mul_si(total, total, e);
    }
    fmpq_poly_clear(jet);
    return rational || (at->derivative > 0 && weight_is_constant(sum->system, sum->system->degree));
}

/* 1 if the polynomial is even about x, -1 if it is odd, else 0. */
static int polynomial_parity(const fmpq_poly_t p, const fmpq_t x) {
    fmpq_poly_t local;
    fmpq_poly_init(local);
    polynomial_about(local, p, x, &(fmpq){1, 1});
    bool has[2] = {false, false};
    for (slong j = 0; j < local->length; j++) {
        has[j % 2] = has[j % 2] || !fmpz_is_zero(local->coeffs + j);
    }
    fmpq_poly_clear(local);
    return !has[1] ? 1 : !has[0] ? -1 : 0;
}

static int node_parity(const expression_node *node, int a, int b, const fmpq_t x) {
    switch (node->kind) {
    case NODE_POLYNOMIAL:
    case NODE_PI:
        return polynomial_parity(node->polynomial, x);
    case NODE_ADD:
    case NODE_SUB:
        return a == b ? a : 0;
    case NODE_MUL:
    case NODE_DIV:
        return a * b;
    case NODE_POWER:
        if (fmpz_is_one(fmpq_denref(node->exponent))) {
            return fmpz_is_odd(fmpq_numref(node->exponent)) ? a : a * a;
        }
        return a == 1;
    case NODE_SIN:
    case NODE_SINH:
    case NODE_ATAN:
        return a;
    case NODE_ABS:
    case NODE_COS:
    case NODE_COSH:
        return a * a;
    default:
        return a == 1;
    }
}

/* Even about x, and analytic there. */
static bool is_even(const weight_function *w, const fmpq_t x) {
    if (w->pieces > 1 || w->periodic || w->jump_count > 0) {
        return false;
    }
    const expression *formula = w->expressions[0];
    int *parities = allocate(formula->count, sizeof *parities);
    for (slong i = 0; i < formula->count; i++) {
        const expression_node *node = formula->nodes + i;
        parities[i] = node_parity(node, parities[node->left], parities[node->right], x);
    }
    bool even = parities[formula->count - 1] == 1;
    flint_free(parities);
    if (even) {
        expansion plan;
        even = expansion_init(&plan, formula, x, &(fmpq){1, 1}, 1, CHECK_BITS) == EXPANDED &&
               !plan.branches;
        expansion_clear(&plan);
    }
    return even;
}

/* Whether mirroring at x exchanges functions first + m and last - m, and their derivative is
 * continuous there. On its last span a function does not depend on its first knot. */
static bool is_mirrored(const combination *sum, slong first, slong last) {
    slong n = sum->knots->degree;
    const fmpq *x = sum->at->x;
    slong multiplicity =
        axis_knots_below(sum->knots, x, true) - axis_knots_below(sum->knots, x, false);
    bool mirrored = multiplicity == 0 || multiplicity + sum->at->derivative <= n;
    fmpq_t middle;
    fmpq_init(middle);
    slong from = first < last && fmpq_cmp(local_knot(sum, first + n), x) <= 0 ? 1 : 0;
    for (slong m = from; mirrored && first + m <= last + n + 1 - m; m++) {
        fmpq_add(middle, local_knot(sum, first + m), local_knot(sum, last + n + 1 - m));
        fmpq_div_2exp(middle, middle, 1);
        mirrored = fmpq_equal(middle, x) != 0;
    }
    fmpq_clear(middle);
    for (slong k = 0; mirrored && !sum->system->mirror_invariant && k <= n; k++) {
        mirrored = is_even(sum->system->w + k, x);
    }
    return mirrored;
}

/* Whether the sum is 0 once `level` is taken from every coefficient: because none is left, or
 * because the derivative asked for is odd about x. */
static bool vanishes_about(const combination *sum, const fmpq_t level) {
    const fmpq *c = sum->coefficients;
    slong first = sum->first;
    slong last = sum->last;
    while (first <= last && fmpq_equal(c + first, level)) {
        first++;
    }
    while (first <= last && fmpq_equal(c + last, level)) {
        last--;
    }
    fmpq_t mean;
    fmpq_init(mean);
    bool odd = true;
    for (slong m = 0; odd && first + m <= last - m; m++) {
        fmpq_add(mean, c + first + m, c + last - m);
        fmpq_div_2exp(mean, mean, 1);
        odd = sum->at->derivative % 2 == 0 ? fmpq_equal(mean, level)
                                           : fmpq_equal(c + first + m, c + last - m);
    }
    fmpq_clear(mean);
    return first > last || (odd && is_mirrored(sum, first, last));
}

/* On uniform knots all areas of a level are equal, so while the top weights are constants, a
 * derivative has plain differences for its coefficients. */
static bool has_no_differences(const combination *sum) {
    slong n = sum->knots->degree;
    bool vanishes = sum->system->shift_invariant && sum->at->derivative > 1;
    fmpq *differences = rationals_new(2 * n + 1);
    for (slong i = 1; vanishes && i < 2 * n; i++) {
        fmpq_sub(differences + i, local_knot(sum, i + 1), local_knot(sum, i));
        vanishes = fmpq_equal(differences + i, differences + 1) != 0;
    }
    slong count = n + 1;
    for (slong i = 0; i < count; i++) {
        fmpq_set(differences + i, sum->coefficients + i);
    }
    for (; n + 1 - count < sum->at->derivative && count > 1 &&
           weight_is_constant(sum->system, count - 1);
         count--) {
        for (slong i = 0; i + 1 < count; i++) {
            fmpq_sub(differences + i, differences + i + 1, differences + i);
        }
    }
    for (slong i = 0; i < count; i++) {
        vanishes = vanishes && fmpq_is_zero(differences + i);
    }
    rationals_free(differences, 2 * n + 1);
    return vanishes;
}

static bool sum_by_structure(fmpq_t value, const combination *sum, const known_basis *basis) {
    fmpq_zero(value);
    for (slong i = sum->first; basis->exact != NULL && i <= sum->last; i++) {
        fmpq_addmul(value, sum->coefficients + i, basis->exact + i);
    }
    if (basis->exact != NULL || vanishes_about(sum, value) || has_no_differences(sum)) {
        return true;
    }
    fmpq_t level;
    fmpq_init(level);
    fmpq_add(level, sum->coefficients + sum->first, sum->coefficients + sum->last);
    fmpq_div_2exp(level, level, 1);
    bool decided = vanishes_about(sum, level) && sum_of_basis(value, sum);
    fmpq_mul(value, value, level);
    fmpq_clear(level);
    return decided;
}

static combination combination_along(const problem *task, const known_basis *basis, int a) {
    const axis *knots = task->spline->axis + a;
    combination sum = {
        task->systems + a, knots, task->places + a, rationals_new(knots->degree + 1), 0,
        knots->degree};
    while (sum.first <= sum.last && arb_is_zero(basis->balls + sum.first)) {
        sum.first++;
    }
    while (sum.first <= sum.last && arb_is_zero(basis->balls + sum.last)) {
        sum.last--;
    }
    return sum;
}

/* Sums along one axis after the other, from `start` on. Each sum replaces its first term. */
static bool value_from(fmpq_t value, const problem *task, const known_basis bases[MAX_AXES],
                       slong c, int start) {
    const kn_spline *spline = task->spline;
    slong count = local_count(spline);
    slong indices[MAX_AXES];
    fmpq *terms = rationals_new(count);
    bool *unknown = allocate(count, sizeof *unknown);
    for (slong local = 0; local < count; local++) {
        local_indices(indices, spline, local);
        local_coefficient(terms + local, task, indices, c);
    }
    for (int done = 0; done < spline->axes; done++) {
        int a = (start + done) % spline->axes;
        combination sum = combination_along(task, bases + a, a);
        slong stride = 1;
        for (int later = a + 1; later < spline->axes; later++) {
            stride *= spline->axis[later].degree + 1;
        }
        for (slong local = 0; local < count; local++) {
            local_indices(indices, spline, local);
            bool wanted = true;
            for (int k = 0; k <= done; k++) {
                wanted = wanted && indices[(start + k) % spline->axes] == 0;
            }
            bool known = wanted;
            for (slong i = 0; known && i <= sum.knots->degree; i++) {
                fmpq_set(sum.coefficients + i, terms + local + i * stride);
                known = !unknown[local + i * stride] || i < sum.first || i > sum.last;
            }
            if (wanted) {
                unknown[local] = !known || !sum_by_structure(terms + local, &sum, bases + a);
            }
        }
        rationals_free(sum.coefficients, sum.knots->degree + 1);
    }
    bool decided = !unknown[0];
    fmpq_set(value, terms);
    flint_free(unknown);
    rationals_free(terms, count);
    return decided;
}

bool value_by_structure(fmpq_t value, const problem *task, const known_basis bases[MAX_AXES],
                        slong c) {
    for (int start = 0; start < task->spline->axes; start++) {
        if (value_from(value, task, bases, c, start)) {
            return true;
        }
    }
    return false;
}
