#include "check/compare_hull.h"

#include "check/compare.h"
#include "number/memory.h"
#include "number/wide.h"

enum { FEWEST_HALVINGS = 12, MOST_HALVINGS = 3000 };

/* Far more than the error of a squared distance in `wide`. */
#define ROUGH (1 - 0x1p-40)

/* A part of the cell: along each axis, one of 2^depth. */
typedef struct {
    patch shape;
    slong depth[MAX_AXES];
    fmpq from[MAX_AXES];
    slong top;    /* the point that is furthest out; -1 if the denominator has no one sign */
    fmpq_t bound; /* its squared distance */
    wide rough;   /* the same */
} box;

static wide wide_from_integer(const fmpz_t x) {
    return wide_from_rational(&(fmpq){*x, 1});
}

static wide rough_square(const patch *p, slong n) {
    const fmpz *point = p->numbers + n * p->width;
    wide sum = {0};
    for (slong c = 0; c < p->width - 1; c++) {
        wide part = wide_div(wide_from_integer(point + c), wide_from_integer(point + p->width - 1));
        sum = wide_add(sum, wide_mul(part, part));
    }
    return sum;
}

static void exact_square(fmpq_t square, const patch *p, slong n) {
    const fmpz *point = p->numbers + n * p->width;
    _fmpz_vec_dot(fmpq_numref(square), point, point, p->width - 1);
    fmpz_mul(fmpq_denref(square), point + p->width - 1, point + p->width - 1);
    fmpq_canonicalise(square);
}

static void find_top(box *b, fmpq_t spare) {
    const patch *p = &b->shape;
    const fmpz *denominators = p->numbers + p->width - 1;
    b->top = -1;
    b->rough = wide_of(0);
    for (slong n = 0; n < patch_count(p); n++) {
        if (fmpz_sgn(denominators + n * p->width) * fmpz_sgn(denominators) <= 0) {
            b->rough = wide_of(INFINITY);
            return;
        }
        b->rough = wide_max(b->rough, rough_square(p, n));
    }
    for (slong n = 0; n < patch_count(p); n++) {
        if (wide_at_most(wide_times(b->rough, ROUGH), rough_square(p, n))) {
            exact_square(spare, p, n);
            if (b->top < 0 || fmpq_cmp(spare, b->bound) > 0) {
                fmpq_swap(spare, b->bound);
                b->top = n;
            }
        }
    }
}

typedef struct {
    distance_search *search;
    hull_outcome outcome;
    box *boxes;
    slong count, capacity;
    fmpq *square;  /* to spare */
    fmpq *allowed; /* the tolerance's square */
} hull;

/* On a tie, a value is preferred to a limit from the left. */
static void visit_corner(hull *h, const box *b, unsigned corner) {
    const patch *p = &b->shape;
    distance_search *search = h->search;
    slong n = 0;
    for (int a = 0; a < MAX_AXES; a++) {
        if ((corner >> (unsigned)a & 1U) != 0 && p->degree[a] == 0) {
            return;
        }
        n += (corner >> (unsigned)a & 1U) * p->degree[a] * patch_stride(p, a);
    }
    if (fmpz_is_zero(p->numbers + (n + 1) * p->width - 1)) {
        return;
    }
    exact_square(h->square, p, n);
    h->outcome.past |= search->tolerance != NULL && fmpq_cmp(h->square, h->allowed) > 0;
    int order = fmpq_cmp(h->square, search->reached);
    if (order < 0 || (order == 0 && search->side == SIDE_RIGHT)) {
        return;
    }
    fmpq_set(search->reached, h->square);
    search->side = SIDE_RIGHT;
    h->outcome.improved = true;
    for (int a = 0; a < MAX_AXES; a++) {
        fmpq_set_si(search->at + a, corner >> (unsigned)a & 1U, 1);
        fmpq_div_2exp(search->at + a, search->at + a, (ulong)b->depth[a]);
        fmpq_add(search->at + a, search->at + a, b->from + a);
        search->side = fmpq_is_one(search->at + a) ? SIDE_LEFT : search->side;
    }
}

static void examine(hull *h, box *b) {
    find_top(b, h->square);
    for (unsigned corner = 0; corner < 1U << (unsigned)MAX_AXES; corner++) {
        visit_corner(h, b, corner);
    }
}

