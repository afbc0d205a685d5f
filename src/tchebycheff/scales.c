/* Let C_d be the sum of the sizes of the basis functions' true derivatives of order d at x, and h
 * the span's width. Rounding the coefficients moves a derivative by u max|c| C_d, and rounding the
 * place of x in its span moves it by u max|c| h C_(d+1). So M = B max|c|, with
 *
 *   B = 4 C_d + min(h C_(d+1), cap).
 *
 * That depends on the space alone. The recurrence on absolute values depends on the weights that
 * describe it, and exceeds B by exp(2 rho h) under tension, or by d! for sines.
 *
 * h C_(d+1)/C_d has no bound beside a singularity, or a knot under high tension, yet a program
 * loses nothing there: x - t is exact to u, and an exponent past 745 underflows. Hence the cap of
 * 256 C_d. It is raised where C_d is small for a harmless reason, so that errors do not shrink with
 * it: up to the degree, to the recurrence's bound if polynomials on this span could have one as
 * large; past the degree, where all functions may cross 0 together, to 256 C_(d-1)/h. */
#include "tchebycheff/scales.h"

#include "number/memory.h"

enum { SURE_BITS = 8, HEADROOM_BITS = 2, CAP_BITS = 8 };

typedef struct {
    mag_t plain;      /* C_0 */
    mag_t lower;      /* C_(d-1) */
    mag_t own;        /* C_d */
    mag_t higher;     /* C_(d+1) */
    mag_t recurrence; /* its bound, from 1 in place of every N */
    mag_t width;      /* h */
    mag_t bound;      /* B */
    mag_t term;
    bool vanishes; /* C_d may be 0 */
} axis_sizes;

/* The sum of the basis' sizes. KN_UNDECIDED if it is neither known roughly nor negligible. */
static kn_status basis_sum(mag_t sum, bool *vanishes, run *balls, int a, slong order,
                           basis_mode mode, kn_error *error) {
    axis_place at = balls->task->places[a];
    at.derivative = order;
    TRY(run_axis(balls, &at, mode, NULL, error));
    arb_t total;
    arb_t size;
    arb_init(total);
    arb_init(size);
    for (slong i = 0; i <= balls->task->spline->axis[a].degree; i++) {
        arb_abs(size, (arb_srcptr)balls->bases[a] + i);
        arb_add(total, total, size, MAG_BITS);
    }
    arb_get_mag(sum, total);
    bool sure = arb_rel_accuracy_bits(total) >= SURE_BITS;
    bool known = sure || ball_is_negligible(total);
    *vanishes = !sure;
    arb_clear(total);
    arb_clear(size);
    return known ? KN_OK : KN_UNDECIDED;
}

/* Leaves the sizes of the single functions in the run's basis. */
static kn_status measure_axis(axis_sizes *s, run *balls, int a, kn_error *error) {
    slong d = balls->task->places[a].derivative;
    bool ignored = false;
    TRY(basis_sum(s->own, &s->vanishes, balls, a, d, BASIS_VALUES, error));
    if (d == 0) {
        return KN_OK;
    }
    TRY(basis_sum(s->plain, &ignored, balls, a, 0, BASIS_VALUES, error));
    if (d > balls->task->spline->axis[a].degree) {
        TRY(basis_sum(s->lower, &ignored, balls, a, d - 1, BASIS_VALUES, error));
    }
    /* Upper bounds will do for the rest, and the next derivative need not exist. */
    kn_status status = basis_sum(s->higher, &ignored, balls, a, d + 1, BASIS_VALUES, error);
    if (status != KN_OK && status != KN_UNDECIDED) {
        mag_inf(s->higher);
    }
    status = basis_sum(s->recurrence, &ignored, balls, a, d, BASIS_BOUNDS, error);
    TRY(status == KN_UNDECIDED ? KN_OK : status);
    status = basis_sum(s->term, &ignored, balls, a, d, BASIS_SIZES, error);
    return status == KN_UNDECIDED ? KN_OK : status;
}

/* Whether the recurrence's bound is at most (n + 1) (2 (n + d)/h)^d C_0. */
static bool is_like_polynomials(axis_sizes *s, slong n, slong d) {
    mag_set_ui(s->term, (ulong)(2 * (n + d)));
    mag_div(s->term, s->term, s->width);
    mag_pow_ui(s->term, s->term, (ulong)d);
    mag_mul_ui(s->term, s->term, (ulong)(n + 1));
    mag_mul(s->term, s->term, s->plain);
    return mag_cmp(s->recurrence, s->term) <= 0;
}

