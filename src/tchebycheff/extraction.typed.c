/* Differences of coefficients would cancel on a short span. So as far as the last weights are 1, a
 * derivative comes from a lower level, by A'(i,k+1) = A(i,k)/area(i,k) - A(i+1,k)/area(i+1,k). */
#include "tchebycheff/extraction.h"

#include "scheme/bister_prautzsch_bernstein.h"
#include "scheme/span.h"
#include "tchebycheff/run.h"

#ifndef NUM_twofold
#include "tchebycheff/series.h"

enum { SPARE_BITS = 8 };

/* The Bernstein functions of one span, in balls. */
typedef struct {
    axis ends; /* each degree + 1 times; it borrows them */
    arith ar;
    axis_basis *basis;
} bernstein_basis;

typedef struct {
    slong span;
    slong bits;    /* that they needed; 0 while they are not known */
    arb_ptr areas; /* that of B(j,k) is triangle(k) + j */
} span_areas;

struct extraction {
    cell_request request;
    const axis *knots;
    span_areas *around; /* 2 degree + 1 */
    /* The rest is of the functions that are alive on one span, once `local` has a basis. */
    slong span;
    slong lowest;          /* the level that is evaluated */
    bernstein_basis local; /* of that level */
    num *rows;             /* each function's lowest + 1 coefficients */
    slong *scales;         /* its area is kept times 2^scale */
    num *areas;            /* of function j of level k, at triangle(k) + j */
};

static slong triangle(slong k) {
    return k * (k + 1) / 2;
}

extraction *TYPED(extraction_new)(const cell_request *request, const axis *a) {
    slong size = a->degree + 1;
    extraction *self = allocate(1, sizeof *self);
    *self = (extraction){.request = *request,
                         .knots = a,
                         .around = allocate(2 * size - 1, sizeof(span_areas)),
                         .local.ends.knots = allocate(2 * size, sizeof(fmpq)),
                         .rows = nums_new(size * size, request->ar),
                         .scales = allocate(size, sizeof(slong)),
                         .areas = nums_new(triangle(size), request->ar)};
    for (slong s = 0; s < 2 * size - 1; s++) {
        self->around[s].areas = _arb_vec_init(triangle(size));
    }
    return self;
}

void TYPED(extraction_free)(extraction *self) {
    if (self == NULL) {
        return;
    }
    slong size = self->knots->degree + 1;
    for (slong s = 0; s < 2 * size - 1; s++) {
        _arb_vec_clear(self->around[s].areas, triangle(size));
    }
    basis_operations_ball.destroy(self->local.basis);
    nums_free(self->rows, size * size);
    nums_free(self->areas, triangle(size));
    flint_free(self->local.ends.knots);
    flint_free(self->scales);
    flint_free(self->around);
    flint_free(self);
}

static span_areas *slot_of(const extraction *self, slong span) {
    slong count = 2 * self->knots->degree + 1;
    return self->around + (span % count + count) % count;
}

static slong wanted_bits(const extraction *self) {
    return arith_precision(self->request.ar) + SPARE_BITS;
}

static void drop_local(extraction *self) {
    basis_operations_ball.destroy(self->local.basis);
    self->local.basis = NULL;
}

static kn_status set_local(extraction *self, slong span, slong level, slong bits, kn_error *error) {
    bernstein_basis *local = &self->local;
    drop_local(self);
    TRY(limit_check(self->request.bounds, LIMIT_PRECISION, bits, "the precision needed", error));
    local->ends = (axis){.degree = level, .functions = level + 1, .knots = local->ends.knots};
    for (slong i = 0; i < 2 * level + 2; i++) {
        local->ends.knots[i] = *axis_knot(self->knots, span + (i > level));
    }
    local->ar = (arith){.kind = ARITH_BALL, .bits = bits};
    cell_request request = {self->request.system, level, &local->ar, self->request.bounds, false};
    local->basis = basis_operations_ball.create(&request, &local->ends);
    return KN_OK;
}

/* Every area is positive, so each gets a small relative error in the end. */
static kn_status find_areas(extraction *self, slong span, kn_error *error) {
    span_areas *known = slot_of(self, span);
    slong n = self->knots->degree;
    if (known->bits > 0 && known->span == span) {
        return KN_OK;
    }
    known->bits = 0;
    TRY(set_local(self, span, n, wanted_bits(self) + 64 + 8 * n, error));
    for (slong k = 0; k < n; k++) {
        for (slong j = 0; j <= k;) {
            arb_ptr area = known->areas + triangle(k) + j;
            TRY(basis_operations_ball.area(area, self->local.basis, k, n - k + j, error));
            if (arb_rel_accuracy_bits(area) >= wanted_bits(self)) {
                j++;
            } else {
                TRY(set_local(self, span, n, 2 * self->local.ar.bits, error));
            }
        }
    }
    *known = (span_areas){span, self->local.ar.bits, known->areas};
    return KN_OK;
}

static arb_srcptr areas_on(const extraction *self, const bernstein_pieces *pieces, slong s) {
    return slot_of(self, self->span - pieces->degree + s)->areas + triangle(pieces->level);
}

/* Under tension the areas range far past any float. This power of 2 brings the largest that
 * function i uses near 1. */
