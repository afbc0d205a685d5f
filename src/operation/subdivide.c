/* A step makes a vertex of each corner, and a face of each face, inner edge and inner vertex.
 *
 * The cuts differ from span to span within a period, so each side has a phase: the span s, of those
 * of cut_ratios, that its vertex stands for, counted so that its edge leads to span s + 1. On a
 * grid the phases at the ends of an edge mirror each other. Elsewhere they need not, so each end
 * keeps its own, and the direction of a face changes nothing. */
#include "operation/subdivide.h"

#include <math.h>

#include "number/memory.h"

enum { FACES_BETWEEN_REPORTS = 4096, OPERATIONS_FOR_A_COORDINATE = 8 };

typedef struct {
    const mesh *coarse;
    slong spans;
    const fmpq *ratios;
    const slong *phases; /* of each side */
    slong *vertex_of;    /* the new vertex at each side */
    mesh fine;
    slong *fine_phases;
    slong corner_count; /* of the fine net, so far */
} step;

/* The phases of the new edges: one that runs along the side's edge, and one that crosses it. */
static slong phase_along(const step *self, slong side) {
    return 2 * self->phases[side] + 1;
}

static slong phase_across(const step *self, slong side) {
    return 2 * self->spans - 1 - phase_along(self, side_beside(side));
}

/* A vertex never leaves the boundary, and one that has a single face does not move at all. */
static bool is_held(const mesh *m, slong side) {
    return mesh_is_on_boundary(m, side_vertex(m, side)) &&
           (m->across[side] != NO_SIDE || m->across[side_beside(side)] == NO_SIDE);
}

/* A corner on the boundary between two inner edges, which no grid has. It gets two vertices. */
static bool is_enclosed(const mesh *m, slong side) {
    return mesh_is_on_boundary(m, side_vertex(m, side)) && m->across[side] != NO_SIDE &&
           m->across[side_beside(side)] != NO_SIDE;
}

static slong next_vertex_count(const mesh *m) {
    slong count = 0;
    for (slong c = 0; c < mesh_corner_count(m); c++) {
        count += 1 + is_enclosed(m, 2 * c);
    }
    return count;
}

/* The new vertices of each old one follow each other, in their order round it. */
static void number_vertices(step *self) {
    const mesh *m = self->coarse;
    slong count = 0;
    for (slong v = 0; v < m->vertex_count; v++) {
        for (slong side = m->first[v]; side != NO_SIDE; side = mesh_turn(m, side)) {
            self->vertex_of[side] = count;
            count += is_enclosed(m, side);
            self->vertex_of[side_beside(side)] = count++;
        }
    }
}

static void blend(fmpq *result, const fmpq *const *points, const fmpq *shares, int count) {
    for (int c = 0; c < 3; c++) {
        for (int i = 0; i < count; i++) {
            fmpq_addmul(result + c, shares + i, points[i] + c);
        }
    }
}

/* Beyond 1/2, the rule would not be convex on a face that is no quadrilateral. */
static const fmpq *cut_of(const step *self, slong side, bool quadrilateral) {
    static const fmpq none = {0, 1};
    static const fmpq half = {1, 2};
    const mesh *m = self->coarse;
    if (is_held(m, side)) {
        return &none;
    }
    const fmpq *cut =
        self->ratios + (is_held(m, m->along[side]) ? self->spans : self->phases[side]);
    return quadrilateral || fmpq_cmp(cut, &half) < 0 ? cut : &half;
}

/* With the cuts a and b towards the neighbours A and B of a corner V, and the face's centre C:
 * (1 - a - b) V + a (1 - 2b) A + b (1 - 2a) B + 4ab C. On a quadrilateral that is the tensor
 * product. */
