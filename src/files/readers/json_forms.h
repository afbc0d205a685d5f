/* The forms of JSON that hold a spline, and what their readers share. */
#ifndef FILES_READERS_JSON_FORMS_H
#define FILES_READERS_JSON_FORMS_H

#include "text/json/json.h"
#include "files/readers/draft.h"

/* Each fills the draft from one value. */
typedef kn_status json_form(spline_draft *draft, const json_value *value, kn_error *error);

json_form read_own_form, read_scipy_form, read_geomdl_form, read_tinyspline_form, read_verb_form;

/* Reads points[i], or points[i][j] if `depth` is 2: numbers, or vectors of one length. Sets the
 * draft's sizes and dimension. */
kn_status read_point_grid(spline_draft *draft, const json_value *grid, int depth, kn_error *error);

/* Reads a plain list of points, and leaves the sizes alone. */
kn_status read_point_list(spline_draft *draft, const json_value *list, kn_error *error);

kn_status read_axis_of(spline_draft *draft, int a, const json_value *degree,
                       const json_value *knots, kn_error *error);

/* As read_point_grid, for weights, which must agree with the sizes if those are set. */
kn_status read_weight_grid(spline_draft *draft, const json_value *grid, int depth, kn_error *error);

#endif
