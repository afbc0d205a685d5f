/* Corollary 7 and Algorithm 8, for knots in ascending order. Each needs the areas of a few
 * functions before and after it is inserted, so the work grows as the count of knots. */
#include "scheme/transitions.h"
#include "tchebycheff/basis.h"
#include "tchebycheff/integrals.h"
#include "tchebycheff/long_spans.h"

#ifndef NUM_twofold
#include "tchebycheff/series.h"

enum { FEW_KNOTS = 64 };

typedef struct {
    const insertion_plan *plan;
    axis window; /* the knots around the one being inserted */
    integrator weights;
    transitions table;
    /* Added knots first .. last - 1 lie in one old span. Each leaves a long rest of it, up to
     * `end`, whose T is in `rests`. */
    slong first;
    slong last;
    slong current;
    const fmpq *end;
    num *rests;
} inserter;

static slong matrix_size(const inserter *self) {
    return (self->window.degree + 1) * (self->window.degree + 1);
}

static bool is_empty(void *context, slong span) {
    const fmpq *knots = ((const inserter *)context)->window.knots;
    return fmpq_equal(knots + span, knots + span + 1) != 0;
}

static kn_status integrals(const num **matrix, void *context, slong span, kn_error *error) {
    inserter *self = context;
    const fmpq *start = self->window.knots + span;
    for (slong s = FLINT_MAX(self->current - 1, self->first); s <= self->current; s++) {
        if (fmpq_equal(start, self->plan->added + s) && fmpq_equal(start + 1, self->end)) {
            *matrix = self->rests + (s - self->first) * matrix_size(self);
            return KN_OK;
        }
    }
    return TYPED(integrals_over)(matrix, &self->weights, start, start + 1, error);
}

/* Each knot takes three integrations. Closed forms are quick, but series are not. */
static kn_status check_cost(const inserter *self, kn_error *error) {
    slong count = self->plan->added_count > FEW_KNOTS ? self->plan->added_count : 0;
    kn_status status = limit_check(self->weights.request.bounds, LIMIT_WORK,
                                   saturating_product(3 * count, self->weights.series_work),
                                   "the work of integrating in series for all knots", error);
    if (status != KN_OK) {
        error_append(error, ", or insert fewer knots: each --subdivide doubles the work");
    }
    return status;
}

/* A knot counts twice: when its span is entered, and when it is in. */
static kn_status show_progress(const inserter *self, slong done, kn_error *error) {
    return limit_progress(self->weights.request.bounds, "inserting", done,
                          2 * self->plan->added_count, error);
}

/* Each rest is the next one times T of the short stretch between them. */
static kn_status enter_span(inserter *self, const fmpq_t end, kn_error *error) {
    const insertion_plan *plan = self->plan;
    const arith *ar = self->table.ar;
    slong size = matrix_size(self);
    nums_free(self->rests, (self->last - self->first) * size);
    self->first = self->last++;
    self->end = end;
    while (self->last < plan->added_count && fmpq_cmp(plan->added + self->last, end) < 0) {
        self->last++;
    }
    self->rests = nums_new((self->last - self->first) * size, ar);
    (void)TYPED(integrator_scale)(&self->weights, plan->added + self->first);
    for (slong s = self->last - 1; s >= self->first; s--) {
        num *rest = self->rests + (s - self->first) * size;
        bool final = s == self->last - 1;
        const num *stretch = NULL;
        TRY(TYPED(integrals_over)(&stretch, &self->weights, plan->added + s,
                                  final ? end : plan->added + s + 1, error));
        TRY(self->first == 0 && final ? check_cost(self, error) : KN_OK);
        TRY(show_progress(self, self->first + self->last - s, error));
        if (final) {
            nums_set(rest, stretch, size);
        } else {
            TYPED(triangular_product)
            (rest, rest + size, stretch, self->window.degree + 1, false, ar);
        }
    }
    return KN_OK;
}

/* Makes `window` the knots from `first` on, once `done` of the plan's knots are in; `position` is
 * where the next goes, or has gone. The window borrows them. */
static void load_window(axis *window, const insertion_plan *plan, slong first, slong position,
                        slong done) {
    for (slong i = 0; i < axis_knot_count(window); i++) {
        slong index = FLINT_MAX(first + i, 0);
        window->knots[i] =
            index < position ? plan->merged[index] : *axis_knot(&plan->open, index - done);
    }
}

/* Corollary 7, where r is `degree` in the window: lambda(r - j) is the product of beta/alpha over
 * the levels from multiplicity + j on. This pass gathers the areas alpha, or with `refined` those
 * ratios, in factors[j * degree + level]. */
static kn_status gather_areas(num *factors, inserter *self, slong multiplicity, bool refined,
                              kn_error *error) {
    slong n = self->window.degree;
    TYPED(transitions_clear)(&self->table);
    for (slong level = multiplicity; level < n; level++) {
        for (slong j = 0; multiplicity + j <= level; j++) {
            const transition *f = NULL;
            num *factor = factors + j * n + level;
            TRY(TYPED(transition_of)(&f, &self->table, level, n - j, error));
            if (refined) {
                num_div(factor, f->area, factor, self->table.ar);
            } else {
                num_set(factor, f->area);
            }
        }
    }
    return KN_OK;
}

/* On long spans the lower levels do not exist, and each lambda is a single factor. The window holds
 * the refined knots. */
