#include "check/compare_patch.h"

#include "number/memory.h"

/* The work of a cell below which no count of them is refused. */
#define CHEAP 2e5

/* Knot insertion along one axis of a patch. */
typedef struct {
    patch *points;
    int along;
    fmpq *knots;  /* the 2p that matter, with the span between p - 1 and p */
    fmpq *alphas; /* p + 1 */
    fmpz_t common, near, far;
} inserter;

/* Inserts x, an end of the cell, for the time `step` from 0: the nearest knot on that side becomes
 * x. Rows 0 .. count - 1 from that side mix with their inner neighbours, by factors over the
 * denominator `common`. Returns the count. */
static slong find_factors(inserter *in, const fmpq_t x, bool right, slong step) {
    slong p = in->points->degree[in->along];
    slong count = p - step;
    fmpz_one(in->common);
    for (slong k = 0; k < count; k++) {
        const fmpq *outer = in->knots + (right ? 2 * p - 1 - step - k : step + k);
        const fmpq *inner = in->knots + (right ? p - 1 - k : p + k);
        fmpq_sub(in->alphas + k, x, outer);
        fmpq_sub(in->alphas + p, inner, outer);
        fmpq_div(in->alphas + k, in->alphas + k, in->alphas + p);
        fmpz_lcm(in->common, in->common, fmpq_denref(in->alphas + k));
    }
    return count;
}

static void mix(inserter *in, bool right, slong count) {
    const patch *p = in->points;
    slong degree = p->degree[in->along];
    slong row = patch_stride(p, in->along) * p->width;
    for (slong k = 0; k <= degree; k++) {
        fmpz_zero(in->far);
        if (k < count) {
            fmpz_divexact(in->far, in->common, fmpq_denref(in->alphas + k));
            fmpz_mul(in->far, in->far, fmpq_numref(in->alphas + k));
        }
        fmpz_sub(in->near, in->common, in->far);
        for (slong first = 0; first < patch_count(p) * p->width; first += (degree + 1) * row) {
            fmpz *own = p->numbers + first + (right ? degree - k : k) * row;
            _fmpz_vec_scalar_mul_fmpz(own, own, row, in->near);
            if (!fmpz_is_zero(in->far)) {
                _fmpz_vec_scalar_addmul_fmpz(own, right ? own - row : own + row, row, in->far);
            }
        }
    }
}

/* Every step lengthens the numbers about as the first does, and so that tells the work of all. */
static kn_status clamp(inserter *in, const fmpq_t x, bool right, slong cells, const limits *bounds,
                       kn_error *error) {
    slong p = in->points->degree[in->along];
    if (p == 0 || fmpq_equal(x, in->knots + (right ? 2 * p - 1 : 0))) {
        return KN_OK;
    }
    for (slong step = 0; step < p; step++) {
        slong count = find_factors(in, x, right, step);
        if (step == 0) {
            slong length = patch_count(in->points) * in->points->width;
            double added = (double)fmpz_bits(in->common) / FLINT_BITS;
            double words =
                (double)_fmpz_vec_max_limbs(in->points->numbers, length) + added * (double)p / 2;
            double work = 4 * (double)(length * p) * (8 + words * (1 + added));
            work *= work < CHEAP ? 1 : (double)cells;
            TRY(limit_check(bounds, LIMIT_WORK, (slong)fmin(work, 0x1p62),
                            "the work of comparing exactly", error));
        }
        mix(in, right, count);
    }
    for (slong k = 0; k < p; k++) {
        fmpq_set(in->knots + (right ? p + k : k), x);
    }
    return KN_OK;
}