static void cut_face(step *self, slong face) {
    const mesh *m = self->coarse;
    slong size = m->starts[face + 1] - m->starts[face];
    fmpq *centre = rationals_new(7);
    fmpq *shares = centre + 3;
    fmpq_set_si(shares, 1, (ulong)size);
    for (slong c = m->starts[face]; c < m->starts[face + 1]; c++) {
        blend(centre, (const fmpq *[]){m->points + 3 * m->corners[c]}, shares, 1);
    }
    for (slong side = 2 * m->starts[face]; side < 2 * m->starts[face + 1]; side += 2) {
        if (is_enclosed(m, side)) {
            continue;
        }
        const fmpq *a = cut_of(self, side, size == 4);
        const fmpq *b = cut_of(self, side + 1, size == 4);
        fmpq_add(shares, a, b);
        fmpq_sub(shares, &(fmpq){1, 1}, shares);
        fmpq_mul(shares + 3, a, b);
        fmpq_mul_2exp(shares + 3, shares + 3, 1);
        fmpq_sub(shares + 1, a, shares + 3);
        fmpq_sub(shares + 2, b, shares + 3);
        fmpq_mul_2exp(shares + 3, shares + 3, 1);
        const fmpq *points[] = {m->points + 3 * side_vertex(m, side),
                                m->points + 3 * side_vertex(m, m->along[side]),
                                m->points + 3 * side_vertex(m, m->along[side + 1]), centre};
        blend(self->fine.points + 3 * self->vertex_of[side], points, shares, 4);
    }
    rationals_free(centre, 7);
}

/* The vertices of enclosed corners divide, evenly in its parameter, the parabola whose Bezier
 * points are the old vertex and the two new ones on its boundary edges. */
static void round_boundary(step *self, slong vertex) {
    const mesh *m = self->coarse;
    slong first = self->vertex_of[m->first[vertex]];
    slong last = first;
    for (slong side = m->first[vertex]; side != NO_SIDE; side = mesh_turn(m, side)) {
        last = self->vertex_of[side];
    }
    fmpq *made = self->fine.points;
    const fmpq *points[] = {made + 3 * first, m->points + 3 * vertex, made + 3 * last};
    fmpq *shares = rationals_new(3);
    for (slong i = first + 1; i < last; i++) {
        ulong square = (ulong)((last - first) * (last - first));
        fmpq_set_si(shares, (last - i) * (last - i), square);
        fmpq_set_si(shares + 1, 2 * (last - i) * (i - first), square);
        fmpq_set_si(shares + 2, (i - first) * (i - first), square);
        blend(made + 3 * i, points, shares, 3);
    }
    rationals_free(shares, 3);
}

static void add_corner(step *self, slong side, slong phase_onward, slong phase_back) {
    self->fine_phases[2 * self->corner_count] = phase_onward;
    self->fine_phases[2 * self->corner_count + 1] = phase_back;
    self->fine.corners[self->corner_count++] = self->vertex_of[side];
}

static void end_face(step *self) {
    self->fine.starts[++self->fine.face_count] = self->corner_count;
}

/* Faces that were oriented alike give faces that are. */
static void add_faces(step *self) {
    const mesh *m = self->coarse;
    for (slong face = 0; face < m->face_count; face++) {
        for (slong side = 2 * m->starts[face]; side < 2 * m->starts[face + 1]; side += 2) {
            if (is_enclosed(m, side)) {
                add_corner(self, side + 1, phase_along(self, side), phase_along(self, side + 1));
            }
            add_corner(self, side, phase_along(self, side), phase_along(self, side + 1));
        }
        end_face(self);
    }
    for (slong side = 0; side < 2 * mesh_corner_count(m); side += 2) {
        slong beyond = m->across[side];
        if (beyond > side) {
            const slong ends[] = {m->along[side], side, beyond, m->along[beyond]};
            for (int k = 0; k < 4; k++) {
                const slong phases[] = {phase_along(self, ends[k]), phase_across(self, ends[k])};
                add_corner(self, ends[k], phases[k % 2], phases[1 - k % 2]);
            }
            end_face(self);
        }
    }
    for (slong v = 0; v < m->vertex_count; v++) {
        slong side = m->first[v];
        /* At an inner vertex of two faces, the faces of its two edges meet in an edge. */
        if (side != NO_SIDE && !mesh_is_on_boundary(m, v) &&
            mesh_turn(m, mesh_turn(m, side)) != NO_SIDE) {
            for (; side != NO_SIDE; side = mesh_turn(m, side)) {
                add_corner(self, side, phase_across(self, side_beside(side)),
                           phase_across(self, side));
            }
            end_face(self);
        }
    }
}

static kn_status take_step(step *self, const limits *bounds, kn_error *error) {
    const mesh *m = self->coarse;
    number_vertices(self);
    add_faces(self);
    for (slong face = 0; face < m->face_count; face++) {
        cut_face(self, face);
        if (face % FACES_BETWEEN_REPORTS == 0) {
            TRY(limit_progress(bounds, "faces", face, m->face_count, error));
        }
    }
    for (slong v = 0; v < m->vertex_count; v++) {
        if (m->first[v] != NO_SIDE && mesh_is_on_boundary(m, v)) {
            round_boundary(self, v);
        }
    }
    return limit_progress(bounds, "faces", m->face_count, m->face_count, error);
}

