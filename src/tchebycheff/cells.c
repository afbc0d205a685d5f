#include "tchebycheff/cells.h"

#include "number/memory.h"

enum { MOST_ROOT = 64, PLANNING_BITS = 128, WIDEST_RADIUS = 32, WORK_OF_NODE = 3000 };

/* A stretch without breaks, jumps or known singular points. */
typedef struct {
    const cell_request *request;
    cell_list *list;
    weight_piece *pieces;
    kn_error *error;
} segment;

static void cell_clear(cell *c, slong levels) {
    for (slong k = 0; c->densities != NULL && k < levels; k++) {
        fmpq_poly_clear(c->densities[k].exact);
        arb_poly_clear(c->densities[k].model);
    }
    for (slong e = 0; c->closed != NULL && e < (levels + 1) * (levels + 1); e++) {
        closed_form_clear(c->closed + e);
    }
    flint_free(c->densities);
    flint_free(c->closed);
    fmpq_clear(c->start);
    fmpq_clear(c->end);
    fmpq_clear(c->centre);
    fmpq_clear(c->step);
}

void cell_list_clear(cell_list *list, slong levels) {
    for (slong i = 0; i < list->count; i++) {
        cell_clear(list->cells + i, levels);
    }
    flint_free(list->cells);
    *list = (cell_list){0};
}

/* A new last cell, seen from its start or from its end. */
static cell *add_cell(segment *s, const fmpq_t a, const fmpq_t b, bool backwards) {
    cell_list *list = s->list;
    list->cells = reserve(list->cells, &list->capacity, list->count + 1, sizeof(cell));
    cell *c = list->cells + list->count++;
    *c = (cell){.root = 1};
    fmpq_init(c->start);
    fmpq_init(c->end);
    fmpq_init(c->centre);
    fmpq_init(c->step);
    fmpq_set(c->start, a);
    fmpq_set(c->end, b);
    fmpq_set(c->centre, backwards ? b : a);
    fmpq_sub(c->step, backwards ? a : b, c->centre);
    return c;
}

static void drop_cell(segment *s) {
    cell_clear(s->list->cells + --s->list->count, s->request->levels);
}

/* Charges for `terms` coefficients in each of a cell's integrals, and for other work. */
static kn_status charge(segment *s, slong terms, slong work) {
    const cell_request *r = s->request;
    double words = r->ar->kind == ARITH_EXACT ? 1 : (double)source_bits(r->ar) / 64;
    slong numbers = saturating_product((r->levels + 1) * (r->levels + 1) / 2, terms);
    double total = (double)(s->list->work + work) + 8 * (double)numbers * words * sqrt(words);
    s->list->numbers += FLINT_MIN(numbers, WORD_MAX / 2);
    s->list->work = total < 1e18 ? (slong)total : WORD_MAX;
    TRY(limit_check(r->bounds, LIMIT_COUNT, s->list->numbers,
                    "the count of numbers in the integrals over one span", s->error));
    return limit_check(r->bounds, LIMIT_WORK, s->list->work,
                       "the work of integrating over one span", s->error);
}

static const fmpq_poly_struct *polynomial_of(const segment *s, slong k) {
    return expression_polynomial(s->pieces[k].formula);
}

/* p(centre + step u^root) step root u^(root - 1) */
static void set_exact_density(density *d, const segment *s, slong k, const cell *c) {
    fmpq_poly_t local;
    fmpq_t x;
    fmpq_poly_init(local);
    fmpq_init(x);
    fmpq_sub(x, c->centre, s->pieces[k].shift);
    polynomial_about(local, polynomial_of(s, k), x, c->step);
    fmpq_mul_si(x, c->step, c->root);
    fmpq_poly_scalar_mul_fmpq(local, local, x);
    for (slong j = local->length - 1; j >= 0; j--) {
        fmpq_poly_get_coeff_fmpq(x, local, j);
        fmpq_poly_set_coeff_fmpq(d->exact, (j + 1) * c->root - 1, x);
    }
    fmpq_poly_clear(local);
    fmpq_clear(x);
}

