/* Bister and Prautzsch's Figure 1: their corner cutting on nets, with our rules where the net is no
 * grid. */
#include "operation/subdivide.h"
#include "papers/weighted_examples.h"
#include "tchebycheff/refine.h"

enum { SIZE = 4, STEPS = 3 };

static void subdivide(mesh *control, reproduction *r, const slong *corners, slong faces,
                      slong size) {
    control->face_count = faces;
    control->starts = allocate(faces + 1, sizeof(slong));
    control->corners = allocate(faces * size, sizeof(slong));
    memcpy(control->corners, corners, (size_t)(faces * size) * sizeof(slong));
    for (slong f = 0; f <= faces; f++) {
        control->starts[f] = f * size;
    }
    fmpq_poly_t weight;
    fmpq_poly_init(weight);
    slong culprit = 0;
    if (paper_ok(r, parse_cut_weight(weight, CUP_WEIGHT, NULL, &r->error)) &&
        paper_ok(r, mesh_join(control, &culprit, &r->error))) {
        paper_ok(r, mesh_subdivide(control, weight, STEPS, NULL, &r->error));
    }
    fmpq_poly_clear(weight);
}

/* The surface of these points, with the cup's basis along both axes, after Algorithm 8. */
static kn_spline *refined_surface(reproduction *r, const fmpq *points) {
    paper_example e;
    example_init(&e, r, 2, "0 0 0 1 2 2 2", NULL, NULL, "0");
    give_weights(&e, (const char *const[]){CUP_WEIGHT, "1", "1"}, true);
    axis_data along = spline_data_of(e.curve).axis[0];
    spline_data data = {.axes = 2, .axis = {along, along}, .dimension = 3, .points = points};
    kn_spline *surface = NULL;
    construction made = {0};
    fmpq *knots = NULL;
    slong count = 0;
    if (paper_ok(r, spline_new(&surface, &data, NULL, &r->error)) &&
        paper_ok(r, subdivision_knots(&knots, &count, surface->axis, STEPS, NULL, &r->error))) {
        const refinement halves[MAX_AXES] = {{.knots = knots, .count = count},
                                             {.knots = knots, .count = count}};
        paper_ok(r, tchebycheff_refine(&made, surface, halves, &(arith){.kind = ARITH_EXACT}, NULL,
                                       &r->error));
    }
    rationals_free(knots, count);
    spline_free(surface);
    example_clear(&e);
    return construction_release(&made);
}

static tally grid_is_tensor_product(reproduction *r) {
    mesh control = {.vertex_count = (slong)SIZE * SIZE};
    control.points = rationals_new(3 * control.vertex_count);
    slong corners[4 * SIZE * SIZE];
    slong faces = 0;
    generator source = paper_random(r, 8, 0);
    for (slong v = 0; v < control.vertex_count; v++) {
        for (slong c = 0; c < 3; c++) {
            fmpq_set_si(control.points + 3 * v + c, random_integer(&source, -999, 999), 1);
        }
        if (v % SIZE > 0 && v > SIZE) {
            const slong face[] = {v, v - 1, v - SIZE - 1, v - SIZE};
            memcpy(corners + 4 * faces++, face, sizeof face);
        }
    }
    kn_spline *surface = refined_surface(r, control.points);
    subdivide(&control, r, corners, faces, 4);
    tally same = {0};
    for (slong i = 0; surface != NULL && i < spline_point_count(surface); i++) {
        slong v = 0;
        while (v < control.vertex_count &&
               !all_equal(control.points + 3 * v, surface->points + 3 * i, 3)) {
            v++;
        }
        tally_add(&same,
                  v < control.vertex_count && control.vertex_count == spline_point_count(surface));
    }
    spline_free(surface);
    mesh_clear(&control);
    return same;
}

/* On the tetrahedron of 0 and the unit vectors, coordinates are the shares of the old points. */
static tally tetrahedron_is_cut(reproduction *r) {
    static const slong corners[] = {0, 1, 2, 0, 3, 1, 1, 3, 2, 2, 3, 0};
    mesh control = {.vertex_count = 4, .points = rationals_new(12)};
    for (slong v = 0; v < 3; v++) {
        fmpq_one(control.points + 4 * v);
    }
    subdivide(&control, r, corners, 4, 3);
    tally convex = {0};
    fmpq_t rest;
    fmpq_init(rest);
    for (const fmpq *x = control.points; x < control.points + 3 * control.vertex_count; x += 3) {
        bool inside = true;
        fmpq_one(rest);
        for (int c = 0; c < 3; c++) {
            fmpq_sub(rest, rest, x + c);
            inside = inside && fmpq_sgn(x + c) >= 0 && fmpq_sgn(rest) >= 0 && !fmpq_is_one(x + c);
        }
        tally_add(&convex, inside && !fmpq_is_one(rest));
    }
    fmpq_clear(rest);
    mesh_clear(&control);
    return convex;
}

static void reproduce(reproduction *r) {
    r->place = "Fig. 1";
    paper_identity(r, grid_is_tensor_product(r),
                   "on a grid, local corner cutting is Algorithm 8 along both axes");
    paper_identity(r, tetrahedron_is_cut(r),
                   "it extends to other nets: our rules cut every corner of a tetrahedron");
}

const paper_part bister_prautzsch_figure_parts[] = {{"bister-prautzsch", NULL, reproduce}, {0}};
