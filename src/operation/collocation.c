#include "operation/collocation.h"

#include <flint/nmod.h>
#include <flint/nmod_vec.h>
#include <flint/ulong_extras.h>

#include "number/memory.h"

#define PRIME ((UWORD(1) << 61U) - 1)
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

static kn_status place(placed_site *site, collocation *self, slong index, outside_rule outside,
                       kn_error *error) {
    const axis *a = self->a;
    fmpq *x = self->sites + index;
    slong *span = self->spans + index;
    if (!find_nearby(span, x, a, index > 0 ? span[-1] : 0) &&
        axis_locate(span, x, a, SIDE_RIGHT, outside, error) != KN_OK) {
        return FAIL(
            error, KN_INVALID,
            "site %ld, %s, is outside the domain [%s, %s]; choose other sites, or clamp the "
            "knots, or interpolate by the plain sum with --outside sum",
            index, excerpt_of_rational(x).text, excerpt_of_rational(axis_start(a)).text,
            excerpt_of_rational(axis_end(a)).text);
    }
    *site = (placed_site){x, index, *span - a->degree, *span};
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

static kn_status put_in_order(placed_site *sites, const axis *a, kn_error *error) {
    for (slong j = 1; j < a->points; j++) {
        if (by_position(sites + j - 1, sites + j) > 0) {
            qsort(sites, (size_t)a->points, sizeof *sites, by_position);
            break;
        }
    }
    for (slong j = 1; j < a->points; j++) {
        if (fmpq_equal(sites[j - 1].x, sites[j].x)) {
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

/* One step of elimination modulo a prime; false if there is no pivot. */
static bool eliminate_modulo(ulong *band, const collocation *self, slong k, nmod_t modulus) {
    slong best = k;
    while (best < band_last_row(self, k) && band[band_index(self, best, k)] == 0) {
        best++;
    }
    slong length = band_last_column(self, k) - k + 1;
    ulong *pivot = band + band_index(self, k, k);
    if (best != k) {
        _nmod_vec_add(pivot, pivot, band + band_index(self, best, k), length, modulus);
    }
    if (*pivot == 0) {
        return false;
    }
    ulong inverse = nmod_neg(n_invmod(*pivot, modulus.n), modulus);
    for (slong i = k + 1; i <= band_last_row(self, k); i++) {
        ulong *row = band + band_index(self, i, k);
        _nmod_vec_scalar_addmul_nmod(row, pivot, length, nmod_mul(*row, inverse, modulus), modulus);
    }
    return true;
}

/* True proves that the matrix is regular, without the growth of exact numbers. */
static bool is_regular_modulo_prime(const fmpq *exact, const collocation *self) {
    nmod_t modulus;
    nmod_init(&modulus, PRIME);
    ulong *band = allocate(band_size(self), sizeof(ulong));
    bool regular = true;
    for (slong i = 0; regular && i < band_size(self); i++) {
        ulong below = fmpz_fdiv_ui(fmpq_denref(exact + i), PRIME);
        regular = below != 0;
        band[i] =
            regular ? nmod_div(fmpz_fdiv_ui(fmpq_numref(exact + i), PRIME), below, modulus) : 0;
    }
    for (slong k = 0; regular && k < self->a->points; k++) {
        regular = eliminate_modulo(band, self, k, modulus);
    }
    flint_free(band);
    return regular;
}

/* On a periodic axis the condition of Schoenberg and Whitney does not suffice, and rounding would
 * hide a singular matrix. */
static kn_status check_periodic(const collocation *self, const limits *bounds, kn_error *error) {
    computation job;
    computation_start(&job, &(arith){.kind = ARITH_EXACT}, bounds);
    fmpq *band = rationals_new(band_size(self));
    (void)collocation_fill_exact(band, self, &job.ar);
    bool regular = is_regular_modulo_prime(band, self) ||
                   band_solve_exact(band, 0, band, self, &job.ar) == KN_OK;
    rationals_free(band, band_size(self));
    if (meter_is_exhausted(&job.meter)) {
        return limit_check(bounds, LIMIT_WORK, WORD_MAX,
                           "the work of deciding whether the periodic system is singular", error);
    }
    return regular ? KN_OK
                   : FAIL(error, KN_UNDEFINED,
                          "singular system: the sites meet the Schoenberg-Whitney condition, yet a "
                          "periodic spline other than 0 vanishes at them all; move a site, or use "
                          "an odd count of points");
}

static kn_status arrange(collocation *self, placed_site *placed, outside_rule outside,
                         const limits *bounds, kn_error *error) {
    TRY(limit_check(bounds, LIMIT_COUNT, band_size(self), "the count of numbers in the band matrix",
                    error));
    for (slong j = 0; j < self->a->points; j++) {
        TRY(place(placed + j, self, j, outside, error));
    }
    TRY(put_in_order(placed, self->a, error));
    TRY(assign_rows(self, placed, error));
    return self->a->periodic ? check_periodic(self, bounds, error) : KN_OK;
}

kn_status collocation_init(collocation *self, const axis *a, const fmpq *sites,
                           outside_rule outside, const limits *bounds, kn_error *error) {
    slong n = a->points;
    *self = (collocation){.a = a,
                          .sites = rationals_copy(sites, n),
                          .spans = allocate(n, sizeof(slong)),
                          .rows = allocate(n, sizeof(slong)),
                          .reach = FLINT_MIN(a->periodic ? 2 * a->degree : a->degree, n - 1)};
    placed_site *placed = allocate(n, sizeof *placed);
    kn_status status = arrange(self, placed, outside, bounds, error);
    flint_free(placed);
    return status;
}

void collocation_clear(collocation *self) {
    if (self->a != NULL) {
        rationals_free(self->sites, self->a->points);
        flint_free(self->spans);
        flint_free(self->rows);
    }
}

static kn_status solve(net *sides, void *band, const collocation *self, kn_error *error) {
    static band_filler *const fill[ARITH_KINDS] = TYPED_TABLE(collocation_fill);
    static band_solver *const solver[ARITH_KINDS] = TYPED_TABLE(band_solve);
    const arith *ar = &sides->job->ar;
    bool finite = fill[ar->kind](band, self, ar);
    kn_status status =
        finite ? solver[ar->kind](sides->values, sides->width, band, self, ar) : KN_UNDEFINED;
    TRY(check_work(ar, sides->job->bounds, error));
    if (status == KN_OK) {
        return KN_OK;
    }
    return FAIL(error, status,
                "the system is regular, but in %s %s; raise the precision, or use --arith exact",
                arith_name(ar).text,
                !finite                  ? "a difference of knots overflows"
                : status == KN_UNDEFINED ? "a pivot is 0"
                                         : "a pivot is a ball around 0");
}

kn_status collocation_solve(net *result, const net *curve, const void *systems, kn_error *error) {
    const collocation *self = (const collocation *)systems + curve->along;
    net sides;
    TRY(net_init(result, curve, self->a->points, error));
    TRY(net_init(&sides, curve, self->a->points, error));
    result->axis = self->a;
    for (slong j = 0; j < curve->rows; j++) {
        net_copy(&sides, self->rows[j], curve, j);
    }
    void *band = values_new(band_size(self), &curve->job->ar);
    kn_status status = solve(&sides, band, self, error);
    values_free(band, band_size(self), &curve->job->ar);
    for (slong k = 0; k < result->rows; k++) {
        net_copy(result, k, &sides, collocation_column(self, k));
    }
    net_clear(&sides);
    return status;
}
