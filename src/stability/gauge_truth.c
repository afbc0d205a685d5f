/* For values, everything follows from the basis N_i without weights. With A = sum c_i w_i N_i, W =
 * sum w_i N_i and r = A/W, the scales are those of the grades:
 *
 *   S = (sum |c_i w_i| N_i + |r| sum |w_i| N_i)/|W|,    M = (max |c_i w_i| + |r| max |w_i|)/|W|
 *
 * and for a polynomial spline just sum |c_i| N_i and max |c_i|. A derivative is the evaluator's,
 * and has the scales of derivative_scales.h. */
#include "stability/gauge_truth.h"

#include "number/memory.h"

void coordinate_clear(true_coordinate *t) {
    arb_clear(t->value);
    fmpq_clear(t->exact);
    arb_clear(t->terms);
    arb_clear(t->largest);
    arf_clear(t->size);
    for (int m = 0; m < ERROR_METRICS; m++) {
        arf_clear(t->unit[m]);
    }
}

/* The basis without weights; or the derivative itself. */
static kn_status evaluate_truth(evaluation *found, gauge *self, stage *s, int rung,
                                kn_error *error) {
    const study_plan *plan = self->where->plan;
    arith ar = s->ar;
    if (ar.kind == ARITH_BALL) {
        s->bits = ar.bits = ar.bits << rung;
    }
    if (s->recurrences[rung] == NULL) {
        bool whole = plan_is_of_derivatives(plan);
        const query ask = whole ? plan_query(plan) : (query){.basis = true};
        TRY(evaluator_new(s->recurrences + rung, whole ? self->spline : &self->unweighted, &ask,
                          NULL, &ar, plan->bounds, error));
    }
    if (s->coordinates == NULL) {
        /* Zeroed memory is an initialised arb or arf, and sum_terms sets the rational. */
        s->coordinates = allocate(self->width, sizeof(true_coordinate));
    }
    return evaluator_at(found, s->recurrences[rung], self->at, NULL, error);
}

bool alive_coefficient(fmpq_t result, const kn_spline *spline, bool basis,
                       const slong spans[MAX_AXES], slong column, slong c) {
    if (basis && c != column && c < query_width(spline, &(query){.basis = true})) {
        return false;
    }
    slong point = basis_point(spline, spans, column);
    if (!basis) {
        spline_homogeneous(result, spline, point, c);
    } else if (spline->weights == NULL || (c == column && fmpq_is_zero(spline->weights + point))) {
        fmpq_one(result);
    } else {
        fmpq_set(result, spline->weights + point);
    }
    return !fmpq_is_zero(result);
}

/* A, or W, with the sum and the largest of the sizes that go with it. */
static void sum_terms(true_coordinate *t, const gauge *self, const stage *s, const void *basis,
                      slong c) {
    fmpq_t coefficient;
    arb_t factor;
    arb_t term;
    fmpq_init(coefficient);
    arb_init(factor);
    arb_init(term);
    arb_zero(t->value);
    fmpq_set_si(t->exact, 0, 1); /* after the inline fmpq_zero, GCC 12 sees a false overflow */
    arb_zero(t->terms);
    arb_zero(t->largest);
    for (slong column = 0; column < self->alive; column++) {
        if (!alive_coefficient(coefficient, self->spline, self->basis, self->spans, column, c)) {
            continue;
        }
        arb_set_fmpq(factor, coefficient, s->bits);
        if (s->ar.kind == ARITH_EXACT) {
            fmpq_addmul(t->exact, coefficient, (const fmpq *)basis + column);
            arb_set_fmpq(term, (const fmpq *)basis + column, s->bits);
            arb_mul(term, term, factor, s->bits);
        } else {
            arb_mul(term, (arb_srcptr)basis + column, factor, s->bits);
            arb_add(t->value, t->value, term, s->bits);
        }
        arb_abs(term, term);
        arb_add(t->terms, t->terms, term, s->bits);
        if (arf_cmpabs(arb_midref(factor), arb_midref(t->largest)) > 0) {
            arb_abs(t->largest, factor);
        }
    }
    if (s->ar.kind == ARITH_EXACT) {
        arb_set_fmpq(t->value, t->exact, s->bits);
    }
    fmpq_clear(coefficient);
    arb_clear(factor);
    arb_clear(term);
}

/* The exponent of the least normal number; MPFR has none that matters. */
static bool least_exponent(slong *exponent, const arith *ar) {
    *exponent = ilogb(smallest_normal(arith_format(ar)));
    return ar->kind != ARITH_MPFR;
}

