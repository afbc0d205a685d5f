/* F(i) is the spline that is 0 before t_i and 1 after t_(i+n), and N(i) = F(i) - F(i+1). Let g be
 * the piece that begins as y^n/n!, and d_j the count of those knots of F that follow t_j and equal
 * it. Then
 *
 *   F(x) = sum over t_j <= x of c_j g^(d_j)(x - t_j) = 1 - the same sum over t_j > x,
 *
 * and that the two agree is a linear system for the c_j. */
#include "tchebycheff/long_spans.h"

#include "number/memory.h"
#include "tchebycheff/run.h"

enum { SPARE_BITS = 64, PATIENCE_BITS = 4096 };

typedef struct {
    slong index;
    slong bits;    /* 0 until it is solved for */
    arb_ptr jumps; /* c_0 .. c_n */
} climb;

struct long_basis {
    const axis *knots;
    slong bits;
    arb_t frequency;
    climb *climbs; /* n + 2 */
};

long_basis *long_basis_new(const axis *a) {
    long_basis *self = allocate(1, sizeof *self);
    self->knots = a;
    self->climbs = allocate(a->degree + 2, sizeof *self->climbs);
    arb_init(self->frequency);
    for (slong i = 0; i < a->degree + 2; i++) {
        self->climbs[i].jumps = _arb_vec_init(a->degree + 1);
    }
    return self;
}

void long_basis_free(long_basis *self) {
    if (self != NULL) {
        for (slong i = 0; i < self->knots->degree + 2; i++) {
            _arb_vec_clear(self->climbs[i].jumps, self->knots->degree + 1);
        }
        arb_clear(self->frequency);
        flint_free(self->climbs);
    }
    flint_free(self);
}

static void set_precision(long_basis *self, slong bits) {
    if (bits != self->bits) {
        self->bits = bits;
        expression_ball(self->frequency, self->knots->weight_functions->parameter, &(fmpq){0, 1},
                        bits);
    }
}

/* Derivatives first .. first + count - 1 of g at x - t, where -1 is the integral. With
 * E_p = g^(n-p), E_0 is the cosine, and E_p + frequency^2 E_(p+2) is y^p/p!, or 0 for p < 0. */
static void piece_jet(arb_ptr jet, const long_basis *self, const fmpq_t x, const fmpq_t t,
                      slong first, slong count) {
    slong n = self->knots->degree;
    slong bits = self->bits;
    slong lowest = FLINT_MIN(n - first - count + 1, 0);
    slong size = n + 2 - lowest;
    arb_ptr room = _arb_vec_init(size + 3);
    arb_ptr e = room - lowest;
    arb_ptr y = room + size;
    arb_ptr power = y + 1;
    arb_ptr square = y + 2;
    fmpq_t distance;
    fmpq_init(distance);
    fmpq_sub(distance, x, t);
    arb_set_fmpq(y, distance, bits);
    arb_mul(e, y, self->frequency, bits);
    arb_sin_cos(e + 1, power, e, bits);
    arb_swap(e, power);
    arb_div(e + 1, e + 1, self->frequency, bits);
    arb_sqr(square, self->frequency, bits);
    arb_one(power);
    for (slong p = 0; p + 2 <= n - first; p++) {
        arb_sub(e + p + 2, power, e + p, bits);
        arb_div(e + p + 2, e + p + 2, square, bits);
        arb_mul(power, power, y, bits);
        arb_div_si(power, power, p + 1, bits);
    }
    for (slong p = -1; p >= lowest; p--) {
        arb_mul(e + p, e + p + 2, square, bits);
        arb_neg(e + p, e + p);
    }
    for (slong k = 0; k < count; k++) {
        arb_swap(jet + k, e + n - first - k);
    }
    fmpq_clear(distance);
    _arb_vec_clear(room, size + 3);
}

/* d_j of F(i) */
static slong later_copies(const axis *a, slong i, slong j) {
    slong copies = 0;
    while (j + copies < a->degree &&
           fmpq_equal(axis_knot(a, i + j), axis_knot(a, i + j + copies + 1))) {
        copies++;
    }
    return copies;
}