/* Fills in those that are polynomials, and returns the length that their products need. */
static slong start_densities(cell *c, const segment *s) {
    slong length = 1;
    c->densities = allocate(s->request->levels, sizeof(density));
    for (slong k = 0; k < s->request->levels; k++) {
        density *d = c->densities + k;
        fmpq_poly_init(d->exact);
        arb_poly_init(d->model);
        d->is_exact = polynomial_of(s, k) != NULL;
        if (d->is_exact) {
            set_exact_density(d, s, k, c);
            length += d->exact->length;
        }
    }
    return length;
}

/* Calls on the singular points of the formulas: the first becomes *origin, and `end` is lowered to
 * the first after a. Either may be NULL. */
static void find_singular_points(fmpq *origin, fmpq *end, const segment *s, const fmpq_t a) {
    fmpq_t c;
    fmpq_init(c);
    for (slong k = s->request->levels - 1; k >= 0; k--) {
        const expression *formula = s->pieces[k].formula;
        for (slong i = formula->count - 1; i >= 0; i--) {
            if (!node_singular_point(c, formula, i)) {
                continue;
            }
            fmpq_add(c, c, s->pieces[k].shift);
            if (origin != NULL) {
                fmpq_set(origin, c);
            }
            if (end != NULL && fmpq_cmp(a, c) < 0 && fmpq_cmp(c, end) < 0) {
                fmpq_set(end, c);
            }
        }
    }
    fmpq_clear(c);
}

static bool has_exponential(const closed_form *f) {
    for (slong i = 0; i < f->count; i++) {
        if (!fmpq_is_zero(f->terms[i].rate)) {
            return true;
        }
    }
    return false;
}

/* Returns the most terms of an integral, or 0 if there is no closed form. Floats take none with
 * exponentials, which cancels for small rates where a series does not. */
static slong close_cell(cell *c, const segment *s) {
    slong size = s->request->levels + 1;
    find_singular_points(c->centre, NULL, s, c->start);
    int direction = fmpq_cmp(c->centre, c->start) <= 0 ? 1 : -1;
    fmpq_set_si(c->step, direction, 1);
    c->closed = allocate(size * size, sizeof(closed_form));
    fmpq_t origin;
    fmpq_init(origin);
    slong most = 1;
    for (slong m = 1; most > 0 && m < size; m++) {
        closed_form w = {0};
        fmpq_sub(origin, c->centre, s->pieces[m - 1].shift);
        bool closed = closed_form_of(&w, s->pieces[m - 1].formula, origin, direction) &&
                      !(arith_is_floating(s->request->ar) && has_exponential(&w));
        for (slong j = 0; closed && j < m; j++) {
            closed_form *entry = c->closed + m * size + j;
            closed = closed_form_integral(entry, &w, j == m - 1 ? NULL : entry - size, direction);
            most = FLINT_MAX(most, entry->count);
        }
        most = closed ? most : 0;
        closed_form_clear(&w);
    }
    fmpq_clear(origin);
    return most;
}

/* The expansions of one attempt at a cell, and their bounds on the disc |u| <= 2^radius. */
typedef struct {
    expansion *plans; /* without nodes for a polynomial */
    mag_ptr bounds;
    slong radius;
    double growth; /* bits by which the product of the bounds exceeds that of the values at 0 */
    slong bits;
} attempt;

/* With one root for all. */
static bool expand_all(attempt *t, cell *c, const segment *s) {
    fmpq_t centre;
    fmpq_init(centre);
    bool expanded = true;
    for (slong k = 0; expanded && k < s->request->levels; k++) {
        if (polynomial_of(s, k) != NULL) {
            continue;
        }
        expansion *plan = t->plans + k;
        expansion_clear(plan);
        fmpq_sub(centre, c->centre, s->pieces[k].shift);
        expanded = expansion_init(plan, s->pieces[k].formula, centre, c->step, c->root, t->bits) ==
                       EXPANDED &&
                   plan->valuation > -plan->root;
        if (expanded && plan->root != c->root) {
            c->root = plan->root;
            k = -1;
        }
    }
    fmpq_clear(centre);
    return expanded;
}

