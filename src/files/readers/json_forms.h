/* The forms of JSON that hold a spline, and what their readers share. */
#ifndef FILES_READERS_JSON_FORMS_H
#define FILES_READERS_JSON_FORMS_H

#include "text/json/json.h"
#include "files/readers/draft.h"

/* Each fills the draft from one value. */
typedef kn_status json_form(spline_draft *draft, const json_value *value, kn_error *error);

json_form read_own_form, read_rational_form, read_scipy_form, read_ppoly_form, read_geomdl_form,
    read_tinyspline_form, read_verb_form;

/* As json_check_keys, for the form's keys, the caller's further ones, and the ignored ones, which
 * messages leave out. Each list ends with NULL; `ignored` may be NULL. */
kn_status check_form_keys(const spline_draft *draft, const json_value *object,
                          const char *const *keys, const char *const *ignored, kn_error *error);

/* Reads points[i][j]..., an index for each axis: numbers, or vectors of one length. Sets the
 * draft's dimension, and its sizes, or if those are set checks them. */
kn_status read_point_grid(spline_draft *draft, const json_value *grid, kn_error *error);
kn_status read_weight_grid(spline_draft *draft, const json_value *grid, kn_error *error);

/* Reads a plain list of points, and leaves the sizes alone. */
kn_status read_point_list(spline_draft *draft, const json_value *list, kn_error *error);

/* Sets the draft's axes: one for an array of numbers, else one for each array of them. */
kn_status count_axes(spline_draft *draft, const json_value *knots, kn_error *error);

kn_status read_axis_of(spline_draft *draft, int a, const json_value *degree,
                       const json_value *knots, kn_error *error);

#endif