/* The c_j of F(i), from derivatives 0 .. n of the whole sum at t_i. */
static arb_srcptr jumps_of(long_basis *self, slong i) {
    const axis *a = self->knots;
    slong size = a->degree + 1;
    climb *f = self->climbs + (i % (size + 1) + size + 1) % (size + 1);
    if (f->index == i && f->bits == self->bits) {
        return f->jumps;
    }
    arb_mat_t system;
    arb_mat_t unit;
    arb_mat_t solution;
    arb_mat_init(system, size, size);
    arb_mat_init(unit, size, 1);
    arb_mat_init(solution, size, 1);
    for (slong j = 0; j < size; j++) {
        piece_jet(arb_mat_entry(system, j, 0), self, axis_knot(a, i), axis_knot(a, i + j),
                  later_copies(a, i, j), size);
    }
    arb_mat_transpose(system, system);
    arb_one(arb_mat_entry(unit, 0, 0));
    if (arb_mat_solve_lu(solution, system, unit, self->bits)) {
        for (slong j = 0; j < size; j++) {
            arb_swap(f->jumps + j, arb_mat_entry(solution, j, 0));
        }
    } else {
        _arb_vec_indeterminate(f->jumps, size);
    }
    arb_mat_clear(system);
    arb_mat_clear(unit);
    arb_mat_clear(solution);
    *f = (climb){i, self->bits, f->jumps};
    return f->jumps;
}

/* Derivatives first .. first + count - 1 of F(i) by the first sum; or, if x is nearer to the end of
 * the climb, those of F(i) - 1 by the second, and then it returns 1. */
static int climb_jet(arb_ptr jet, long_basis *self, slong i, slong span, const fmpq_t x,
                     slong first, slong count) {
    const axis *a = self->knots;
    slong n = a->degree;
    fmpq_t middle;
    fmpq_init(middle);
    fmpq_add(middle, axis_knot(a, i), axis_knot(a, i + n));
    fmpq_div_2exp(middle, middle, 1);
    bool from_end = first >= 0 && span >= i && (span >= i + n || fmpq_cmp(x, middle) > 0);
    fmpq_clear(middle);
    arb_ptr terms = _arb_vec_init(count);
    _arb_vec_zero(jet, count);
    for (slong j = 0; j <= n; j++) {
        if ((i + j > span) == from_end) {
            piece_jet(terms, self, x, axis_knot(a, i + j), first + later_copies(a, i, j), count);
            _arb_vec_scalar_addmul(jet, terms, count, jumps_of(self, i) + j, self->bits);
        }
    }
    _arb_vec_clear(terms, count);
    if (from_end) {
        _arb_vec_neg(jet, jet, count);
    }
    return from_end;
}

static void function_jet(arb_ptr jet, long_basis *self, slong i, slong span, const fmpq_t x,
                         slong first, slong count) {
    arb_ptr next = _arb_vec_init(count);
    int constant = climb_jet(jet, self, i, span, x, first, count) -
                   climb_jet(next, self, i + 1, span, x, first, count);
    _arb_vec_sub(jet, jet, next, count, self->bits);
    arb_add_si(jet, jet, first == 0 ? constant : 0, self->bits);
    _arb_vec_clear(next, count);
}

void long_basis_jet(arb_ptr jet, long_basis *self, slong i, slong span, const fmpq_t x, slong count,
                    slong bits) {
    set_precision(self, bits);
    function_jet(jet, self, i, span, x, 0, count);
}

/* A gap of 2^-b cancels n b bits in g, and as many in the system. */
slong long_basis_patience(const long_basis *self, slong i, slong wanted) {
    slong n = self->knots->degree;
    slong height = 0;
    for (slong j = i - n; j <= i + n + 1; j++) {
        height = FLINT_MAX(height, (slong)fmpq_height_bits(axis_knot(self->knots, j)));
    }
    return 2 * wanted + PATIENCE_BITS + 8 * (n + 1) * (height + n);
}