/* Turns the sums into r, S and M, and gives the term for underflow that the grades add to both. */
static void divide(arb_t underflow, true_coordinate *t, const true_coordinate *denominator,
                   const gauge *self, const stage *s) {
    slong exponent = 0;
    bool underflows = least_exponent(&exponent, &self->ar);
    arb_add_ui(underflow, t->largest, 1, s->bits);
    if (denominator != NULL) {
        arb_t size;
        arb_init(size);
        if (s->ar.kind == ARITH_EXACT) {
            fmpq_div(t->exact, t->exact, denominator->exact);
            arb_set_fmpq(t->value, t->exact, s->bits);
        } else {
            arb_div(t->value, t->value, denominator->value, s->bits);
        }
        arb_abs(size, t->value);
        arb_addmul(t->terms, size, denominator->terms, s->bits);
        arb_addmul(t->largest, size, denominator->largest, s->bits);
        arb_abs(size, denominator->value);
        arb_div(t->terms, t->terms, size, s->bits);
        arb_div(t->largest, t->largest, size, s->bits);
        arb_div(underflow, underflow, size, s->bits);
        arb_add_ui(underflow, underflow, 1, s->bits);
        arb_clear(size);
    }
    arb_mul_2exp_si(underflow, underflow, exponent);
    arb_mul_ui(underflow, underflow, underflows, s->bits);
}

double quotient_of(const arf_t a, const arf_t b) {
    if (arf_is_zero(a) || arf_is_zero(b)) {
        return arf_is_zero(a) ? 0 : (double)INFINITY;
    }
    arf_t q;
    arf_init(q);
    arf_div(q, a, b, DBL_MANT_DIG, ARF_RND_NEAR);
    double size = fabs(arf_get_d(q, ARF_RND_NEAR));
    arf_clear(q);
    return size;
}

/* |value|, within its own binade. False if the ball leaves that, or the first bits, open. */
static bool find_size(arf_t size, const true_coordinate *t, const stage *s, bool last) {
    if (s->ar.kind == ARITH_EXACT) {
        arf_set_fmpq(size, t->exact, s->bits, ARF_RND_DOWN);
        arf_abs(size, size);
        return true;
    }
    arb_get_abs_ubound_arf(size, t->value, s->bits);
    if (arb_contains_zero(t->value)) { /* at the last stage, that counts as 0 */
        arf_zero(size);
        return last || arb_is_zero(t->value);
    }
    arf_t least;
    arf_init(least);
    arb_get_abs_lbound_arf(least, t->value, s->bits);
    bool one_binade = fmpz_equal(ARF_EXPREF(least), ARF_EXPREF(size));
    arf_clear(least);
    return last || (one_binade && arb_rel_accuracy_bits(t->value) >= SURE_BITS);
}

static void find_units(true_coordinate *t, const arb_t underflow, const gauge *self,
                       const stage *s) {
    arf_struct *size = t->size;
    t->sure = find_size(size, t, s, s == self->stages + STAGES - 1);
    slong precision = arith_precision(&self->ar);
    slong least = 0;
    bool underflows = least_exponent(&least, &self->ar);
    slong binade = arf_is_zero(size) ? least : fmpz_get_si(ARF_EXPREF(size)) - 1;
    arf_set_si_2exp_si(t->unit[METRIC_ULPS], underflows || !arf_is_zero(size),
                       (underflows ? FLINT_MAX(binade, least) : binade) - precision + 1);
    for (int m = METRIC_COMPONENTWISE; m <= METRIC_NORMWISE; m++) {
        arb_srcptr scale = m == METRIC_NORMWISE ? t->largest : t->terms;
        arf_add(t->unit[m], arb_midref(scale), arb_midref(underflow), s->bits, ARF_RND_NEAR);
        arf_mul_2exp_si(t->unit[m], t->unit[m], -precision);
    }
}

/* Where S itself underflows, no digits are there to lose. */
static void find_condition(true_coordinate *t, const arb_t underflow) {
    const arf_struct *terms = arb_midref(t->terms);
    bool vanishes = arf_cmp(terms, arb_midref(underflow)) <= 0 ||
                    arf_cmpabs_mag(terms, arb_radref(t->terms)) <= 0;
    bool tiny = !arf_is_zero(t->size) && arf_cmp(t->size, arb_midref(underflow)) < 0;
    t->condition =
        vanishes ? 1 : short_condition(quotient_of(terms, tiny ? arb_midref(underflow) : t->size));
    if (tiny) {
        arf_zero(t->size);
    }
}

static void set_wide(arb_t x, wide size) {
    arb_set_d(x, size.part);
    arb_mul_2exp_si(x, x, 512 * size.block);
}

