/* Everything follows from the basis N_i without weights. With A = sum c_i w_i N_i, W = sum w_i N_i
 * and r = A/W, the scales are those of the grades:
 *
 *   S = (sum |c_i w_i| N_i + |r| sum |w_i| N_i)/|W|,    M = (max |c_i w_i| + |r| max |w_i|)/|W|
 *
 * and for a polynomial spline just sum |c_i| N_i and max |c_i|. */
#include "stability/gauge.h"

#include "evaluate/evaluator.h"
#include "number/memory.h"
#include "tchebycheff/tchebycheff.h"

enum { SURE_BITS = 60, GUARD_BITS = 136, STAGES = 2 };

typedef struct {
    arb_t value;
    fmpq_t exact;
    arb_t terms;   /* S */
    arb_t largest; /* M */
    /* Once they are known well enough: */
    bool sure;
    arf_t unit[ERROR_METRICS]; /* the ulp, u S and u M */
    double condition;
} true_coordinate;

typedef struct {
    arith ar;
    slong bits;
    evaluator *recurrence;
    bool current;
    bool pole; /* or, short of the last stage, perhaps one */
    true_coordinate *coordinates;
} stage;

struct gauge {
    const kn_spline *spline;
    kn_spline unweighted; /* shares its numbers */
    bool basis;
    arith ar;
    const limits *bounds;
    slong width;
    slong alive;
    fmpq *at;
    slong spans[MAX_AXES];
    stage stages[STAGES];
};

gauge *gauge_new(const kn_spline *seen, bool basis, const arith *ar, const limits *bounds) {
    gauge *self = allocate(1, sizeof *self);
    *self = (gauge){.spline = seen,
                    .unweighted = *seen,
                    .basis = basis,
                    .ar = *ar,
                    .bounds = bounds,
                    .width = query_width(seen, &(query){.basis = basis}),
                    .alive = query_width(seen, &(query){.basis = true}),
                    .at = rationals_new(MAX_AXES)};
    self->unweighted.weights = NULL;
    slong bits = arith_precision(ar) + GUARD_BITS;
    self->stages[0] = (stage){.ar = {.kind = ARITH_BALL, .bits = bits}, .bits = bits};
    self->stages[1] = (stage){.ar = {.kind = ARITH_EXACT}, .bits = bits};
    if (spline_has_weight_functions(seen) && !tchebycheff_is_rational(seen)) {
        self->stages[1] = (stage){.ar = {.kind = ARITH_BALL, .bits = 4 * bits}, .bits = 4 * bits};
    }
    return self;
}

static void coordinate_clear(true_coordinate *t) {
    arb_clear(t->value);
    fmpq_clear(t->exact);
    arb_clear(t->terms);
    arb_clear(t->largest);
    for (int m = 0; m < ERROR_METRICS; m++) {
        arf_clear(t->unit[m]);
    }
}

void gauge_free(gauge *self) {
    if (self == NULL) {
        return;
    }
    for (stage *s = self->stages; s < self->stages + STAGES; s++) {
        evaluator_free(s->recurrence);
        for (slong c = 0; s->coordinates != NULL && c < self->width; c++) {
            coordinate_clear(s->coordinates + c);
        }
        flint_free(s->coordinates);
    }
    rationals_free(self->at, MAX_AXES);
    flint_free(self);
}

static kn_status evaluate_basis(evaluation *basis, gauge *self, stage *s, kn_error *error) {
    if (s->coordinates == NULL) {
        TRY(evaluator_new(&s->recurrence, &self->unweighted, &(query){.basis = true}, NULL, &s->ar,
                          self->bounds, error));
        /* Zeroed memory is an initialised arb or arf, and sum_terms sets the rational. */
        s->coordinates = allocate(self->width, sizeof(true_coordinate));
    }
    return evaluator_at(basis, s->recurrence, self->at, NULL, error);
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

static double quotient_of(const arf_t a, const arf_t b) {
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
    arf_t size;
    arf_init(size);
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
    /* Where S itself underflows, no digits are there to lose. */
    const arf_struct *terms = arb_midref(t->terms);
    bool vanishes = arf_cmp(terms, arb_midref(underflow)) <= 0 ||
                    arf_cmpabs_mag(terms, arb_radref(t->terms)) <= 0;
    if (!arf_is_zero(size)) {
        arf_max(size, size, arb_midref(underflow));
    }
    t->condition = vanishes ? 1 : short_condition(quotient_of(terms, size));
    arf_clear(size);
}

static void find_truth(gauge *self, stage *s, const void *basis) {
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
    }
    coordinate_clear(&denominator);
    arb_clear(underflow);
}

