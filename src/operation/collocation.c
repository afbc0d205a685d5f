#include "operation/collocation.h"

#include "number/memory.h"
#include "operation/pieces.h"

enum { NEARBY_SPANS = 3 };

/* A site, and the basis functions that are not 0 there. */
typedef struct {
    const fmpq *x;
    slong index;
    slong first;
    slong last;
} placed_site;

static int by_position(const void *left, const void *right) {
    const placed_site *a = left;
    const placed_site *b = right;
    int order = fmpq_cmp(a->x, b->x);
    return order != 0 ? order : (a->index > b->index) - (a->index < b->index);
}

/* For a function that is alive on the span of x. At an end of its support it is 0, unless all its
 * knots but one are there. */
static bool vanishes(const axis *a, slong i, const fmpq_t x) {
    if (i < 0 || i >= a->functions) {
        return true;
    }
    const fmpq *t = a->knots + i;
    return (fmpq_equal(x, t) && !fmpq_equal(x, t + a->degree)) ||
           (fmpq_equal(x, t + a->degree + 1) && !fmpq_equal(x, t + 1));
}

/* Sites mostly come in order, a span or so apart. Trying the spans that follow the last site's
 * spares a search through all the knots, and keeps the work linear. */
static bool find_nearby(slong *span, const fmpq_t x, const axis *a, slong previous) {
    slong first = FLINT_MAX(previous, a->degree);
    for (*span = first; *span < FLINT_MIN(first + NEARBY_SPANS, a->functions); ++*span) {
        if (fmpq_cmp(x, a->knots + *span + 1) < 0) {
            return *span > first || fmpq_cmp(a->knots + first, x) <= 0;
        }
    }
    return false;
}

static kn_status place(placed_site *site, collocation *self, slong index, kn_error *error) {
    const axis *a = self->a;
    fmpq *x = self->sites + index;
    slong *span = self->spans + index;
    if (!find_nearby(span, x, a, index > 0 ? span[-1] : 0) &&
        axis_locate(span, x, a, SIDE_RIGHT, self->outside, error) != KN_OK) {
        return FAIL(
            error, KN_INVALID,
            "site %ld, %s, is outside the domain [%s, %s]; choose other sites, or clamp the "
            "knots, or interpolate by the plain sum with --outside sum",
            index, excerpt_of_rational(x).text, excerpt_of_rational(axis_start(a)).text,
            excerpt_of_rational(axis_end(a)).text);
    }
    *site = (placed_site){x, index, *span - a->degree, *span};
    if (self->orders != NULL && *span != NO_SPAN) {
        return KN_OK; /* any of the span's functions may have a derivative there */
    }
    while (site->first <= site->last && vanishes(a, site->first, x)) {
        site->first++;
    }
    while (site->first <= site->last && vanishes(a, site->last, x)) {
        site->last--;
    }
    if (site->first > site->last) {
        return FAIL(error, KN_UNDEFINED,
                    "singular system: site %ld, %s, breaks the Schoenberg-Whitney condition, since "
                    "every basis function is 0 there",
                    index, excerpt_of_rational(x).text);
    }
    return KN_OK;
}

/* Derivatives follow the values at their site, since they come later among the equations. */
static kn_status check_distinct(const collocation *self, const placed_site *sites,
                                kn_error *error) {
    const axis *a = self->a;
    for (slong j = 1; j < a->points; j++) {
        if (self->slopes[sites[j].index] == NULL && fmpq_equal(sites[j - 1].x, sites[j].x)) {
            return FAIL(error, KN_UNDEFINED,
                        "singular system: site %ld, %s, repeats site %ld%s, which breaks the "
                        "Schoenberg-Whitney condition",
                        sites[j].index, excerpt_of_rational(sites[j].x).text, sites[j - 1].index,
                        a->periodic ? " within the period" : "");
        }
    }
    return KN_OK;
}

/* Schoenberg and Whitney: function j must not vanish at the j-th site from the left. Round a period
 * it is function j + shift, and the least shift that the first functions allow is the best. */
static kn_status assign_rows(collocation *self, const placed_site *sites, kn_error *error) {
    const axis *a = self->a;
    slong shift = 0;
    for (slong j = 0; a->periodic && j < a->points; j++) {
        shift = FLINT_MAX(shift, sites[j].first - j);
    }
    for (slong j = 0; j < a->points; j++) {
        const placed_site *site = sites + j;
        slong function = j + shift;
        if (site->first <= function && function <= site->last) {
            self->rows[site->index] = collocation_column(self, axis_point_of(a, function));
            continue;
        }
        error_set(error, "singular system: site %ld, %s, breaks the Schoenberg-Whitney condition: ",
                  site->index, excerpt_of_rational(site->x).text);
        if (a->periodic) {
            error_append(error,
                         "the sites before it take all basis functions that are not 0 there");
        } else {
            error_append(error, "basis function %ld must not be 0 there, but lives on (%s, %s)", j,
                         excerpt_of_rational(a->knots + j).text,
                         excerpt_of_rational(a->knots + j + a->degree + 1).text);
        }
        return KN_UNDEFINED;
    }
    return KN_OK;
}

