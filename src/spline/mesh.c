#include "spline/mesh.h"

#include "number/memory.h"

typedef struct {
    slong vertex, neighbour, side;
} side_key;

static int compare_keys(const void *first, const void *second) {
    const side_key *a = first;
    const side_key *b = second;
    slong difference = a->vertex != b->vertex         ? a->vertex - b->vertex
                       : a->neighbour != b->neighbour ? a->neighbour - b->neighbour
                                                      : a->side - b->side;
    return (difference > 0) - (difference < 0);
}

static bool same_edge(const side_key *a, const side_key *b) {
    return a->vertex == b->vertex && a->neighbour == b->neighbour;
}

static kn_status link_faces(mesh *m, slong *side, kn_error *error) {
    for (slong f = 0; f < m->face_count; f++) {
        for (slong c = m->starts[f]; c < m->starts[f + 1]; c++) {
            slong next = c + 1 < m->starts[f + 1] ? c + 1 : m->starts[f];
            m->along[2 * c] = 2 * next + 1;
            m->along[2 * next + 1] = 2 * c;
            *side = 2 * c;
            if (m->first[m->corners[c]] >= 2 * m->starts[f]) {
                return FAIL(error, KN_INVALID, "the face has vertex %ld twice", m->corners[c] + 1);
            }
            m->first[m->corners[c]] = 2 * c;
        }
    }
    return KN_OK;
}

static kn_status link_edges(mesh *m, side_key *keys, slong *side, kn_error *error) {
    slong count = 2 * mesh_corner_count(m);
    for (slong s = 0; s < count; s++) {
        keys[s] = (side_key){side_vertex(m, s), side_vertex(m, m->along[s]), s};
    }
    qsort(keys, (size_t)count, sizeof *keys, compare_keys);
    for (const side_key *key = keys; key < keys + count; key++) {
        if (key + 2 < keys + count && same_edge(key, key + 2)) {
            *side = key[2].side;
            return FAIL(error, KN_INVALID,
                        "the net is not a manifold: this is the third face on the edge between "
                        "vertices %ld and %ld",
                        key->vertex + 1, key->neighbour + 1);
        }
        if (key + 1 < keys + count && same_edge(key, key + 1)) {
            m->across[key[0].side] = key[1].side;
            m->across[key[1].side] = key[0].side;
            key++;
        } else {
            m->across[key->side] = NO_SIDE;
            m->first[key->vertex] = key->side;
        }
    }
    return KN_OK;
}

static kn_status check_vertices(const mesh *m, bool *passed, slong *side, kn_error *error) {
    for (slong v = 0; v < m->vertex_count; v++) {
        for (slong s = m->first[v]; s != NO_SIDE; s = mesh_turn(m, s)) {
            passed[s / 2] = true;
        }
    }
    for (slong c = 0; c < mesh_corner_count(m); c++) {
        if (!passed[c]) {
            *side = 2 * c;
            return FAIL(
                error, KN_INVALID,
                "the net is not a manifold: at vertex %ld, this face touches others that no "
                "chain of edges round the vertex joins it to",
                m->corners[c] + 1);
        }
    }
    return KN_OK;
}

kn_status mesh_join(mesh *m, slong *culprit, kn_error *error) {
    slong corners = mesh_corner_count(m);
    m->along = allocate(2 * corners, sizeof(slong));
    m->across = allocate(2 * corners, sizeof(slong));
    m->first = allocate(m->vertex_count, sizeof(slong));
    for (slong v = 0; v < m->vertex_count; v++) {
        m->first[v] = NO_SIDE;
    }
    side_key *keys = allocate(2 * corners, sizeof *keys);
    bool *passed = allocate(corners, sizeof *passed);
    slong side = 0;
    kn_status status = link_faces(m, &side, error);
    status = status == KN_OK ? link_edges(m, keys, &side, error) : status;
    status = status == KN_OK ? check_vertices(m, passed, &side, error) : status;
    *culprit = 0;
    while (status != KN_OK && m->starts[*culprit + 1] <= side / 2) {
        ++*culprit;
    }
    flint_free(passed);
    flint_free(keys);
    return status;
}

void mesh_clear(mesh *m) {
    rationals_free(m->points, 3 * m->vertex_count);
    flint_free(m->starts);
    flint_free(m->corners);
    flint_free(m->along);
    flint_free(m->across);
    flint_free(m->first);
    *m = (mesh){0};
}
