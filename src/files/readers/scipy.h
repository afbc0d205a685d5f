/* What the readers of SciPy's objects share. */
#ifndef FILES_READERS_SCIPY_H
#define FILES_READERS_SCIPY_H

#include "files/readers/json_forms.h"

enum { MOST_DIMENSIONS = 8 };

/* NumPy's array `c`, as nested lists. The extents are those of the first items. */
typedef struct {
    const json_value *root;
    int dimensions;
    slong extent[MOST_DIMENSIONS];
} nested_array;

kn_status nested_array_of(nested_array *array, const json_value *root, kn_error *error);

/* The member "axis", from 0, of an array with so many places for it; -1 if there is none. */
kn_status read_axis_key(int *along, const json_value *object, int places, kn_error *error);

/* Reads the draft's points, and sets its dimension. Dimension `first` and the `count` - 1 after it
 * number the points, up to `needed` each; the others number the coordinates. */
kn_status read_nested_points(spline_draft *draft, const nested_array *array, int first, int count,
                             const slong *needed, kn_error *error);

/* Ends the reading of an object: "extrapolate": "periodic" makes a curve periodic. */
kn_status apply_extrapolate(spline_draft *draft, const json_value *object, kn_error *error);

#endif
