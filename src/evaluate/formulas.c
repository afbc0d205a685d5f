#include "evaluate/formulas.h"

#include <flint/fmpq_mpoly.h>

#include "evaluate/grain.h"
#include "evaluate/piece.h"
#include "number/memory.h"
#include "scheme/taylor.h"

enum {
    MOST_TERMS = 2048,     /* of one polynomial */
    MOST_BITS = 1 << 13,   /* of one of the spline's numbers */
    MOST_MEMORY = 1 << 26, /* bytes of all, roughly */
    CENTRE_BITS = 4        /* below the leading one of the span's width */
};

/* The basis on one span, in powers of x - centre. The centre is a short double near the middle. */
typedef struct {
    double centre;
    slong count;
    fmpq_mpoly_struct functions[];
} span_basis;

/* numerator / denominator^power, in those powers for each axis. */
struct formula {
    const formulas *owner;
    fmpq_mpoly_t parts[2];
    slong power;
    dense_polynomial dense[2];
    grain grain; /* of the numerator; its `odd` is infinite unless the power is 0 */
};

typedef struct {
    slong visits;
    formula *known;
} slot;

struct formulas {
    const kn_spline *spline;
    query ask;
    const limits *bounds;
    slong width;
    slong patch_count;
    slong worth; /* visits */
    slong memory;
    fmpq_mpoly_ctx_t ring;
    span_basis **bases[MAX_AXES];
    slot **patches; /* `width` slots each, by their spans */
};

formulas *formulas_new(const kn_spline *spline, const query *ask, const limits *bounds) {
    formulas *self = allocate(1, sizeof *self);
    *self = (formulas){.spline = spline, .ask = *ask, .bounds = bounds, .patch_count = 1};
    self->width = query_width(spline, ask);
    slong factors = 1;
    slong terms = 1;
    for (int a = 0; a < spline->axes; a++) {
        factors += spline_has_weights(spline) ? ask->derivative[a] : 0;
    }
    for (int a = 0; a < spline->axes; a++) {
        self->bases[a] = allocate(spline->axis[a].functions, sizeof(span_basis *));
        self->patch_count *= spline->axis[a].functions;
        self->worth += local_count(spline) * spline->axis[a].degree;
        terms *= factors * spline->axis[a].degree + 1;
    }
    self->worth = terms <= MOST_TERMS ? self->worth / 64 : WORD_MAX;
    self->patches = allocate(self->patch_count, sizeof(slot *));
    fmpq_mpoly_ctx_init(self->ring, spline->axes, ORD_LEX);
    return self;
}

static void formula_free(formula *self) {
    for (int k = 0; self != NULL && k < 2; k++) {
        fmpq_mpoly_clear(self->parts[k], self->owner->ring);
        flint_free(self->dense[k].coefficients);
    }
    flint_free(self);
}

static void span_basis_free(span_basis *self, const fmpq_mpoly_ctx_t ring) {
    for (slong i = 0; self != NULL && i < self->count; i++) {
        fmpq_mpoly_clear(self->functions + i, ring);
    }
    flint_free(self);
}

void formulas_free(formulas *self) {
    if (self == NULL) {
        return;
    }
    for (slong patch = 0; patch < self->patch_count; patch++) {
        for (slong c = 0; self->patches[patch] != NULL && c < self->width; c++) {
            formula_free(self->patches[patch][c].known);
        }
        flint_free(self->patches[patch]);
    }
    for (int a = 0; a < self->spline->axes; a++) {
        for (slong span = 0; span < self->spline->axis[a].functions; span++) {
            span_basis_free(self->bases[a][span], self->ring);
        }
        flint_free(self->bases[a]);
    }
    flint_free(self->patches);
    fmpq_mpoly_ctx_clear(self->ring);
    flint_free(self);
}

static double centre_of(const axis *a, slong span) {
    double ends[2];
    for (int k = 0; k < 2; k++) {
        ends[k] = a->doubles != NULL ? a->doubles[span + k]
                                     : round_binary(a->knots + span + k, FORMAT_F64);
    }
    int exponent = 0;
    (void)frexp(ends[1] / 2 - ends[0] / 2, &exponent);
    exponent -= CENTRE_BITS;
    return ldexp(rint(ldexp(ends[0] / 2 + ends[1] / 2, -exponent)), exponent);
}

