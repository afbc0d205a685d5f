/* Solves the systems of a fit along an axis, and decides exactly whether one is singular. */
#include "operation/collocation.h"

#include <flint/nmod.h>
#include <flint/nmod_vec.h>
#include <flint/ulong_extras.h>

#include "number/memory.h"

#define PRIME ((UWORD(1) << 61U) - 1)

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

kn_status check_regular(const collocation *self, const limits *bounds, kn_error *error) {
    computation job;
    computation_start(&job, &(arith){.kind = ARITH_EXACT}, bounds);
    job.advice = NULL;
    fmpq *band = rationals_new(band_size(self));
    kn_status status = collocation_fill_exact(band, NULL, NULL, self, &job, error);
    if (status == KN_OK && !is_regular_modulo_prime(band, self)) {
        status = band_solve_exact(band, 0, band, self, &job, error);
    }
    rationals_free(band, band_size(self));
    return status == KN_LIMIT ? FAIL_AT(error, status, "deciding whether the system is singular")
                              : status;
}

bool is_solution(const fmpq *points, const net *values, const collocation *self) {
    slong n = self->a->points;
    fmpq *band = rationals_new(band_size(self));
    net sides;
    bool solves = net_init(&sides, values, n, NULL) == KN_OK &&
                  collocation_fill_exact(band, &sides, values, self, values->job, NULL) == KN_OK;
    fmpq *rest = sides.values;
    for (slong e = 0; solves && e < n * sides.width; e++) {
        slong column = collocation_column(self, e / sides.width);
        for (slong i = FLINT_MAX(column - self->reach, 0); i <= band_last_row(self, column); i++) {
            fmpq_submul(rest + i * sides.width + e % sides.width,
                        band + band_index(self, i, column), points + e);
        }
    }
    for (slong e = 0; solves && e < n * sides.width; e++) {
        solves = fmpq_is_zero(rest + e);
    }
    net_clear(&sides);
    rationals_free(band, band_size(self));
    return solves;
}

static kn_status solve(net *sides, void *band, const net *values, const collocation *self,
                       kn_error *error) {
    static band_filler *const fill[ARITH_KINDS] = TYPED_TABLE(collocation_fill);
    static band_solver *const solvers[ARITH_KINDS] = TYPED_TABLE(band_solve);
    computation *job = sides->job;
    kn_status status = fill[job->ar.kind](band, sides, values, self, job, error);
    bool finite = status == KN_OK;
    if (finite) {
        status = (self->encloses ? band_enclose : solvers[job->ar.kind])(
            sides->values, sides->width, band, self, job, error);
    }
    if (status != KN_UNDEFINED && status != KN_UNDECIDED) {
        return status;
    }
    return FAIL(error, status,
                "the system is regular, but in %s %s; raise the precision, or use --arith exact",
                arith_name(&job->ar).text,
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
    void *band = values_new(band_size(self), &curve->job->ar);
    kn_status status = solve(&sides, band, curve, self, error);
    values_free(band, band_size(self), &curve->job->ar);
    for (slong k = 0; k < result->rows; k++) {
        net_copy(result, k, &sides, collocation_column(self, k));
    }
    net_clear(&sides);
    return status;
}