static void load_window(patch *result, const kn_spline *spline, const slong spans[MAX_AXES]) {
    slong length = patch_count(result) * result->width;
    fmpq *numbers = rationals_new(length);
    for (slong n = 0; n < length; n++) {
        slong indices[MAX_AXES];
        local_indices(indices, spline, n / result->width);
        spline_homogeneous(numbers + n, spline, alive_point(spline, spans, indices),
                           n % result->width);
    }
    fmpz_t common;
    fmpz_init_set_ui(common, 1);
    for (slong n = 0; n < length; n++) {
        fmpz_lcm(common, common, fmpq_denref(numbers + n));
    }
    for (slong n = 0; n < length; n++) {
        fmpz_divexact(result->numbers + n, common, fmpq_denref(numbers + n));
        fmpz_mul(result->numbers + n, result->numbers + n, fmpq_numref(numbers + n));
    }
    fmpz_clear(common);
    rationals_free(numbers, length);
}

kn_status patch_of(patch *result, const kn_spline *spline, const fmpq *const ends[MAX_AXES],
                   slong cells, const limits *bounds, kn_error *error) {
    *result = (patch){.width = spline->dimension + 1};
    slong spans[MAX_AXES] = {0};
    fmpq *own = rationals_new(2L * MAX_AXES); /* the ends, in the first period */
    for (slong a = 0; a < spline->axes; a++) {
        result->degree[a] = spline->axis[a].degree;
        fmpq_set(own + 2 * a, ends[a]);
        (void)axis_locate(spans + a, own + 2 * a, spline->axis + a, SIDE_RIGHT, OUTSIDE_EXTEND,
                          NULL);
        fmpq_sub(own + 2 * a + 1, ends[a] + 1, ends[a]);
        fmpq_add(own + 2 * a + 1, own + 2 * a + 1, own + 2 * a);
    }
    patch_allocate(result);
    load_window(result, spline, spans);
    kn_status status = KN_OK;
    for (slong a = 0; status == KN_OK && a < spline->axes; a++) {
        slong p = result->degree[a];
        inserter in = {result, (int)a,
                       rationals_copy(spline->axis[a].knots + spans[a] - p + 1, 2 * p),
                       .alphas = rationals_new(p + 1)};
        status = clamp(&in, own + 2 * a, false, cells, bounds, error);
        status = status == KN_OK ? clamp(&in, own + 2 * a + 1, true, cells, bounds, error) : status;
        rationals_free(in.knots, 2 * p);
        rationals_free(in.alphas, p + 1);
        fmpz_clear(in.common);
        fmpz_clear(in.near);
        fmpz_clear(in.far);
    }
    rationals_free(own, 2L * MAX_AXES);
    return status;
}

/* For each point, the product of its binomial coefficients. */
static fmpz *binomials(const patch *p) {
    fmpz *products = _fmpz_vec_init(patch_count(p));
    fmpz_one(products);
    for (slong n = 1; n < patch_count(p); n++) {
        int a = MAX_AXES - 1;
        while (patch_index(p, n, a) == 0) {
            a--;
        }
        slong i = patch_index(p, n, a);
        fmpz_mul_si(products + n, products + n - patch_stride(p, a), p->degree[a] - i + 1);
        fmpz_divexact_si(products + n, products + n, i);
    }
    return products;
}

/* With their binomials, coefficients multiply as those of powers do; and with the strides of a
 * patch that is large enough, one variable does for all axes. This is number c of each point, times
 * `result`; or with no numbers, the constant 1 at the patch's degree. */
static void multiply_by(fmpz_poly_t result, const patch *p, slong c, const patch *frame) {
    fmpz *factors = binomials(p);
    fmpz_poly_t packed;
    fmpz_poly_init(packed);
    for (slong n = patch_count(p) - 1; n >= 0; n--) {
        slong power = 0;
        for (int a = 0; a < MAX_AXES; a++) {
            power += patch_index(p, n, a) * patch_stride(frame, a);
        }
        if (p->numbers != NULL) {
            fmpz_mul(factors + n, factors + n, p->numbers + n * p->width + c);
        }
        fmpz_poly_set_coeff_fmpz(packed, power, factors + n);
    }
    fmpz_poly_mul(result, result, packed);
    fmpz_poly_clear(packed);
    _fmpz_vec_clear(factors, patch_count(p));
}