static kn_status update(gauge *self, stage *s, kn_error *error) {
    if (s->current) {
        return KN_OK;
    }
    evaluation basis;
    kn_status status = evaluate_basis(&basis, self, s, error);
    if (status == KN_UNDEFINED || (status == KN_UNDECIDED && s == self->stages)) {
        s->pole = true; /* a weight function is infinite here, or the next stage must tell */
    } else {
        TRY(status);
        memcpy(self->spans, basis.spans, sizeof self->spans);
        find_truth(self, s, basis.values);
    }
    s->current = true;
    return KN_OK;
}

kn_status gauge_move(bool *pole, gauge *self, const fmpq *at, kn_error *error) {
    for (int a = 0; a < self->spline->axes; a++) {
        if (!fmpq_equal(self->at + a, at + a)) {
            fmpq_set(self->at + a, at + a);
            self->stages[0].current = self->stages[1].current = false;
        }
    }
    *pole = true;
    for (stage *s = self->stages; *pole && s < self->stages + STAGES; s++) {
        TRY(update(self, s, error));
        *pole = s->pole;
    }
    return KN_OK;
}

/* False if it is not finite. */
static bool take_result(arf_t result, const void *values, slong c, const arith *ar) {
    if (ar->kind == ARITH_MPFR) {
        arf_set_mpfr(result, (mpfr_srcptr)values + c);
    } else {
        arf_set_d(result, ar->kind == ARITH_F32 ? (double)((const float *)values)[c]
                                                : ((const double *)values)[c]);
    }
    return arf_is_finite(result);
}

/* False if this stage cannot tell. */
static bool find_error(arb_t difference, const arf_t result, const stage *s, slong c, bool last) {
    const true_coordinate *t = s->coordinates + c;
    if (s->pole || !t->sure) {
        return false;
    }
    if (s->ar.kind == ARITH_EXACT) {
        fmpq_t exact;
        fmpq_init(exact);
        arf_get_fmpq(exact, result);
        fmpq_sub(exact, t->exact, exact);
        arb_set_fmpq(difference, exact, s->bits);
        fmpq_clear(exact);
        return true;
    }
    arb_sub_arf(difference, t->value, result, s->bits);
    if (last && arb_contains_zero(difference)) {
        arb_zero(difference);
    }
    return last || arb_is_zero(difference) || arb_rel_accuracy_bits(difference) >= SURE_BITS;
}

static void include(measurement *result, const arb_t difference, const true_coordinate *t,
                    slong which) {
    for (int m = 0; m < METRICS; m++) {
        double size =
            m == METRIC_CONDITION ? t->condition : quotient_of(arb_midref(difference), t->unit[m]);
        if (size > result->size[m]) {
            result->size[m] = size;
            result->which[m] = which;
        }
    }
}

kn_status gauge_measure(measurement *result, gauge *self, const void *values, kn_error *error) {
    *result = (measurement){.outcome = SAMPLE_MEASURED, .size = {-1, -1, -1, -1}};
    arf_t computed;
    arb_t difference;
    arf_init(computed);
    arb_init(difference);
    kn_status status = KN_OK;
    for (slong c = 0; status == KN_OK && result->outcome == SAMPLE_MEASURED && c < self->width;
         c++) {
        if (!take_result(computed, values, c, &self->ar)) {
            result->outcome = SAMPLE_FAILED;
            break;
        }
        stage *s = self->stages;
        if (!find_error(difference, computed, s, c, false)) {
            status = update(self, ++s, error);
            if (status != KN_OK || !find_error(difference, computed, s, c, true)) {
                result->outcome = SAMPLE_SKIPPED;
                break;
            }
        }
        include(result, difference, s->coordinates + c,
                self->basis ? basis_point(self->spline, self->spans, c) : c);
    }
    arf_clear(computed);
    arb_clear(difference);
    return status;
}
