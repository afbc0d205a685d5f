/* On each cell the integrals are series in u, or closed forms. Together they are a matrix Phi(x)
 * that solves the same differential equations as T, so T(x) = Phi(x) C with a constant C. */
#include "tchebycheff/integrals.h"

#ifndef NUM_twofold
#include "tchebycheff/series.h"

enum { MOST_KEPT_NUMBERS = 1 << 21, SCALE_STEP = 8 };

typedef struct {
    series *entries; /* of Phi, unless the cell has closed forms */
    num *at_start;   /* T, after any jump */
    num *constant;   /* C */
} integrated_cell;

struct integrated_span {
    fmpq *ends;
    cell_list list;
    integrated_cell *cells;
    num *whole;
};

static series *integrate_series(const cell *c, const integrator *self) {
    const arith *ar = self->request.ar;
    slong size = self->request.levels + 1;
    series *entries = allocate(size * size, sizeof *entries);
    for (slong m = 1; m < size; m++) {
        series w = series_of(c->densities + m - 1, self->scales[m - 1], ar);
        entries[m * size + m - 1] = antiderivative(&w, ar);
        for (slong j = 0; j < m - 1; j++) {
            series product;
            multiply(&product, &w, entries + (m - 1) * size + j, c->length, ar);
            entries[m * size + j] = antiderivative(&product, ar);
            nums_free(product.terms, product.length);
        }
        nums_free(w.terms, w.length);
    }
    return entries;
}

static kn_status closed_value(num *value, const closed_form *f, const fmpq_t t, const arith *ar,
                              kn_error *error) {
    num *term = nums_new(1, ar);
    fmpq_t exact;
    arb_t ball;
    fmpq_init(exact);
    arb_init(ball);
    num_set_si(value, 0, ar);
    kn_status status = KN_OK;
    for (slong i = 0; status == KN_OK && i < f->count; i++) {
        if (ar->kind != ARITH_EXACT) {
            closed_term_ball(ball, f->terms + i, t, source_bits(ar));
            set_from_ball(term, ball, 0, ar);
        } else if (closed_term_exact(exact, f->terms + i, t)) {
            num_set_rational(term, exact, ar);
        } else {
            status = fail_irrational(error);
        }
        num_add(value, value, term, ar);
    }
    nums_free(term, 1);
    fmpq_clear(exact);
    arb_clear(ball);
    return status;
}

static void set_root(num *u, const fmpq_t power, slong root, const arith *ar) {
    if (root == 1 || fmpq_is_zero(power) || fmpq_is_one(power)) {
        num_set_rational(u, power, ar);
        return;
    }
    arb_t ball;
    arb_init(ball);
    arb_set_fmpq(ball, power, source_bits(ar));
    arb_root_ui(ball, ball, (ulong)root, source_bits(ar));
    set_from_ball(u, ball, 0, ar);
    arb_clear(ball);
}

/* Phi(x), below the diagonal. */
static kn_status solutions_at(num *phi, const cell *c, const series *entries, slong size,
                              const fmpq_t x, const arith *ar, kn_error *error) {
    fmpq_t t;
    fmpq_init(t);
    fmpq_sub(t, x, c->centre);
    fmpq_div(t, t, c->step);
    num *u = nums_new(1, ar);
    set_root(u, t, c->root, ar);
    kn_status status = KN_OK;
    for (slong m = 1; m < size; m++) {
        for (slong e = m * size; status == KN_OK && e < m * size + m; e++) {
            if (entries == NULL) {
                status = closed_value(phi + e, c->closed + e, t, ar, error);
                continue;
            }
            num_set(phi + e, entries[e].terms + entries[e].length - 1);
            for (slong j = entries[e].length - 2; j >= 0; j--) {
                num_mul(phi + e, phi + e, u, ar);
                num_add(phi + e, phi + e, entries[e].terms + j, ar);
            }
        }
    }
    nums_free(u, 1);
    fmpq_clear(t);
    return status;
}

void TYPED(triangular_product)(num *result, const num *phi, const num *matrix, slong size,
                               bool solve, const arith *ar) {
    num *term = nums_new(1, ar);
    nums_set(result, matrix, size * size);
    for (slong m = 1; m < size; m++) {
        for (slong k = 0; k < m; k++) {
            for (slong j = 0; j <= k; j++) {
                num *entry = result + m * size + j;
                num_mul(term, phi + m * size + k, (solve ? result : matrix) + k * size + j, ar);
                (solve ? num_sub : num_add)(entry, entry, term, ar);
            }
        }
    }
    nums_free(term, 1);
}

