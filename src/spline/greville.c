#include "spline/greville.h"

#include "number/memory.h"
#include "spline/locate.h"

static void midpoint(fmpq_t middle, const fmpq_t a, const fmpq_t b) {
    fmpq_add(middle, a, b);
    fmpq_div_2exp(middle, middle, 1);
}

fmpq *greville_abscissae(const axis *a) {
    fmpq *abscissae = rationals_new(a->points);
    fmpz_t degree;
    fmpz_init_set_si(degree, a->degree);
    for (slong i = 0; i < a->points; i++) {
        fmpq *tau = abscissae + axis_point_of(a, i);
        if (a->degree == 0) {
            midpoint(tau, a->knots + i, a->knots + i + 1);
            continue;
        }
        for (slong k = 1; k <= a->degree; k++) {
            fmpq_add(tau, tau, a->knots + i + k);
        }
        fmpq_div_fmpz(tau, tau, degree);
        if (a->periodic) {
            slong span = 0;
            (void)!axis_locate(&span, tau, a, SIDE_RIGHT, OUTSIDE_EXTEND, NULL);
        }
    }
    fmpz_clear(degree);
    return abscissae;
}

static void set_inner_knot(fmpq_t knot, const fmpq *site, bool at_site) {
    if (at_site) {
        fmpq_set(knot, site);
    } else {
        midpoint(knot, site - 1, site);
    }
}

kn_status knots_for_ends(fmpq **knots, slong *knot_count, const fmpq *sites, slong count,
                         slong degree, const slong conditions[2], kn_error *error) {
    *knots = NULL;
    *knot_count = 0;
    bool periodic = conditions == NULL;
    slong extra = periodic ? 0 : conditions[0] + conditions[1];
    bool at_sites = degree % 2 == 1 || (!periodic && extra == degree - 1);
    slong left_out = degree - at_sites - extra;
    slong needed = periodic ? 2 : FLINT_MAX(degree + 1 - extra, 2);
    if (count < needed) {
        return FAIL(error, KN_INVALID, "degree %ld needs at least %ld sites, but there %s %ld",
                    degree, needed, count == 1 ? "is" : "are", count);
    }
    if (left_out < 0) {
        return FAIL(error, KN_INVALID, "with %ld end condition%s at degree %ld, give the knots",
                    extra, extra == 1 ? "" : "s", degree);
    }
    slong on_left = periodic ? 0 : FLINT_MIN(FLINT_MAX(degree / 2 - conditions[0], 0), left_out);
    fmpq *x = rationals_copy(sites, count);
    rationals_sort(x, count);
    *knot_count = periodic ? count : count + extra + degree + 1;
    fmpq *t = *knots = rationals_new(*knot_count);
    for (slong i = 0; !periodic && i < *knot_count; i++) {
        if (i <= degree || i >= count + extra) {
            fmpq_set(t + i, i <= degree ? x : x + count - 1);
        } else {
            set_inner_knot(t + i, x + i - degree + on_left, at_sites);
        }
    }
    for (slong i = 1; periodic && i < count; i++) {
        set_inner_knot(t + i, x + i, at_sites);
    }
    if (periodic) {
        fmpq_sub(t, t + count - 1, x + count - 1);
        fmpq_add(t, t, x);
    }
    rationals_free(x, count);
    return KN_OK;
}

kn_status knots_for_sites(fmpq **knots, slong *knot_count, const fmpq *sites, slong count,
                          slong degree, bool periodic, kn_error *error) {
    return knots_for_ends(knots, knot_count, sites, count, degree,
                          periodic ? NULL : (const slong[]){0, 0}, error);
}

static int ascending(const void *a, const void *b) {
    return fmpq_cmp(a, b);
}

void rationals_sort(fmpq *numbers, slong count) {
    for (slong i = 1; i < count; i++) {
        if (fmpq_cmp(numbers + i - 1, numbers + i) > 0) {
            qsort(numbers, (size_t)count, sizeof(fmpq), ascending);
            return;
        }
    }
}