static void bound_derivative(axis_sizes *s, slong n, slong d, number_format format) {
    bool tame = is_like_polynomials(s, n, d);
    if (s->vanishes) { /* a program returns what is left of the recurrence's terms */
        mag_max(s->own, s->own, tame ? s->recurrence : s->own);
        mag_set(s->bound, s->own);
        return;
    }
    mag_ptr cap = s->bound;
    mag_div(cap, s->lower, s->width);
    mag_max(cap, cap, s->own);
    mag_mul_2exp_si(cap, cap, CAP_BITS);
    mag_max(cap, cap, tame && d <= n ? s->recurrence : cap);
    mag_mul(s->term, s->width, s->higher);
    mag_min(s->bound, s->term, cap);
    mag_mul_2exp_si(s->term, s->own, HEADROOM_BITS);
    mag_add(s->bound, s->bound, s->term);

    /* An exponential that underflows is then multiplied by its rate, d times. */
    mag_div(s->term, s->higher, s->own);
    mag_pow_ui(s->term, s->term, (ulong)d);
    mag_set_d(s->lower, smallest_normal(format));
    mag_mul(s->term, s->term, s->lower);
    mag_sqrt(s->lower, s->lower);
    mag_min(s->term, s->term, s->lower);
    mag_add(s->bound, s->bound, s->term);
}

static void bound_axis(axis_sizes *s, const problem *task, int a, number_format format) {
    const axis *knots = task->spline->axis + a;
    if (task->places[a].derivative == 0) {
        mag_set(s->bound, s->own);
        return;
    }
    fmpq_t width;
    fmpq_init(width);
    fmpq_sub(width, knots->knots + task->spans[a] + 1, knots->knots + task->spans[a]);
    mag_set_fmpz(s->width, fmpq_numref(width));
    mag_div_fmpz(s->width, s->width, fmpq_denref(width));
    fmpq_clear(width);
    bound_derivative(s, knots->degree, task->places[a].derivative, format);
}

/* To first order one axis errs at a time, so B is the largest product of one B and the other C. */
static void bound_all(mag_t bound, axis_sizes *sizes, int axes) {
    for (int a = 0; a < axes; a++) {
        for (int other = 0; other < axes; other++) {
            if (other != a) {
                mag_mul(sizes[a].bound, sizes[a].bound, sizes[other].own);
            }
        }
        mag_max(bound, bound, sizes[a].bound);
    }
}

/* S sums |c| times the recurrence on absolute values, but is at most M. */
static void weigh(mag_t componentwise, mag_t normwise, const run *balls, const mag_t bound,
                  slong c) {
    const kn_spline *spline = balls->task->spline;
    fmpq_t coefficient;
    arb_t term;
    mag_t size;
    fmpq_init(coefficient);
    arb_init(term);
    mag_init(size);
    for (slong local = 0; local < local_count(spline); local++) {
        slong indices[MAX_AXES];
        local_indices(indices, spline, local);
        local_coefficient(coefficient, balls->task, indices, c);
        if (fmpq_is_zero(coefficient)) {
            continue;
        }
        arb_set_fmpq(term, coefficient, DBL_MANT_DIG);
        arb_get_mag(size, term);
        mag_max(normwise, normwise, size);
        for (int a = 0; a < spline->axes; a++) {
            arb_mul(term, term, (arb_srcptr)balls->bases[a] + indices[a], DBL_MANT_DIG);
        }
        arb_get_mag(size, term);
        mag_add(componentwise, componentwise, size);
    }
    mag_mul(normwise, normwise, bound);
    mag_min(componentwise, componentwise, normwise);
    fmpq_clear(coefficient);
    arb_clear(term);
    mag_clear(size);
}

kn_status basis_scales(bool *known, mag_ptr componentwise, mag_ptr normwise, run *balls,
                       number_format format, kn_error *error) {
    const problem *task = balls->task;
    axis_sizes sizes[MAX_AXES] = {0}; /* zeroed memory is an initialised mag */
    mag_t bound;
    mag_init(bound);
    kn_status status = KN_OK;
    for (int a = 0; status == KN_OK && a < task->spline->axes; a++) {
        status = measure_axis(sizes + a, balls, a, error);
        bound_axis(sizes + a, task, a, format);
    }
    *known = status == KN_OK;
    bound_all(bound, sizes, task->spline->axes);
    for (slong c = 0; *known && c < query_width(task->spline, &task->ask); c++) {
        weigh(componentwise + c, normwise + c, balls, bound, c);
    }
    for (axis_sizes *s = sizes; s < sizes + MAX_AXES; s++) {
        mag_ptr all[] = {s->plain,      s->lower, s->own,   s->higher,
                         s->recurrence, s->width, s->bound, s->term};
        for (slong i = 0; i < LENGTH_OF(all); i++) {
            mag_clear(all[i]);
        }
    }
    mag_clear(bound);
    return status == KN_UNDECIDED ? KN_OK : status;
}
