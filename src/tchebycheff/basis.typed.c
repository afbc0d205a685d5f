/* Values, derivatives and areas; scheme/transitions.h has the notation. */
#include "tchebycheff/basis.h"

#include "scheme/transitions.h"
#include "tchebycheff/extraction.h"
#include "tchebycheff/integrals.h"
#include "tchebycheff/long_spans.h"

#ifndef NUM_twofold
#include "tchebycheff/series.h"

enum { MOST_KEPT = 256, KEPT_NUMBERS = 1 << 18 };

struct axis_basis {
    const axis *knots;
    integrator weights;
    transitions table;
    num *matrix;
    /* Either of these, if it is not NULL, takes the place of the rest. */
    long_basis *solved;
    extraction *extracted;
};

static bool is_empty(void *context, slong span) {
    const axis *a = ((const axis_basis *)context)->knots;
    return fmpq_equal(axis_knot(a, span), axis_knot(a, span + 1)) != 0;
}

static kn_status integrals(const num **matrix, void *context, slong span, kn_error *error) {
    axis_basis *self = context;
    return TYPED(integrals_over)(matrix, &self->weights, axis_knot(self->knots, span),
                                 axis_knot(self->knots, span + 1), error);
}

static axis_basis *create(const cell_request *request, const axis *a) {
    slong size = request->levels + 1;
    slong kept = FLINT_MAX(2 * size + 2, FLINT_MIN(MOST_KEPT, KEPT_NUMBERS / (size * size * size)));
    axis_basis *self = allocate(1, sizeof *self);
    self->knots = a;
    self->weights = (integrator){
        .request = *request, .kept = kept, .scales = allocate(a->degree + 1, sizeof(slong))};
    self->table =
        (transitions){request->ar, request->levels, self, is_empty, integrals, kept, NULL};
    self->matrix = nums_new(size * size, request->ar);
    if (request->system->long_spans) {
        self->solved = long_basis_new(a);
    } else if (request->bernstein) {
        self->extracted = TYPED(extraction_new)(request, a);
    }
    return self;
}

static void forget(axis_basis *self) {
    TYPED(integrator_clear)(&self->weights);
    TYPED(transitions_clear)(&self->table);
}

static void destroy(axis_basis *self) {
    if (self != NULL) {
        forget(self);
        nums_free(self->matrix, (self->table.levels + 1) * (self->table.levels + 1));
        flint_free(self->weights.scales);
        long_basis_free(self->solved);
        TYPED(extraction_free)(self->extracted);
        flint_free(self);
    }
}

static void scale_for(axis_basis *self, const fmpq_t x) {
    if (TYPED(integrator_scale)(&self->weights, x)) {
        TYPED(transitions_clear)(&self->table);
    }
}

static void make_positive(num *numbers, slong count) {
    for (num *x = numbers; x < numbers + count; x++) {
#ifdef NUM_ball
        arb_abs(x, x);
#else
        (num_sign(x) == -1 ? num_neg : num_set)(x, x);
#endif
    }
}

/* Taylor series at x, `stride` apart, of the functions of one level that are alive. */
typedef struct {
    num *series;
    slong stride;
    num *jet;
    num *term;
} jets;

/* Multiplies each of the `count` series by w_k, in place. */
static kn_status times_weight(jets *j, axis_basis *self, slong k, slong count, slong length,
                              const axis_place *at, basis_mode mode, kn_error *error) {
    const arith *ar = self->table.ar;
    TRY(TYPED(weight_jet)(j->jet, &self->weights, k, at->x, at->left, length, error));
    make_positive(j->jet, mode != BASIS_VALUES ? length : 0);
    for (num *s = j->series; s < j->series + count * j->stride; s += j->stride) {
        for (slong e = length - 1; e >= 0; e--) {
            num_mul(s + e, s + e, j->jet, ar);
            for (slong d = 1; d <= e; d++) {
                num_mul(j->term, s + e - d, j->jet + d, ar);
                num_add(s + e, s + e, j->term, ar);
            }
        }
    }
    return KN_OK;
}