/* It has no functions past a share of the limit on work. */
static span_basis *span_basis_new(const formulas *self, int a, slong span) {
    const axis none = {.functions = 1, .points = 1};
    kn_spline line = {.axes = 1, .axis = {self->spline->axis[a], none, none}};
    line.axis[0].periodic = false;
    line.axis[0].points = line.axis[0].functions;
    slong count = line.axis[0].degree + 1;
    span_basis *made = allocate(1, sizeof *made + (size_t)count * sizeof(fmpq_mpoly_struct));
    made->centre = centre_of(line.axis, span);
    fmpq *taylor = rationals_new(count * count + 2);
    fmpq *frame = taylor + count * count;
    rational_from_double(frame, made->centre);
    fmpq_one(frame + 1);
    arith_meter meter = {.work_limit = limit_of(self->bounds, LIMIT_WORK) / 64 + 1};
    taylor_piece_exact(taylor, &line, WINDOW_BASIS, span, frame, frame + 1,
                       &(arith){.kind = ARITH_EXACT, .meter = &meter});
    fmpq_poly_t function;
    fmpq_poly_init(function);
    for (; made->count < count && !meter_is_exhausted(&meter); made->count++) {
        poly_from_column(function, taylor + made->count, count, count);
        fmpq_mpoly_init(made->functions + made->count, self->ring);
        fmpq_mpoly_set_fmpq_poly(made->functions + made->count, function, a, self->ring);
    }
    fmpq_poly_clear(function);
    rationals_free(taylor, count * count + 2);
    return made;
}

/* The coefficient of a local function in homogeneous number c, the last being the denominator. */
static void coefficient_of(fmpq_t result, const formulas *self, const slong *spans,
                           const slong *indices, slong c) {
    const kn_spline *spline = self->spline;
    bool of_weights = self->ask.basis || c == self->width;
    spline_homogeneous(result, spline, alive_point(spline, spans, indices),
                       of_weights ? spline->dimension : c);
    if (self->ask.basis && c < self->width) {
        bool own = basis_column(spline, indices) == c;
        if (!own || fmpq_is_zero(result)) {
            fmpq_set_si(result, own, 1); /* a weight of 0 does not multiply */
        }
    }
}

/* The sum over the functions of axis a and the later ones. False if a number is too long. */
static bool combine(fmpq_mpoly_t sum, const formulas *self, const slong *spans, slong *indices,
                    int a, slong c) {
    const span_basis *basis = self->bases[a][spans[a]];
    fmpq_mpoly_t term;
    fmpq_t coefficient;
    fmpq_mpoly_init(term, self->ring);
    fmpq_init(coefficient);
    fmpq_mpoly_zero(sum, self->ring);
    bool fine = basis->count > self->spline->axis[a].degree;
    for (indices[a] = 0; fine && indices[a] < basis->count; indices[a]++) {
        if (a == self->spline->axes - 1) {
            coefficient_of(coefficient, self, spans, indices, c);
            fine = fmpq_height_bits(coefficient) <= MOST_BITS;
            fmpq_mpoly_scalar_mul_fmpq(term, basis->functions + indices[a], coefficient,
                                       self->ring);
        } else {
            fine = combine(term, self, spans, indices, a + 1, c);
            fmpq_mpoly_mul(term, term, basis->functions + indices[a], self->ring);
        }
        fmpq_mpoly_add(sum, sum, term, self->ring);
    }
    fmpq_mpoly_clear(term, self->ring);
    fmpq_clear(coefficient);
    return fine;
}

/* (N / W^m)' = (N' W - m N W') / W^(m+1), unless W divides N. */
static void differentiate(formula *self, const slong order[MAX_AXES]) {
    const fmpq_mpoly_ctx_struct *ring = self->owner->ring;
    fmpq_mpoly_struct *above = self->parts[0];
    fmpq_mpoly_t other;
    fmpq_mpoly_init(other, ring);
    if (self->power > 0 && fmpq_mpoly_divides(other, above, self->parts[1], ring)) {
        fmpq_mpoly_swap(above, other, ring);
        self->power = 0;
    }
    for (int a = 0; a < MAX_AXES; a++) {
        for (slong k = 0; k < order[a]; k++) {
            if (self->power == 0 || fmpq_mpoly_degree_si(self->parts[1], a, ring) == 0) {
                fmpq_mpoly_derivative(above, above, a, ring);
                continue;
            }
            fmpq_mpoly_derivative(other, self->parts[1], a, ring);
            fmpq_mpoly_mul(other, other, above, ring);
            fmpq_mpoly_scalar_mul_si(other, other, self->power++, ring);
            fmpq_mpoly_derivative(above, above, a, ring);
            fmpq_mpoly_mul(above, above, self->parts[1], ring);
            fmpq_mpoly_sub(above, above, other, ring);
        }
    }
    self->power = fmpq_mpoly_is_zero(above, ring) ? 0 : self->power;
    fmpq_mpoly_clear(other, ring);
}