/* Replaces the net and its phases. No new vertex has more than four faces. */
static kn_status refine(mesh *net, slong **phases, const fmpq_poly_t weight, slong level,
                        const limits *bounds, kn_error *error) {
    slong vertices = next_vertex_count(net);
    slong corners = mesh_corner_count(net);
    fmpq *ratios = cut_ratios(weight, level);
    step self = {.coarse = net,
                 .spans = spans_of_level(level),
                 .ratios = ratios,
                 .phases = *phases,
                 .vertex_of = allocate(2 * corners, sizeof(slong)),
                 .fine = {.vertex_count = vertices,
                          .points = rationals_new(3 * vertices),
                          .starts = allocate(2 * corners + 1, sizeof(slong)),
                          .corners = allocate(4 * vertices, sizeof(slong))},
                 .fine_phases = allocate(8 * vertices, sizeof(slong))};
    kn_status status = take_step(&self, bounds, error);
    rationals_free(ratios, self.spans + 1);
    flint_free(self.vertex_of);
    flint_free(*phases);
    mesh_clear(net);
    *net = self.fine;
    *phases = self.fine_phases;
    return status;
}

/* The bits of the numbers over their common denominator; it stops counting far past any use. */
static slong common_bits(const fmpq *numbers, slong count) {
    enum { ENOUGH = 1 << 20 };
    fmpz_t common;
    fmpz_init_set_ui(common, 1);
    slong whole = 0;
    for (const fmpq *x = numbers; x < numbers + count && fmpz_bits(common) < ENOUGH; x++) {
        fmpz_lcm(common, common, fmpq_denref(x));
        slong bits = (slong)fmpz_bits(fmpq_numref(x)) - (slong)fmpz_bits(fmpq_denref(x));
        whole = FLINT_MAX(whole, bits);
    }
    whole += (slong)fmpz_bits(common);
    fmpz_clear(common);
    return whole;
}

static kn_status check_work(slong numbers, slong bits, const limits *bounds, kn_error *error) {
    double words = 1 + (double)bits / FLINT_BITS;
    slong each = OPERATIONS_FOR_A_COORDINATE * (slong)fmin(words * sqrt(words), 0x1p40);
    return limit_check(bounds, LIMIT_WORK, saturating_product(numbers, each), "the estimated work",
                       error);
}

/* The count is a bound, which a closed net meets. A coordinate is taken to gain, in each step, the
 * bits of the four cuts round it. */
static kn_status check_growth(const mesh *net, const fmpq_poly_t weight, slong times,
                              const limits *bounds, kn_error *error) {
    slong numbers = 3 * next_vertex_count(net);
    for (slong level = 1; level < times && numbers < WORD_MAX; level++) {
        numbers = saturating_product(numbers, 4);
    }
    TRY(limit_check(bounds, LIMIT_COUNT, numbers, "the bound on the result's coordinates", error));
    if (numbers == WORD_MAX) {
        return FAIL(error, KN_LIMIT, "the result has more coordinates than can be counted");
    }
    slong bits = common_bits(net->points, 3 * net->vertex_count);
    for (slong level = 0; level < times; level++) {
        TRY(check_work(numbers, bits, bounds, error));
        fmpq *ratios = cut_ratios(weight, level);
        slong most = 0;
        for (slong s = 0; s <= spans_of_level(level); s++) {
            most = FLINT_MAX(most, (slong)fmpq_height_bits(ratios + s));
        }
        rationals_free(ratios, spans_of_level(level) + 1);
        bits += 4 * most;
    }
    return check_work(numbers, bits, bounds, error);
}

kn_status mesh_subdivide(mesh *net, const fmpq_poly_t weight, slong times, const limits *bounds,
                         kn_error *error) {
    TRY(times > 0 ? check_growth(net, weight, times, bounds, error) : KN_OK);
    slong *phases = allocate(2 * mesh_corner_count(net), sizeof(slong));
    kn_status status = KN_OK;
    for (slong level = 0; status == KN_OK && level < times; level++) {
        slong culprit = 0;
        status = level > 0 ? mesh_join(net, &culprit, error) : KN_OK;
        status = status == KN_OK ? refine(net, &phases, weight, level, bounds, error) : status;
    }
    flint_free(phases);
    return status;
}