/* N'(i,k) = A(i,k-1)/area(i,k-1) - A(i+1,k-1)/area(i+1,k-1) gives all coefficients of level k but
 * the first from the series of the A, in place. */
static kn_status raise_level(jets *j, axis_basis *self, slong k, slong length, const axis_place *at,
                             basis_mode mode, kn_error *error) {
    const arith *ar = self->table.ar;
    TRY(times_weight(j, self, k - 1, k, length - 1, at, mode, error));
    for (slong i = k - 1; i >= 0; i--) {
        const transition *f = NULL;
        TRY(TYPED(transition_of)(&f, &self->table, k - 1, at->span - k + 1 + i, error));
        num *own = j->series + i * j->stride;
        num *next = own + j->stride;
        for (slong e = length - 1; e > 0; e--) {
            num_set_si(j->term, e, ar);
            num_mul(j->term, j->term, f->area, ar);
            num_div(j->term, own + e - 1, j->term, ar);
            num_add(next + e, next + e, j->term, ar);
            (mode == BASIS_VALUES ? num_neg : num_set)(own + e, j->term);
        }
    }
    return KN_OK;
}

static void record_level(tableau *record, const num *basis, slong k, const axis_place *at,
                         const arith *ar) {
    for (slong i = 0; record != NULL && i <= k; i++) {
        num *copy = nums_new(1, ar);
        num_set(copy, basis + i);
        tableau_add(record, (tableau_entry){.name = "N",
                                            .axis = at->axis,
                                            .level = k,
                                            .index = at->span - k + i,
                                            .values = copy,
                                            .count = 1});
    }
}

/* Derivative d of level n needs derivative d - 1 of level n - 1, and so on down. */
static kn_status climb(jets *j, num *basis, axis_basis *self, const axis_place *at, basis_mode mode,
                       tableau *record, kn_error *error) {
    const arith *ar = self->table.ar;
    slong n = self->knots->degree;
    const fmpq *end = axis_knot(self->knots, at->span + 1);
    TRY(TYPED(integrals_at)(self->matrix, &self->weights, axis_knot(self->knots, at->span), end,
                            at->x, at->left, error));
    slong lowest = FLINT_MAX(n - at->derivative, 0);
    for (slong k = record != NULL ? 0 : lowest; k <= n; k++) {
        if (k > lowest) {
            TRY(raise_level(j, self, k, at->derivative - (n - k) + 1, at, mode, error));
        }
        TRY(TYPED(transitions_basis)(basis, &self->table, k, at->span, self->matrix,
                                     fmpq_equal(at->x, end) != 0, error));
        record_level(record, basis, k, at, ar);
        for (slong i = 0; i <= k; i++) {
            if (mode == BASIS_BOUNDS) {
                num_set_si(basis + i, 1, ar);
            }
            num_set(j->series + i * j->stride, basis + i);
        }
    }
    return times_weight(j, self, n, n + 1, j->stride, at, mode, error);
}

/* Past the limit on work, what is remembered holds placeholders. */
static kn_status check_meter(axis_basis *self, kn_status status, kn_error *error) {
    if (!meter_is_exhausted(self->table.ar->meter)) {
        return status;
    }
    forget(self);
    return check_work(self->table.ar, self->weights.request.bounds, error);
}

/* On long spans there is nothing to integrate. A float gets the true values, or with no place the
 * area of function i, rounded. */
