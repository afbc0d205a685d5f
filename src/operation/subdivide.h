/* Corner cutting on a net of any topology, as in Bister and Prautzsch's Figure 1. Where the net is
 * a grid this is their Algorithm 8 along both axes, clamped at the boundary. They give no rules for
 * other faces and vertices, so those are ours; docs/subdividing.md states them. */
#ifndef OPERATION_SUBDIVIDE_H
#define OPERATION_SUBDIVIDE_H

#include "operation/cut_ratios.h"
#include "spline/mesh.h"

/* Replaces a joined net that has a face, exactly. The result need not be joined. KN_LIMIT, before
 * any step, if it would be too large. Clear the net either way. */
kn_status mesh_subdivide(mesh *net, const fmpq_poly_t weight, slong times, const limits *bounds,
                         kn_error *error);

#endif