/* T(x) from C, or with `solve` C from T(x). */
static kn_status carry(num *result, const integrator *self, const integrated_span *span, slong i,
                       const fmpq_t x, bool solve, kn_error *error) {
    const arith *ar = self->request.ar;
    const integrated_cell *known = span->cells + i;
    slong size = self->request.levels + 1;
    num *phi = nums_new(size * size, ar);
    kn_status status = solutions_at(phi, span->list.cells + i, known->entries, size, x, ar, error);
    TYPED(triangular_product)
    (result, phi, solve ? known->at_start : known->constant, size, solve, ar);
    nums_free(phi, size * size);
    return status;
}

kn_status TYPED(weight_jet)(num *jet, const integrator *self, slong k, const fmpq_t x, bool left,
                            slong length, kn_error *error) {
    const weight_system *system = self->request.system;
    const arith *ar = self->request.ar;
    fmpq_poly_t exact;
    arb_poly_t balls;
    fmpq_poly_init(exact);
    arb_poly_init(balls);
    kn_status status = KN_OK;
    slong scale = self->scales[k];
    if (scale == 0 && weight_exact_jet(exact, system, k, x, left, length)) {
        set_from_polynomial(jet, exact, length, ar);
    } else if (ar->kind == ARITH_EXACT) {
        status = fail_irrational(error);
    } else {
        status = weight_ball_jet(balls, system, k, x, left, length, source_bits(ar), error);
        set_from_polynomial(jet, exact, length, ar);
        for (slong j = 0; j < FLINT_MIN(length, balls->length); j++) {
            set_from_ball(jet + j, balls->coeffs + j, scale, ar);
        }
    }
    fmpq_poly_clear(exact);
    arb_poly_clear(balls);
    return status;
}

/* Remark 3: a jump of sigma_m adds its mass times the integrand's value from the right. */
static kn_status add_jumps(num *matrix, const integrator *self, const fmpq_t x, kn_error *error) {
    const cell_request *r = &self->request;
    slong size = r->levels + 1;
    num *factor = nums_new(2, r->ar);
    num *term = factor + 1;
    kn_status status = KN_OK;
    for (slong m = 1; status == KN_OK && m <= FLINT_MIN(r->levels, r->system->degree); m++) {
        const fmpq *mass = weight_jump_at(r->system->w + m, x);
        if (mass == NULL) {
            continue;
        }
        status = TYPED(weight_jet)(factor, self, m - 1, x, false, 1, error);
        num_set_rational(term, mass, r->ar);
        num_mul(factor, factor, term, r->ar);
        for (num *entry = matrix + m * size; entry < matrix + m * size + m; entry++) {
            num_mul(term, factor, entry - size, r->ar);
            num_add(entry, entry, term, r->ar);
        }
    }
    nums_free(factor, 2);
    return status;
}

static kn_status integrate_span(integrated_span *span, integrator *self, kn_error *error) {
    const arith *ar = self->request.ar;
    slong size = self->request.levels + 1;
    kn_status status = cells_divide(&span->list, &self->request, span->ends, span->ends + 1, error);
    span->cells = allocate(span->list.count, sizeof *span->cells);
    TRY(status);
    self->series_work = span->list.has_series ? span->list.work : 0;
    span->whole = nums_new(size * size, ar);
    for (slong m = 0; m < size; m++) {
        num_set_si(span->whole + m * size + m, 1, ar);
    }
    for (slong i = 0; i < span->list.count; i++) {
        const cell *c = span->list.cells + i;
        integrated_cell *known = span->cells + i;
        known->entries = c->closed == NULL ? integrate_series(c, self) : NULL;
        known->at_start = nums_new(2 * size * size, ar);
        known->constant = known->at_start + size * size;
        TRY(add_jumps(span->whole, self, c->start, error));
        nums_set(known->at_start, span->whole, size * size);
        nums_set(known->constant, span->whole, size * size);
        if (c->closed != NULL || !fmpq_equal(c->centre, c->start)) {
            TRY(carry(known->constant, self, span, i, c->start, true, error));
        }
        TRY(carry(span->whole, self, span, i, c->end, false, error));
    }
    return KN_OK;
}