static kn_status take_solved(num *results, axis_basis *self, const axis_place *at, basis_mode mode,
                             slong i, kn_error *error) {
    const arith *ar = self->table.ar;
    TRY(ar->kind == ARITH_EXACT ? fail_irrational(error) : KN_OK);
    slong count = at != NULL ? self->knots->degree + 1 : 1;
    arb_ptr balls = _arb_vec_init(count);
    if (at != NULL) {
        long_basis_values(balls, self->solved, at, mode, source_bits(ar));
    } else {
        long_basis_area(balls, self->solved, i, source_bits(ar));
    }
    for (slong j = 0; j < count; j++) {
        if (ar->kind != ARITH_BALL && arb_is_finite(balls + j) && arb_contains_zero(balls + j)) {
            arb_zero(balls + j);
        }
        set_from_ball(results + j, balls + j, 0, ar);
    }
    _arb_vec_clear(balls, count);
    return KN_OK;
}

static kn_status values(void *result, axis_basis *self, const axis_place *at, basis_mode mode,
                        tableau *record, kn_error *error) {
    if (record != NULL && (self->solved != NULL || self->extracted != NULL)) {
        return FAIL(error, KN_INVALID, "there is no tableau: %s",
                    self->solved != NULL
                        ? "with a span of pi/frequency or more, the basis has no lower levels"
                        : "with weight functions, only bister-prautzsch forms the lower levels");
    }
    if (self->solved != NULL) {
        return take_solved(result, self, at, mode, 0, error);
    }
    if (self->extracted != NULL) {
        return TYPED(extraction_values)(result, self->extracted, at, error);
    }
    const arith *ar = self->table.ar;
    num *basis = result;
    slong n = self->knots->degree;
    slong stride = at->derivative + 1;
    slong count = (n + 2) * stride + 1;
    num *room = nums_new(count, ar);
    jets j = {room, stride, room + (n + 1) * stride, room + count - 1};
    scale_for(self, axis_knot(self->knots, at->span));
    kn_status status = climb(&j, basis, self, at, mode, record, error);
    for (slong i = 0; i <= n; i++) {
        num_set(basis + i, j.series + i * stride + at->derivative);
        for (slong e = 2; e <= at->derivative; e++) {
            num_set_si(j.term, e, ar);
            num_mul(basis + i, basis + i, j.term, ar);
        }
    }
    nums_free(room, count);
    return check_meter(self, status, error);
}

static kn_status area(void *result, axis_basis *self, slong level, slong i, kn_error *error) {
    if (self->solved != NULL) {
        return take_solved(result, self, NULL, BASIS_VALUES, i, error);
    }
    const transition *f = NULL;
    scale_for(self, axis_knot(self->knots, i + (level + 1) / 2));
    kn_status status = TYPED(transition_of)(&f, &self->table, level, i, error);
    num_set(result, f->area);
    return check_meter(self, status, error);
}

static void combine(void *result, const kn_spline *spline, const query *ask,
                    const slong spans[MAX_AXES], void *const bases[MAX_AXES], const arith *ar) {
    num *value = result;
    num *product = nums_new(2, ar);
    num *term = product + 1;
    for (slong c = 0; c < query_width(spline, ask); c++) {
        num_set_si(value + c, 0, ar);
    }
    for (slong local = 0; local < local_count(spline); local++) {
        slong indices[MAX_AXES];
        local_indices(indices, spline, local);
        slong point = alive_point(spline, spans, indices);
        num_mul(product, (const num *)bases[0] + indices[0], (const num *)bases[1] + indices[1],
                ar);
        for (int a = 2; a < spline->axes; a++) {
            num_mul(product, product, (const num *)bases[a] + indices[a], ar);
        }
        if (point >= 0 && ask->basis) {
            num *column = value + basis_column(spline, indices);
            num_add(column, column, product, ar);
        }
        for (slong c = 0; point >= 0 && !ask->basis && c < spline->dimension; c++) {
            num_set_rational(term, spline->points + point * spline->dimension + c, ar);
            num_mul(term, term, product, ar);
            num_add(value + c, value + c, term, ar);
        }
    }
    nums_free(product, 2);
}

const basis_operations TYPED(basis_operations) = {create, destroy, values,
                                                  area,   combine, TYPED(weighted_insert)};

#endif
