/* Control nets as Wavefront OBJ files: the vertices and the faces, and nothing else. */
#ifndef FILES_OBJ_H
#define FILES_OBJ_H

#include "number/print.h"
#include "spline/mesh.h"
#include "text/source.h"

/* Gives a joined net that has a face. `notes` gets a line for each thing that a user might miss.
 * Clear the net either way. */
kn_status obj_read(mesh *net, text *notes, text_source *input, const limits *bounds,
                   kn_error *error);

enum { OBJ_DIGITS = 17 };

/* Coordinates are rounded if `round` is set. Otherwise they are exact decimals where those are
 * short, and elsewhere fractions if that is allowed, or else rounded to OBJ_DIGITS digits. */
kn_status obj_write(FILE *out, const mesh *net, rounding round, bool fractions, kn_error *error);

#endif
