/* Balls around the solution of a band system A x = b, whose width does not grow along the band as
 * that of elimination in balls does. For any y, |x - y| <= |b - A y|/s in the Euclidean norm, where
 * s is the least singular value of A. And s^2 >= m/2 if A^T A - m I = L L^T + E with |E| <= m/2,
 * for any L. Floating point finds y and L, and balls bound the two residuals. */
#include "operation/collocation.h"

#include "number/memory.h"

typedef struct {
    const collocation *shape;
    arb_srcptr band;
    computation *job;
    slong n, bits;
} enclosure;

static slong first_near(slong i, slong reach) {
    return FLINT_MAX(i - reach, 0);
}

/* sum of A_ki A_kj, for j <= i */
static void gram_entry(arb_t sum, const enclosure *self, slong i, slong j) {
    arb_zero(sum);
    for (slong k = first_near(i, self->shape->reach); k <= band_last_row(self->shape, j); k++) {
        arb_addmul(sum, self->band + band_index(self->shape, k, i),
                   self->band + band_index(self->shape, k, j), self->bits);
    }
}

/* Row i of L, of which the last `size` rows are kept. Raises `worst` to the largest entry of E. */
static void cholesky_row(arb_ptr rows, mag_t worst, const enclosure *self, const arb_t shift,
                         slong i) {
    slong size = 2 * self->shape->reach + 1;
    slong first = first_near(i, size - 1);
    arb_ptr row = rows + i % size * size;
    arb_t rest;
    mag_t error;
    arb_init(rest);
    mag_init(error);
    for (slong j = first; j <= i; j++) {
        arb_srcptr other = rows + j % size * size;
        arb_ptr entry = row + j % size;
        gram_entry(rest, self, i, j);
        for (slong k = first; k < j; k++) {
            arb_submul(rest, row + k % size, other + k % size, self->bits);
        }
        if (j == i) {
            arb_sub(rest, rest, shift, self->bits);
            arb_sqrt(entry, rest, self->bits);
        } else {
            arb_div(entry, rest, other + j % size, self->bits);
        }
        mag_zero(arb_radref(entry));
        arb_submul(rest, entry, other + j % size, self->bits);
        arb_get_mag(error, rest);
        mag_max(worst, worst, error);
    }
    arb_clear(rest);
    mag_clear(error);
}

/* A lower bound of s; 0 if this precision cannot find one. */
static kn_status least_singular_value(mag_t bound, const enclosure *self, kn_error *error) {
    slong size = 2 * self->shape->reach + 1;
    arb_ptr rows = _arb_vec_init(size * size + 1);
    arb_ptr shift = rows + size * size;
    mag_t worst;
    mag_init(worst);
    _arb_vec_get_mag(bound, self->band, band_size(self->shape));
    mag_mul(bound, bound, bound);
    mag_mul_2exp_si(bound, bound, -self->bits / 2);
    arf_set_mag(arb_midref(shift), bound);
    stage steps = stage_begin(self->job, "bounding", self->n);
    kn_status status = KN_OK;
    for (slong i = 0; status == KN_OK && i < self->n; i++) {
        cholesky_row(rows, worst, self, shift, i);
        i = mag_is_finite(worst) ? i : self->n - 1; /* no need to go on */
        status = stage_step(&steps, i + 1, error);
    }
    mag_mul_ui(worst, worst, 2 * (ulong)size); /* a row of E has fewer entries */
    mag_mul_2exp_si(bound, bound, -1);
    if (mag_cmp(worst, bound) > 0) {
        mag_zero(bound);
    }
    mag_sqrt_lower(bound, bound);
    mag_clear(worst);
    _arb_vec_clear(rows, size * size + 1);
    return status;
}

static mpfr_ptr midpoints(arb_srcptr balls, slong count, const arith *floats) {
    mpfr_ptr values = values_new(count, floats);
    for (slong i = 0; i < count; i++) {
        (void)arf_get_mpfr(values + i, arb_midref(balls + i), MPFR_RNDN);
    }
    return values;
}

static kn_status approximate(arb_ptr y, arb_srcptr sides, slong width, const enclosure *self,
                             kn_error *error) {
    computation job;
    computation_start(&job, &(arith){.kind = ARITH_MPFR, .bits = self->bits}, self->job->bounds);
    mpfr_ptr band = midpoints(self->band, band_size(self->shape), &job.ar);
    mpfr_ptr values = midpoints(sides, self->n * width, &job.ar);
    kn_status status = band_solve_mpfr(values, width, band, self->shape, &job, error);
    for (slong i = 0; i < self->n * width; i++) {
        arf_set_mpfr(arb_midref(y + i), values + i);
    }
    values_free(band, band_size(self->shape), &job.ar);
    values_free(values, self->n * width, &job.ar);
    return status == KN_UNDEFINED ? KN_UNDECIDED : status;
}

/* Replaces one right-hand side, whose entries are `width` apart, by the balls around y. */
static void widen(arb_ptr side, arb_srcptr y, slong width, const mag_t least,
                  const enclosure *self) {
    mag_t radius;
    mag_t residual;
    mag_init(radius);
    mag_init(residual);
    for (slong i = 0; i < self->n; i++) {
        for (slong j = first_near(i, self->shape->reach); j <= band_last_row(self->shape, i); j++) {
            arb_submul(side + i * width, self->band + band_index(self->shape, i, j), y + j * width,
                       self->bits);
        }
        arb_get_mag(residual, side + i * width);
        mag_addmul(radius, residual, residual);
    }
    mag_sqrt(radius, radius);
    mag_div(radius, radius, least);
    for (slong i = 0; i < self->n; i++) {
        arb_set(side + i * width, y + i * width);
        arb_add_error_mag(side + i * width, radius);
    }
    mag_clear(radius);
    mag_clear(residual);
}

kn_status band_enclose(void *sides, slong width, void *band, const collocation *shape,
                       computation *job, kn_error *error) {
    enclosure self = {shape, band, job, shape->a->points, job->ar.bits};
    arb_ptr y = _arb_vec_init(self.n * width);
    mag_t least;
    mag_init(least);
    kn_status status = least_singular_value(least, &self, error);
    if (status == KN_OK) {
        status = mag_is_zero(least) ? KN_UNDECIDED : approximate(y, sides, width, &self, error);
    }
    for (slong c = 0; status == KN_OK && c < width; c++) {
        widen((arb_ptr)sides + c, y + c, width, least, &self);
    }
    mag_clear(least);
    _arb_vec_clear(y, self.n * width);
    return status;
}