/* Sets the bounds for t->radius, and returns the terms that a series then needs. */
static double bound_all(attempt *t, const segment *s) {
    mag_t size;
    arb_poly_t first;
    mag_init(size);
    arb_poly_init(first);
    t->growth = 0;
    for (slong k = 0; t->growth < HUGE_VAL && k < s->request->levels; k++) {
        if (t->plans[k].nodes == NULL) {
            continue;
        }
        expansion_bound(t->bounds + k, t->plans + k, t->radius, t->bits);
        if (expansion_taylor(first, t->plans + k, 1, t->bits) && first->length > 0 &&
            !arb_contains_zero(first->coeffs)) {
            arb_get_mag(size, first->coeffs);
        } else {
            expansion_bound(size, t->plans + k, 0, t->bits);
        }
        mag_div(size, t->bounds + k, size);
        t->growth += mag_is_finite(size) ? fmax(mag_get_d_log2_approx(size), 0) : HUGE_VAL;
    }
    mag_clear(size);
    arb_poly_clear(first);
    return ((double)arith_precision(s->request->ar) + 8 + t->growth) / (double)t->radius + 2;
}

/* The terms to take, or 0 if the cell is too wide. The choice decides the cost and the cancellation
 * alone; any bound that is finite gives a true enclosure. */
static slong choose_radius(attempt *t, const cell *c, const segment *s, slong depth) {
    const arith *ar = s->request->ar;
    slong allowed = 6 * s->request->levels + depth + (ar->kind == ARITH_BALL ? ar->bits / 8 : 0);
    t->radius = c->root == 1 ? 2 : 1;
    double terms = bound_all(t, s);
    if (t->growth > (double)allowed) {
        return 0;
    }
    while (t->radius < WIDEST_RADIUS) {
        t->radius *= 2;
        double fewer = bound_all(t, s);
        if (fewer >= terms) {
            t->radius /= 2;
            return (slong)bound_all(t, s);
        }
        terms = fewer;
    }
    return (slong)terms;
}

/* By Cauchy's estimate, coefficient j of g is at most M/R^j. With R >= 2 and u <= 1, the terms from
 * u^N on sum to u^N times at most 2M/R^N. */
static void set_model(density *d, const attempt *t, slong k, const cell *c, slong terms,
                      slong bits) {
    const expansion *plan = t->plans + k;
    arb_t number;
    arb_init(number);
    if (expansion_taylor(d->model, plan, terms, FLINT_MAX(bits, t->bits))) {
        mag_mul_2exp_si(arb_radref(number), t->bounds + k, 1 - t->radius * terms);
    } else {
        arb_indeterminate(number);
    }
    arb_poly_set_coeff_arb(d->model, terms, number);
    arb_set_fmpq(number, c->step, bits);
    arb_mul_si(number, number, c->root, bits);
    arb_poly_scalar_mul(d->model, d->model, number, bits);
    arb_poly_shift_left(d->model, d->model, plan->valuation + c->root - 1);
    arb_clear(number);
}

static kn_status fill_models(cell *c, const attempt *t, segment *s, slong terms) {
    c->length = start_densities(c, s) + terms;
    for (slong k = 0; k < s->request->levels; k++) {
        slong lowest = t->plans[k].nodes != NULL ? t->plans[k].valuation + c->root : 0;
        c->length = FLINT_MIN(c->length + lowest, WORD_MAX / 4);
    }
    TRY(charge(s, c->length, 0));
    for (slong k = 0; k < s->request->levels; k++) {
        if (t->plans[k].nodes != NULL) {
            set_model(c->densities + k, t, k, c, terms, source_bits(s->request->ar));
        }
    }
    return KN_OK;
}