static slong scale_of(const extraction *self, const bernstein_pieces *pieces, slong i) {
    slong largest = WORD_MIN / 2;
    for (slong s = i; s <= i + pieces->level; s++) {
        for (slong j = 0; j <= pieces->level && !pieces->empty[s]; j++) {
            slong size = arf_abs_bound_lt_2exp_si(arb_midref(areas_on(self, pieces, s) + j));
            bool used = !num_is_zero(bernstein_piece(pieces, i, s) + j);
            largest = used ? FLINT_MAX(largest, size) : largest;
        }
    }
    return -largest;
}

static void weigh(const bernstein_pieces *pieces, slong i, const void *context) {
    const extraction *self = context;
    slong k = pieces->level;
    slong scale = k <= self->lowest ? scale_of(self, pieces, i) : 0;
    num *area = nums_new(2, pieces->ar);
    num *total = area + 1;
    for (slong s = i; s <= i + k; s++) {
        num *c = bernstein_piece(pieces, i, s);
        for (slong j = 0; j <= k && !pieces->empty[s]; j++) {
            if (!num_is_zero(c + j)) {
                set_from_ball(area, areas_on(self, pieces, s) + j, scale, pieces->ar);
                num_mul(c + j, c + j, area, pieces->ar);
                num_add(total, total, c + j, pieces->ar);
            }
        }
    }
    slong alive = i - (pieces->degree - k);
    if (0 <= alive && alive <= k) {
        num_set(self->areas + triangle(k) + alive, total);
        self->scales[alive] = k == self->lowest ? scale : self->scales[alive];
    }
    nums_free(area, 2);
}

static kn_status integrate(extraction *self, kn_error *error) {
    slong n = self->knots->degree;
    slong first = self->span - n;
    slong *ranks = allocate(2 * n + 2, sizeof *ranks);
    for (slong i = 1; i < 2 * n + 2; i++) {
        ranks[i] = ranks[i - 1] + !fmpq_equal(axis_knot(self->knots, first + i - 1),
                                              axis_knot(self->knots, first + i));
    }
    bernstein_pieces pieces = TYPED(bernstein_pieces_new)(n, ranks, self->request.ar);
    flint_free(ranks);
    kn_status status = KN_OK;
    for (slong s = 0; status == KN_OK && s <= 2 * n; s++) {
        status = pieces.empty[s] ? KN_OK : find_areas(self, first + s, error);
    }
    memset(self->scales, 0, (size_t)(n + 1) * sizeof *self->scales);
    for (slong k = 0; status == KN_OK && k <= n; k++) {
        for (slong i = 0; k == self->lowest && i <= k; i++) {
            nums_set(self->rows + i * (k + 1), bernstein_piece(&pieces, n - k + i, n), k + 1);
        }
        if (k < n) {
            TYPED(bernstein_pieces_raise)(&pieces, weigh, self);
        }
    }
    TYPED(bernstein_pieces_clear)(&pieces);
    drop_local(self);
    TRY(status);
    return set_local(self, self->span, self->lowest, slot_of(self, self->span)->bits, error);
}

static kn_status local_values(arb_ptr values, extraction *self, axis_place at, kn_error *error) {
    at.span = self->lowest;
    at.derivative -= self->knots->degree - self->lowest;
    for (;;) {
        TRY(basis_operations_ball.values(values, self->local.basis, &at, BASIS_VALUES, NULL,
                                         error));
        if (balls_are_sharp(values, self->lowest + 1, wanted_bits(self))) {
            return KN_OK;
        }
        TRY(set_local(self, self->span, self->lowest, 2 * self->local.ar.bits, error));
    }
}

/* The lowest level from its Bernstein functions, and the others from it. */
static void assemble(num *basis, const extraction *self, arb_srcptr values) {
    const arith *ar = self->request.ar;
    slong size = self->lowest + 1;
    num *term = nums_new(1, ar);
    for (slong i = 0; i < size; i++) {
        num_set_si(basis + i, 0, ar);
        for (slong j = 0; j < size; j++) {
            if (!num_is_zero(self->rows + i * size + j) && !arb_contains_zero(values + j)) {
                set_from_ball(term, values + j, self->scales[i], ar);
                num_mul(term, term, self->rows + i * size + j, ar);
                num_add(basis + i, basis + i, term, ar);
            }
        }
    }
    for (slong k = self->lowest; k < self->knots->degree; k++) {
        num_set_si(basis + k + 1, 0, ar);
        for (slong i = k; i >= 0; i--) {
            num_div(term, basis + i, self->areas + triangle(k) + i, ar);
            num_add(basis + i + 1, basis + i + 1, term, ar);
            num_set_si(basis + i, 0, ar);
            num_sub(basis + i, basis + i, term, ar);
        }
    }
    nums_free(term, 1);
}

static bool is_unit(const weight_function *w) {
    return weight_polynomial(w) != NULL && fmpq_poly_is_one(weight_polynomial(w));
}

kn_status TYPED(extraction_values)(num *basis, extraction *self, const axis_place *at,
                                   kn_error *error) {
    slong n = self->knots->degree;
    slong lowest = n;
    while (lowest > FLINT_MAX(n - at->derivative, 0) && is_unit(self->request.system->w + lowest)) {
        lowest--;
    }
    if (self->local.basis == NULL || self->span != at->span || self->lowest != lowest) {
        self->span = at->span;
        self->lowest = lowest;
        TRY(integrate(self, error));
    }
    arb_ptr values = _arb_vec_init(lowest + 1);
    kn_status status = local_values(values, self, *at, error);
    if (status == KN_OK) {
        assemble(basis, self, values);
    }
    _arb_vec_clear(values, lowest + 1);
    return status;
}

#endif