/* Number c of one patch times number d of another, at the frame's degree. */
static void product(fmpz_poly_t result, const patch *p, slong c, const patch *q, slong d,
                    const patch *frame) {
    patch rest = {.numbers = NULL};
    for (int a = 0; a < MAX_AXES; a++) {
        rest.degree[a] = frame->degree[a] - p->degree[a] - q->degree[a];
    }
    fmpz_poly_one(result);
    multiply_by(result, p, c, frame);
    multiply_by(result, q, d, frame);
    multiply_by(result, &rest, 0, frame);
}

/* A/W - B/V = (A V - B W)/(W V) */
patch patch_difference(const patch pair[2], const bool rational[2]) {
    patch result = {.width = pair[0].width};
    slong last = result.width - 1;
    patch below[2] = {pair[0], pair[1]};
    for (int a = 0; a < MAX_AXES; a++) {
        below[0].degree[a] *= rational[0];
        below[1].degree[a] *= rational[1];
        result.degree[a] = FLINT_MAX(pair[0].degree[a] + below[1].degree[a],
                                     pair[1].degree[a] + below[0].degree[a]);
    }
    patch_allocate(&result);
    slong count = patch_count(&result);
    fmpz *factors = binomials(&result);
    fmpz_t common;
    fmpz_init(common);
    _fmpz_vec_lcm(common, factors, count);
    fmpz_poly_t terms[2];
    fmpz_poly_init(terms[0]);
    fmpz_poly_init(terms[1]);
    for (slong n = 0; n < count; n++) {
        fmpz_divexact(factors + n, common, factors + n);
    }
    for (slong c = 0; c <= last; c++) {
        product(terms[0], c < last ? pair : below, c, below + 1, last, &result);
        if (c < last) {
            product(terms[1], pair + 1, c, below, last, &result);
            fmpz_poly_sub(terms[0], terms[0], terms[1]);
        }
        for (slong n = 0; n < terms[0]->length; n++) {
            fmpz_mul(result.numbers + n * result.width + c, terms[0]->coeffs + n, factors + n);
        }
    }
    fmpz_poly_clear(terms[0]);
    fmpz_poly_clear(terms[1]);
    fmpz_clear(common);
    _fmpz_vec_clear(factors, count);
    return result;
}

patch patch_reciprocal(const patch *p) {
    patch result = *p;
    result.width = 2;
    patch_allocate(&result);
    for (slong n = 0; n < patch_count(p); n++) {
        fmpz_one(result.numbers + 2 * n);
        fmpz_set(result.numbers + 2 * n + 1, p->numbers + (n + 1) * p->width - 1);
    }
    return result;
}

bool patch_vanishes(const patch *p, slong first, slong count) {
    bool vanishes = true;
    for (slong n = 0; vanishes && n < patch_count(p); n++) {
        vanishes = _fmpz_vec_is_zero(p->numbers + n * p->width + first, count);
    }
    return vanishes;
}

void patch_value(fmpq *value, const patch *p, const fmpq *at) {
    fmpz *factors = binomials(p);
    fmpz *sums = _fmpz_vec_init(p->width + 1);
    fmpz *power = sums + p->width;
    for (slong n = 0; n < patch_count(p); n++) {
        for (int a = 0; a < MAX_AXES; a++) {
            slong i = patch_index(p, n, a);
            fmpz_pow_ui(power, fmpq_numref(at + a), (ulong)i);
            fmpz_mul(factors + n, factors + n, power);
            fmpz_sub(power, fmpq_denref(at + a), fmpq_numref(at + a));
            fmpz_pow_ui(power, power, (ulong)(p->degree[a] - i));
            fmpz_mul(factors + n, factors + n, power);
        }
        _fmpz_vec_scalar_addmul_fmpz(sums, p->numbers + n * p->width, p->width, factors + n);
    }
    for (slong c = 0; c < p->width - 1; c++) {
        fmpq_set_fmpz_frac(value + c, sums + c, sums + p->width - 1);
    }
    _fmpz_vec_clear(sums, p->width + 1);
    _fmpz_vec_clear(factors, patch_count(p));
}