static void begin(long_basis *self, slong wanted) {
    set_precision(self, FLINT_MAX(self->bits, wanted + SPARE_BITS));
}

/* Doubles the precision, if the results need that and patience lasts. */
static bool must_repeat(long_basis *self, arb_srcptr results, slong count, slong i, slong wanted) {
    bool again = !balls_are_sharp(results, count, wanted) &&
                 self->bits < long_basis_patience(self, i, wanted);
    set_precision(self, again ? 2 * self->bits : self->bits);
    return again;
}

/* In place of a recurrence on absolute values: the size of a derivative of F(i), and of its change
 * over `reach`. */
static void add_size(arb_t size, long_basis *self, slong i, const axis_place *at,
                     const arb_t reach) {
    arb_ptr jet = _arb_vec_init(2);
    (void)climb_jet(jet, self, i, at->span, at->x, at->derivative, 2);
    arb_abs(jet, jet);
    arb_abs(jet + 1, jet + 1);
    arb_addmul(jet, jet + 1, reach, self->bits);
    arb_add(size, size, jet, self->bits);
    _arb_vec_clear(jet, 2);
}

/* The reach is the distance to the nearer end of the span, or for bounds its whole length. */
static void set_sizes(arb_ptr sizes, long_basis *self, const axis_place *at, basis_mode mode) {
    slong n = self->knots->degree;
    fmpq *sides = rationals_new(2);
    arb_t reach;
    arb_init(reach);
    fmpq_sub(sides, at->x, axis_knot(self->knots, at->span));
    fmpq_sub(sides + 1, axis_knot(self->knots, at->span + 1), at->x);
    if (mode == BASIS_BOUNDS) {
        fmpq_add(sides, sides, sides + 1);
    } else if (fmpq_cmp(sides + 1, sides) < 0) {
        fmpq_swap(sides, sides + 1);
    }
    arb_set_fmpq(reach, sides, self->bits);
    for (slong j = 0; j <= n; j++) {
        arb_zero(sizes + j);
        add_size(sizes + j, self, at->span - n + j, at, reach);
        add_size(sizes + j, self, at->span - n + j + 1, at, reach);
    }
    arb_clear(reach);
    rationals_free(sides, 2);
}

void long_basis_values(arb_ptr values, long_basis *self, const axis_place *at, basis_mode mode,
                       slong wanted) {
    slong n = self->knots->degree;
    begin(self, wanted);
    do {
        for (slong j = 0; j <= n; j++) {
            function_jet(values + j, self, at->span - n + j, at->span, at->x, at->derivative, 1);
        }
    } while (must_repeat(self, values, n + 1, at->span, wanted));
    if (mode != BASIS_VALUES) {
        set_sizes(values, self, at, mode);
    }
}

void long_basis_area(arb_t area, long_basis *self, slong i, slong wanted) {
    slong last = i + self->knots->degree + 1;
    begin(self, wanted);
    do {
        function_jet(area, self, i, last, axis_knot(self->knots, last), -1, 1);
    } while (must_repeat(self, area, 1, i, wanted));
}

/* The old F(i) is lambda times the new F(i) plus 1 - lambda times the new F(i+1), which lacks the
 * first jump. */
void long_basis_ratio(arb_t lambda, const axis *a, slong i, slong added, slong wanted) {
    axis old = *a;
    old.functions = 0;
    old.knots = allocate(a->degree + 1, sizeof(fmpq));
    for (slong j = 0; j <= a->degree; j++) {
        old.knots[j] = *axis_knot(a, i + j + (i + j >= added)); /* borrowed */
    }
    long_basis *before = long_basis_new(&old);
    long_basis *after = long_basis_new(a);
    begin(after, wanted);
    do {
        set_precision(before, after->bits);
        arb_div(lambda, jumps_of(before, 0), jumps_of(after, i), after->bits);
    } while (must_repeat(after, lambda, 1, i, wanted));
    long_basis_free(before);
    long_basis_free(after);
    flint_free(old.knots);
}