/* The normal equations are regular if, and only if, some of the sites can be interpolated. */
static kn_status find_own_sites(const collocation *self, const placed_site *sites,
                                kn_error *error) {
    const axis *a = self->a;
    slong function = 0;
    const fmpq *taken = NULL;
    for (const placed_site *site = sites; site < sites + self->count; site++) {
        if ((self->weights == NULL || !fmpq_is_zero(self->weights + site->index)) &&
            (taken == NULL || !fmpq_equal(taken, site->x)) && site->first <= function &&
            function <= site->last) {
            taken = site->x;
            function++;
        }
    }
    if (function == a->points) {
        return KN_OK;
    }
    return FAIL(error, KN_UNDEFINED,
                "singular system: the sites break the Schoenberg-Whitney condition, since none is "
                "left for basis function %ld, which lives on (%s, %s); add sites there, or take "
                "fewer knots",
                function, excerpt_of_rational(a->knots + function).text,
                excerpt_of_rational(a->knots + function + a->degree + 1).text);
}

static kn_status find_slopes(collocation *self, slong site, const limits *bounds, kn_error *error) {
    const axis *a = self->a;
    slong span = self->spans[site];
    fmpq *slopes = self->slopes[site] = rationals_new(a->degree + 2);
    fmpq *s = slopes + a->degree + 1;
    fmpq_poly_struct *basis = polynomials_new(a->degree + 1);
    computation job;
    computation_start(&job, &(arith){.kind = ARITH_EXACT}, bounds);
    job.advice = NULL;
    kn_status status = span_basis(basis, a, span, &job, error);
    span_parameter(s, a, span, self->sites + site);
    for (slong i = 0; i <= a->degree; i++) {
        fmpq_poly_nth_derivative(basis + i, basis + i, (ulong)self->orders[site]);
        fmpq_poly_evaluate_fmpq(slopes + i, basis + i, s);
    }
    fmpq_sub(s, a->knots + span + 1, a->knots + span);
    fmpq_pow_si(s, s, self->orders[site]);
    polynomials_free(basis, a->degree + 1);
    return status;
}

/* Where the condition of Schoenberg and Whitney does not suffice, rounding would hide a singular
 * matrix. */
static kn_status check_exactly(const collocation *self, const limits *bounds, kn_error *error) {
    kn_status status = check_regular(self, bounds, error);
    if (status != KN_UNDEFINED) {
        return status;
    }
    return FAIL(
        error, status, "singular system: %s",
        self->least_squares ? "a periodic spline other than 0 vanishes at all the sites; add "
                              "sites, or take fewer knots"
        : self->orders != NULL
            ? "a spline other than 0 vanishes at all the sites, with the derivatives that the ends "
              "name; choose other ends or knots"
            : "the sites meet the Schoenberg-Whitney condition, yet a periodic spline other than 0 "
              "vanishes at them all; move a site, or use an odd count of points");
}

static kn_status arrange(collocation *self, placed_site *placed, const limits *bounds,
                         kn_error *error) {
    TRY(limit_check(bounds, LIMIT_COUNT, band_size(self), "the count of numbers in the band matrix",
                    error));
    bool sorted = true;
    for (slong j = 0; j < self->count; j++) {
        TRY(place(placed + j, self, j, error));
        TRY(self->orders != NULL && self->orders[j] > 0 ? find_slopes(self, j, bounds, error)
                                                        : KN_OK);
        sorted = sorted && (j == 0 || by_position(placed + j - 1, placed + j) < 0);
    }
    if (!sorted) {
        qsort(placed, (size_t)self->count, sizeof *placed, by_position);
    }
    if (!self->least_squares) {
        TRY(check_distinct(self, placed, error));
        TRY(assign_rows(self, placed, error));
    } else if (!self->a->periodic) {
        TRY(find_own_sites(self, placed, error));
    }
    return self->pivots ? check_exactly(self, bounds, error) : KN_OK;
}

kn_status collocation_init(collocation *self, const fmpq *sites, const limits *bounds,
                           kn_error *error) {
    const axis *a = self->a;
    self->sites = rationals_copy(sites, self->count);
    self->spans = allocate(self->count, sizeof(slong));
    self->rows = allocate(self->count, sizeof(slong));
    self->slopes = allocate(self->count, sizeof(fmpq *));
    self->reach = FLINT_MIN(a->periodic ? 2 * a->degree : a->degree, a->points - 1);
    self->pivots = a->periodic || self->orders != NULL;
    placed_site *placed = allocate(self->count, sizeof *placed);
    kn_status status = arrange(self, placed, bounds, error);
    flint_free(placed);
    return status;
}

void collocation_clear(collocation *self) {
    for (slong j = 0; j < self->count; j++) {
        rationals_free(self->slopes[j], self->a->degree + 2);
    }
    rationals_free(self->sites, self->count);
    flint_free(self->spans);
    flint_free(self->rows);
    flint_free(self->slopes);
}
