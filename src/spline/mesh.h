/* A control net of any topology: points in space, and faces that list them. */
#ifndef SPLINE_MESH_H
#define SPLINE_MESH_H

#include "number/error.h"
#include "number/flint.h"

/* A corner is a vertex in one face. Corner c has two sides: 2c on its edge to the next corner of
 * the face, and 2c + 1 on that to the previous one. Nothing here needs the faces to be oriented
 * alike. `mesh m = {0};` is empty. */
typedef struct {
    slong vertex_count;
    fmpq *points; /* x, y and z of each vertex */
    slong face_count;
    slong *starts;  /* face f has the corners from starts[f] up to starts[f + 1] */
    slong *corners; /* the vertex of each */

    /* mesh_join fills in the rest. */
    slong *along; /* for each side, that at the other end of its edge, in the same face */
    slong
        *across; /* for each side, that of the same vertex and edge in the other face; or NO_SIDE */
    /* For each vertex, the side from which mesh_turn passes all its faces: one on the boundary if
     * the vertex is, and NO_SIDE if it is in no face. */
    slong *first;
} mesh;

enum { NO_SIDE = -1 };

static inline slong mesh_corner_count(const mesh *m) {
    return m->face_count > 0 ? m->starts[m->face_count] : 0;
}

/* The other side of the same corner. */
static inline slong side_beside(slong side) {
    return side % 2 == 0 ? side + 1 : side - 1;
}

static inline slong side_vertex(const mesh *m, slong side) {
    return m->corners[side / 2];
}

/* Round the side's vertex: through its corner, into the next face. NO_SIDE after the last. */
static inline slong mesh_turn(const mesh *m, slong side) {
    slong next = m->across[side_beside(side)];
    return next == m->first[side_vertex(m, side)] ? NO_SIDE : next;
}

/* For a vertex that is in a face. */
static inline bool mesh_is_on_boundary(const mesh *m, slong vertex) {
    return m->across[m->first[vertex]] == NO_SIDE;
}

/* KN_INVALID unless the net is a manifold, with or without boundary; *culprit is then a face at
 * fault. The message counts vertices from 1. */
kn_status mesh_join(mesh *m, slong *culprit, kn_error *error);

void mesh_clear(mesh *m);

#endif