/* Adds a cell of Taylor models, if it can. From the end only where that is a special point. */
static kn_status try_series(bool *done, segment *s, const fmpq_t a, const fmpq_t b, bool backwards,
                            slong depth) {
    slong levels = s->request->levels;
    cell *c = add_cell(s, a, b, backwards);
    attempt t = {.plans = allocate(levels, sizeof(expansion)), .bounds = _mag_vec_init(levels)};
    t.bits = PLANNING_BITS + 4 * depth + 2 * (slong)fmpq_height_bits(c->centre);
    bool usable = expand_all(&t, c, s);
    bool special = false;
    slong nodes = 0;
    for (slong k = 0; k < levels; k++) {
        nodes += s->pieces[k].formula->count;
        for (slong i = 0; t.plans[k].nodes != NULL && i < s->pieces[k].formula->count; i++) {
            special = special || t.plans[k].nodes[i].valuation != 0;
        }
    }
    kn_status status = charge(s, 0, WORK_OF_NODE * nodes);
    if (status == KN_OK && usable && c->root > MOST_ROOT) {
        status = FAIL(s->error, KN_LIMIT,
                      "the exponents at x = %s have the denominator %ld; beyond %d, only sums of "
                      "powers can be integrated",
                      excerpt_of_rational(c->centre).text, c->root, MOST_ROOT);
    }
    slong terms =
        status == KN_OK && usable && (special || !backwards) ? choose_radius(&t, c, s, depth) : 0;
    *done = terms > 0;
    if (*done) {
        status = fill_models(c, &t, s, terms);
    } else {
        drop_cell(s);
    }
    for (slong k = 0; k < levels; k++) {
        expansion_clear(t.plans + k);
    }
    flint_free(t.plans);
    _mag_vec_clear(t.bounds, levels);
    return status;
}

static kn_status divide_for_series(segment *s, const fmpq_t a, const fmpq_t b, slong depth) {
    bool done = false;
    TRY(try_series(&done, s, a, b, false, depth));
    TRY(done ? KN_OK : try_series(&done, s, a, b, true, depth));
    if (done) {
        return KN_OK;
    }
    if (depth == 2 * (slong)MOST_HALVINGS) {
        return FAIL(s->error, KN_LIMIT,
                    "no series of the weight functions converges near x = %.12g",
                    round_binary(a, FORMAT_F64));
    }
    fmpq_t middle;
    fmpq_init(middle);
    split_point(middle, a, b);
    kn_status status = divide_for_series(s, a, middle, depth + 1);
    if (status == KN_OK) {
        status = divide_for_series(s, middle, b, depth + 1);
    }
    fmpq_clear(middle);
    return status;
}

static kn_status divide_segment(segment *s, const fmpq_t a, const fmpq_t b) {
    TRY(weight_system_admits(s->request->system, a, s->request->bounds, s->error));
    TRY(weight_system_admits(s->request->system, b, s->request->bounds, s->error));
    bool polynomial = true;
    for (slong k = 0; k < s->request->levels; k++) {
        polynomial = polynomial && polynomial_of(s, k) != NULL;
    }
    cell *c = add_cell(s, a, b, false);
    if (polynomial) {
        c->length = start_densities(c, s);
        return charge(s, c->length + 8, WORK_OF_NODE);
    }
    slong terms = close_cell(c, s);
    if (terms > 0) {
        return charge(s, 4 * terms, WORK_OF_NODE);
    }
    drop_cell(s);
    if (s->request->ar->kind == ARITH_EXACT) {
        return FAIL(s->error, KN_UNDECIDED, "an integral has no closed form");
    }
    s->list->has_series = true;
    return divide_for_series(s, a, b, 0);
}

kn_status cells_divide(cell_list *list, const cell_request *request, const fmpq_t a, const fmpq_t b,
                       kn_error *error) {
    const weight_system *system = request->system;
    segment s = {request, list, allocate(request->levels, sizeof(weight_piece)), error};
    fmpq *ends = rationals_new(2);
    fmpq_set(ends, a);
    kn_status status = KN_OK;
    while (status == KN_OK && fmpq_cmp(ends, b) < 0) {
        fmpq_set(ends + 1, b);
        for (slong k = 0; k <= FLINT_MIN(request->levels, system->degree); k++) {
            weight_next_event(ends + 1, system->w + k, ends);
        }
        for (slong k = 0; k < request->levels; k++) {
            weight_piece_at(s.pieces + k, system->w + k, ends, false);
        }
        find_singular_points(NULL, ends + 1, &s, ends);
        status = divide_segment(&s, ends, ends + 1);
        for (slong k = 0; k < request->levels; k++) {
            fmpq_clear(s.pieces[k].shift);
        }
        fmpq_swap(ends, ends + 1);
    }
    rationals_free(ends, 2);
    flint_free(s.pieces);
    return status;
}