/* Returns the memory that the part takes, roughly. */
static slong make_dense(formula *self, int k) {
    const fmpq_mpoly_ctx_struct *ring = self->owner->ring;
    dense_polynomial *dense = self->dense + k;
    slong powers[MAX_AXES] = {0};
    fmpq_mpoly_degrees_si(powers, self->parts[k], ring);
    slong count = 1;
    for (int a = 0; a < MAX_AXES; a++) {
        count *= dense->lengths[a] = FLINT_MAX(powers[a], 0) + 1;
    }
    dense->coefficients = allocate(count, sizeof(twofold));
    slong memory = (slong)sizeof *self;
    fmpq_t coefficient;
    fmpq_init(coefficient);
    for (slong i = 0; i < fmpq_mpoly_length(self->parts[k], ring); i++) {
        fmpq_mpoly_get_term_exp_si(powers, self->parts[k], i, ring);
        fmpq_mpoly_get_term_coeff_fmpq(coefficient, self->parts[k], i, ring);
        slong place = (powers[0] * dense->lengths[1] + powers[1]) * dense->lengths[2] + powers[2];
        dense->coefficients[place] = twofold_from_rational(coefficient);
        memory += 64 + (slong)fmpq_height_bits(coefficient) / 4;
    }
    fmpq_clear(coefficient);
    return memory;
}

static void find_grain(formula *self) {
    fmpz_t common;
    fmpz_init(common);
    fmpq_mpoly_get_denominator(common, self->parts[0], self->owner->ring);
    self->grain.twos = (slong)fmpz_val2(common);
    fmpz_tdiv_q_2exp(common, common, (ulong)self->grain.twos);
    bool short_enough = self->power == 0 && fmpz_bits(common) <= DBL_MANT_DIG;
    self->grain.odd = short_enough ? fmpz_get_d(common) : (double)INFINITY;
    fmpz_clear(common);
    for (int a = 0; a < MAX_AXES; a++) {
        self->grain.degrees[a] = self->dense[0].lengths[a] - 1;
    }
}

static formula *formula_new(formulas *owner, const slong *spans, slong c) {
    formula *self = allocate(1, sizeof *self);
    self->owner = owner;
    self->power = spline_has_weights(owner->spline);
    for (int a = 0; a < owner->spline->axes; a++) {
        span_basis **basis = owner->bases[a] + spans[a];
        *basis = *basis != NULL ? *basis : span_basis_new(owner, a, spans[a]);
        self->grain.centres[a] = (*basis)->centre;
    }
    slong indices[MAX_AXES] = {0};
    fmpq_mpoly_init(self->parts[0], owner->ring);
    fmpq_mpoly_init(self->parts[1], owner->ring);
    if (!combine(self->parts[0], owner, spans, indices, 0, c) ||
        (self->power > 0 && !combine(self->parts[1], owner, spans, indices, 0, owner->width))) {
        formula_free(self);
        return NULL;
    }
    differentiate(self, owner->ask.derivative);
    for (int k = 0; k <= (self->power > 0); k++) {
        owner->memory += make_dense(self, k);
    }
    find_grain(self);
    return self;
}

const formula *formula_of(formulas *self, const slong spans[MAX_AXES], slong c) {
    slong patch = 0;
    for (int a = 0; a < self->spline->axes; a++) {
        patch = patch * self->spline->axis[a].functions + spans[a];
    }
    if (self->patches[patch] == NULL) {
        if (self->memory > MOST_MEMORY) {
            return NULL;
        }
        self->patches[patch] = allocate(self->width, sizeof(slot));
        self->memory += self->width * (slong)sizeof(slot);
    }
    slot *kept = self->patches[patch] + c;
    if (kept->visits++ == self->worth && self->memory <= MOST_MEMORY) {
        kept->known = formula_new(self, spans, c);
    }
    return kept->known;
}

bool formula_snaps(twofold *ball, const formula *self, const twofold x[MAX_AXES]) {
    if (fmpq_mpoly_is_zero(self->parts[0], self->owner->ring)) {
        *ball = (twofold){0, 0, 0};
        return true;
    }
    return grain_snaps(ball, &self->grain, x);
}

twofold formula_enclose(const formula *self, const twofold x[MAX_AXES],
                        const fast_kernels *kernels) {
    twofold s[MAX_AXES];
    for (int a = 0; a < MAX_AXES; a++) {
        s[a] = twofold_add(x[a], (twofold){-self->grain.centres[a], 0, 0});
    }
    return kernels->quotient(self->dense, self->power, s);
}

void formula_exact(fmpq_t value, const formula *self, const fmpq *at) {
    const formulas *owner = self->owner;
    fmpq *s = rationals_new(MAX_AXES + 1);
    fmpq *variables[MAX_AXES] = {s, s + 1, s + 2};
    for (int a = 0; a < owner->spline->axes; a++) {
        rational_from_double(s + a, self->grain.centres[a]);
        fmpq_sub(s + a, at + a, s + a);
    }
    /* These fail only for exponents that do not fit a word. */
    (void)fmpq_mpoly_evaluate_all_fmpq(value, self->parts[0], variables, owner->ring);
    if (self->power > 0 && !fmpq_is_zero(value)) {
        (void)fmpq_mpoly_evaluate_all_fmpq(s + MAX_AXES, self->parts[1], variables, owner->ring);
        fmpq_pow_si(s + MAX_AXES, s + MAX_AXES, self->power);
        fmpq_div(value, value, s + MAX_AXES);
    }
    rationals_free(s, MAX_AXES + 1);
}