static void span_clear(integrated_span *span, slong levels) {
    slong entries = (levels + 1) * (levels + 1);
    for (slong i = 0; i < span->list.count; i++) {
        integrated_cell *known = span->cells + i;
        for (slong e = 0; known->entries != NULL && e < entries; e++) {
            nums_free(known->entries[e].terms, known->entries[e].length);
        }
        flint_free(known->entries);
        nums_free(known->at_start, 2 * entries);
    }
    flint_free(span->cells);
    nums_free(span->whole, entries);
    cell_list_clear(&span->list, levels);
    rationals_free(span->ends, 2);
}

static void forget_oldest(integrator *self) {
    span_clear(self->spans, self->request.levels);
    memmove(self->spans, self->spans + 1, (size_t)--self->count * sizeof *self->spans);
}

void TYPED(integrator_clear)(integrator *self) {
    while (self->count > 0) {
        span_clear(self->spans + --self->count, self->request.levels);
    }
    flint_free(self->spans);
    self->spans = NULL;
}

bool TYPED(integrator_scale)(integrator *self, const fmpq_t x) {
    const weight_system *system = self->request.system;
    bool changed = false;
    fmpq_t exponent;
    fmpq_init(exponent);
    for (slong k = 0;
         system->rates != NULL && arith_is_floating(self->request.ar) && k < system->degree; k++) {
        fmpq_mul(exponent, system->rates + k, x);
        double bits = round_binary(exponent, FORMAT_F64) * M_LOG2E;
        slong scale = fabs(bits) < 1e15 ? -SCALE_STEP * lround(bits / SCALE_STEP) : 0;
        changed = changed || scale != self->scales[k];
        self->scales[k] = scale;
    }
    fmpq_clear(exponent);
    if (changed) {
        TYPED(integrator_clear)(self);
    }
    return changed;
}

static kn_status find_span(const integrated_span **result, integrator *self, const fmpq_t a,
                           const fmpq_t b, kn_error *error) {
    slong numbers = 0;
    for (slong s = self->count - 1; s >= 0; s--) {
        *result = self->spans + s;
        if (fmpq_equal((*result)->ends, a) && fmpq_equal((*result)->ends + 1, b)) {
            return KN_OK;
        }
        numbers += (*result)->list.numbers;
    }
    if (self->spans == NULL) {
        self->spans = allocate(self->kept, sizeof *self->spans);
    }
    while (self->count == self->kept ||
           (numbers > MOST_KEPT_NUMBERS && self->count > 2 * self->request.levels)) {
        numbers -= self->spans->list.numbers;
        forget_oldest(self);
    }
    integrated_span *span = self->spans + self->count++;
    *span = (integrated_span){.ends = rationals_new(2)};
    fmpq_set(span->ends, a);
    fmpq_set(span->ends + 1, b);
    *result = span;
    kn_status status = integrate_span(span, self, error);
    if (status != KN_OK) {
        span_clear(self->spans + --self->count, self->request.levels);
    }
    return status;
}

kn_status TYPED(integrals_over)(const num **matrix, integrator *self, const fmpq_t a,
                                const fmpq_t b, kn_error *error) {
    const integrated_span *span = NULL;
    TRY(find_span(&span, self, a, b, error));
    *matrix = span->whole;
    return KN_OK;
}

kn_status TYPED(integrals_at)(num *matrix, integrator *self, const fmpq_t a, const fmpq_t b,
                              const fmpq_t x, bool left, kn_error *error) {
    const integrated_span *span = NULL;
    TRY(find_span(&span, self, a, b, error));
    slong low = 0;
    for (slong high = span->list.count - 1; low < high;) {
        slong middle = (low + high + 1) / 2;
        if (fmpq_cmp(span->list.cells[middle].start, x) < (left ? 0 : 1)) {
            low = middle;
        } else {
            high = middle - 1;
        }
    }
    if (!fmpq_equal(span->list.cells[low].start, x)) {
        return carry(matrix, self, span, low, x, false, error);
    }
    slong size = self->request.levels + 1;
    nums_set(matrix, span->cells[low].at_start, size * size);
    return KN_OK;
}

#endif