static void take_derivative(true_coordinate *t, const derivative_sizes *sizes, const gauge *self,
                            const stage *s) {
    arb_t underflow;
    arb_init(underflow); /* the scales hold it already */
    set_wide(t->terms, sizes->componentwise);
    set_wide(t->largest, sizes->normwise);
    find_units(t, underflow, self, s);
    /* If a 0 has so small an S, that is the term for underflow alone: every true term is 0. */
    bool empty = arf_is_zero(t->size) && sizes->terms.block < -1;
    set_wide(t->terms, empty ? wide_of(0) : sizes->terms);
    slong exponent = 0;
    arb_set_ui(underflow, least_exponent(&exponent, &self->ar));
    arb_mul_2exp_si(underflow, underflow, exponent);
    find_condition(t, underflow);
    arb_clear(underflow);
}

static kn_status find_derivative(gauge *self, stage *s, const void *values, kn_error *error) {
    s->pole = false;
    for (slong c = 0; !s->pole && c < self->width; c++) {
        true_coordinate *t = s->coordinates + c;
        fmpq_set_si(t->exact, 0, 1);
        if (s->ar.kind == ARITH_EXACT) {
            fmpq_set(t->exact, (const fmpq *)values + c);
            arb_set_fmpq(t->value, t->exact, s->bits);
        } else {
            arb_set(t->value, (arb_srcptr)values + c);
        }
        derivative_sizes sizes = {.terms = wide_of(INFINITY)};
        if (arb_is_finite(t->value)) {
            TRY(derivative_sizes_at(&sizes, &self->scales, self->spline, self->where, self->at, c,
                                    error));
        }
        s->pole = !isfinite(sizes.terms.part);
        if (!s->pole) {
            take_derivative(t, &sizes, self, s);
        }
    }
    return KN_OK;
}

static void find_values(gauge *self, stage *s, const void *basis) {
    true_coordinate denominator = {0};
    arb_t underflow;
    arb_init(underflow);
    bool rational = self->spline->weights != NULL;
    s->pole = false;
    if (rational) {
        sum_terms(&denominator, self, s, basis, self->width);
        s->pole = arb_contains_zero(denominator.value) ||
                  arb_rel_accuracy_bits(denominator.value) < SURE_BITS;
    }
    for (slong c = 0; !s->pole && c < self->width; c++) {
        sum_terms(s->coordinates + c, self, s, basis, c);
        divide(underflow, s->coordinates + c, rational ? &denominator : NULL, self, s);
        find_units(s->coordinates + c, underflow, self, s);
        find_condition(s->coordinates + c, underflow);
    }
    coordinate_clear(&denominator);
    arb_clear(underflow);
}

/* Whether cancellation, as under high tension, has taken over half of the bits. */
static bool is_blurred(const gauge *self, const stage *s) {
    bool blurred = false;
    arf_t radius;
    arf_init(radius);
    for (const true_coordinate *t = s->coordinates; t < s->coordinates + self->width; t++) {
        arf_set_mag(radius, arb_radref(t->value));
        arf_mul_2exp_si(radius, radius, s->bits / 2);
        blurred = blurred || arf_cmp(radius, arb_midref(t->largest)) > 0;
    }
    arf_clear(radius);
    return blurred;
}

static kn_status climb_to(int rung, gauge *self, stage *s, kn_error *error) {
    evaluation found;
    TRY(evaluate_truth(&found, self, s, rung, error));
    memcpy(self->spans, found.spans, sizeof self->spans);
    if (plan_is_of_derivatives(self->where->plan)) {
        TRY(find_derivative(self, s, found.values, error));
    } else {
        find_values(self, s, found.values);
    }
    /* The last stage takes a ball around 0 for 0, so its balls must be narrow. */
    return s != self->stages && !s->pole && s->ar.kind == ARITH_BALL && is_blurred(self, s)
               ? FAIL(error, KN_UNDECIDED, "the true value is lost in cancellation at %ld bits",
                      s->bits)
               : KN_OK;
}

/* Each parameter starts at the lowest rung, so that no result depends on those before it. */
kn_status stage_update(gauge *self, stage *s, kn_error *error) {
    if (s->current) {
        return KN_OK;
    }
    int rungs = s != self->stages && s->ar.kind == ARITH_BALL ? STAGE_RUNGS : 1;
    kn_status status = KN_UNDECIDED;
    for (int rung = 0; status == KN_UNDECIDED && rung < rungs; rung++) {
        status = climb_to(rung, self, s, error);
    }
    if (status == KN_UNDEFINED || (status == KN_UNDECIDED && s == self->stages)) {
        s->pole = true; /* a weight function is infinite here, or the next stage must tell */
    } else {
        TRY(status);
    }
    s->current = true;
    return KN_OK;
}