static kn_status solve_ratios(num *factors, const inserter *self, slong multiplicity,
                              kn_error *error) {
    const arith *ar = self->table.ar;
    slong n = self->window.degree;
    TRY(ar->kind == ARITH_EXACT ? fail_irrational(error) : KN_OK);
    TRY(limit_check(self->weights.request.bounds, LIMIT_WORK,
                    saturating_product(self->plan->added_count, 16 * (n + 8) * n * n * n),
                    "the work of inserting these knots", error));
    arb_t lambda;
    arb_init(lambda);
    bool exists = true;
    for (slong j = 0; exists && multiplicity + j < n; j++) {
        for (slong level = 0; level < n; level++) {
            num_set_si(factors + j * n + level, 1, ar);
        }
        long_basis_ratio(lambda, &self->window, n - j, n + 1, source_bits(ar));
        set_from_ball(factors + j * n + n - 1, lambda, 0, ar);
        exists = arb_is_finite(lambda) != 0;
    }
    arb_clear(lambda);
    return exists
               ? KN_OK
               : FAIL(error, KN_INVALID,
                      "with the knots up to %s inserted, the trigonometric space has no B-spline "
                      "basis; insert them in another order",
                      excerpt_of_rational(self->window.knots + n + 1).text);
}

/* Algorithm 8: d_i = (1 - lambda_i) c_(i-1) + lambda_i c_i, in place, for the rows up to r. */
static void cut_corners(num *rows, slong width, slong r, slong n, slong multiplicity,
                        const num *factors, const arith *ar) {
    num *lambda = nums_new(3, ar);
    num *rest = lambda + 1;
    num *term = lambda + 2;
    for (slong j = 0; multiplicity + j < n; j++) {
        num_set_si(lambda, 1, ar);
        for (slong level = multiplicity + j; level < n; level++) {
            num_mul(lambda, lambda, factors + j * n + level, ar);
        }
        num_set_si(rest, 1, ar);
        num_sub(rest, rest, lambda, ar);
        for (num *c = rows + (r - j) * width; c < rows + (r - j + 1) * width; c++) {
            num_mul(term, rest, c - width, ar);
            num_mul(c, lambda, c, ar);
            num_add(c, term, c, ar);
        }
    }
    nums_free(lambda, 3);
}

/* The old rows wait at the far end, and each knot moves only those that it reaches. */
static kn_status insert_rows(num *rows, slong width, num *factors, inserter *self,
                             kn_error *error) {
    const insertion_plan *plan = self->plan;
    const cell_request *request = &self->weights.request;
    slong n = plan->open.degree;
    slong ready = 0; /* rows that are in their place */
    for (slong s = 0, multiplicity = 0; s < plan->added_count; s++) {
        const fmpq *x = plan->added + s;
        slong old = axis_knots_below(&plan->open, x, true);
        multiplicity = s > 0 && fmpq_equal(x - 1, x)
                           ? multiplicity + 1
                           : old - axis_knots_below(&plan->open, x, false);
        slong position = old + s;
        slong r = position - 1 - multiplicity;
        for (; ready <= FLINT_MAX(r, 0); ready++) {
            nums_set(rows + ready * width, rows + (ready + plan->added_count - s) * width, width);
        }
        for (slong i = ready++; i > FLINT_MAX(r, 0); i--) {
            nums_set(rows + i * width, rows + (i - 1) * width, width);
        }
        self->current = s;
        if (s == self->last) {
            TRY(enter_span(self, axis_knot(&plan->open, old), error));
        }
        bool solves = request->system->long_spans;
        for (slong refined = solves; refined < 2; refined++) {
            load_window(&self->window, plan, r - n, position + refined, s + refined);
            TRY(solves ? solve_ratios(factors, self, multiplicity, error)
                       : gather_areas(factors, self, multiplicity, refined == 1, error));
        }
        TRY(check_work(request->ar, request->bounds, error));
        cut_corners(rows, width, r, n, multiplicity, factors, request->ar);
        TRY(show_progress(self, self->last + s + 1, error));
    }
    return KN_OK;
}

kn_status TYPED(weighted_insert)(net *result, const net *curve, const cell_request *request,
                                 const insertion_plan *plan, kn_error *error) {
    slong width = curve->width;
    slong count = (plan->open.functions + plan->added_count) * width;
    num *rows = nums_new(count, request->ar);
    for (slong i = 0; i < plan->open.functions; i++) {
        nums_set(rows + (plan->added_count + i) * width, net_row(curve, plan->source[i]), width);
    }
    slong n = plan->open.degree;
    inserter state = {.plan = plan,
                      .window = {.degree = n,
                                 .functions = n + 2,
                                 .knots = allocate(2 * n + 3, sizeof(fmpq)),
                                 .weight_functions = plan->open.weight_functions},
                      .weights = {.request = *request,
                                  .kept = 4 * n + 4,
                                  .scales = allocate(n + 1, sizeof(slong))},
                      .table = {request->ar, n, &state, is_empty, integrals, 0, NULL}};
    state.first = state.last = request->system->long_spans ? plan->added_count : 0; /* no rests */
    num *factors = nums_new(n * n, request->ar);
    kn_status status = insert_rows(rows, width, factors, &state, error);
    nums_free(factors, n * n);
    nums_free(state.rests, (state.last - state.first) * matrix_size(&state));
    TYPED(transitions_clear)(&state.table);
    TYPED(integrator_clear)(&state.weights);
    flint_free(state.weights.scales);
    flint_free(state.window.knots);
    for (slong i = 0; i < plan->result.points; i++) {
        nums_set(net_row(result, i), rows + plan->kept[i] * width, width);
    }
    nums_free(rows, count);
    return status;
}

#endif