/* De Casteljau at 1/2, times 2^degree. The box becomes its right half. */
static void halve(box *left, box *right, int along) {
    patch *p = &right->shape;
    slong degree = p->degree[along];
    slong row = patch_stride(p, along) * p->width;
    right->depth[along]++;
    *left = (box){.shape = *p};
    patch_allocate(&left->shape);
    fmpq_init(left->bound);
    for (int a = 0; a < MAX_AXES; a++) {
        left->depth[a] = right->depth[a];
        fmpq_init(left->from + a);
        fmpq_set(left->from + a, right->from + a);
    }
    fmpq_one(right->from + along);
    fmpq_div_2exp(right->from + along, right->from + along, (ulong)right->depth[along]);
    fmpq_add(right->from + along, right->from + along, left->from + along);
    for (slong first = 0; first < patch_count(p) * p->width; first += (degree + 1) * row) {
        fmpz *b = p->numbers + first;
        for (slong level = 0; level <= degree; level++) {
            _fmpz_vec_scalar_mul_2exp(left->shape.numbers + first + level * row, b, row,
                                      (ulong)(degree - level));
            for (slong i = 0; i < (degree - level) * row; i++) {
                fmpz_add(b + i, b + i, b + i + row);
            }
        }
        for (slong i = 1; i <= degree; i++) {
            _fmpz_vec_scalar_mul_2exp(b + i * row, b + i * row, row, (ulong)i);
        }
    }
}

/* The longest side among those on whose ends the top point does not lie. */
static int axis_to_halve(const box *b) {
    int best = -1;
    for (int a = 0; a < MAX_AXES; a++) {
        slong degree = b->shape.degree[a];
        bool inner = degree > 0 && (b->top < 0 || patch_index(&b->shape, b->top, a) % degree != 0);
        best = inner && (best < 0 || b->depth[a] < b->depth[best]) ? a : best;
    }
    return best;
}

static bool may_exceed(const hull *h, const box *b) {
    return h->search->tolerance != NULL && !h->outcome.past &&
           (b->top < 0 || fmpq_cmp(b->bound, h->allowed) > 0);
}

/* The box with the highest bound, among those that leave something open; or NULL. */
static box *next_box(const hull *h) {
    wide enough = wide_times(wide_from_rational(h->search->reached), 1 + ldexp(1, -HULL_BITS));
    box *best = NULL;
    for (box *b = h->boxes; b < h->boxes + h->count; b++) {
        if ((best == NULL || !wide_at_most(b->rough, best->rough)) && axis_to_halve(b) >= 0 &&
            (!wide_at_most(b->rough, enough) || may_exceed(h, b))) {
            best = b;
        }
    }
    return best;
}

hull_outcome hull_search(distance_search *search, patch difference, slong *budget) {
    hull h = {search, .count = 1, .square = rationals_new(2)};
    h.allowed = h.square + 1;
    if (search->tolerance != NULL) {
        fmpq_mul(h.allowed, search->tolerance, search->tolerance);
    }
    h.boxes = reserve(NULL, &h.capacity, 2, sizeof(box));
    h.boxes[0] = (box){difference, .from = {{0, 1}, {0, 1}, {0, 1}}, .bound = {{0, 1}}};
    examine(&h, h.boxes);
    slong floor = *budget / 2;
    for (box *b = next_box(&h); b != NULL && h.count < MOST_HALVINGS; b = next_box(&h)) {
        slong length = patch_count(&b->shape) * b->shape.width;
        int along = axis_to_halve(b);
        *budget -= length * (b->shape.degree[along] / 4 + 64) *
                   (16 + _fmpz_vec_max_limbs(b->shape.numbers, length)) / 2;

        if (*budget < floor && h.count > FEWEST_HALVINGS) {
            break;
        }
        halve(h.boxes + h.count, b, along);
        examine(&h, h.boxes + h.count++);
        examine(&h, b);
        h.boxes = reserve(h.boxes, &h.capacity, h.count + 1, sizeof(box));
    }
    for (box *b = h.boxes; b < h.boxes + h.count; b++) {
        h.outcome.in_doubt |= may_exceed(&h, b);
        search->unbounded |= b->top < 0;
        if (b->top >= 0 && fmpq_cmp(b->bound, search->ceiling) > 0) {
            fmpq_set(search->ceiling, b->bound);
        }
        patch_clear(&b->shape);
        fmpq_clear(b->bound);
        for (int a = 0; a < MAX_AXES; a++) {
            fmpq_clear(b->from + a);
        }
    }
    flint_free(h.boxes);
    rationals_free(h.square, 2);
    return h.outcome;
}
