/* {"interval": [a, b], "numerators": [[c0, c1, ...], ...], "denominator": [c0, c1, ...]} */
#ifndef FILES_RATIONAL_FUNCTION_JSON_H
#define FILES_RATIONAL_FUNCTION_JSON_H

#include "text/json/json.h"
#include "text/read_options.h"
#include "positive/rational_function.h"

/* Whether the value is meant as this form. */
bool json_is_rational_function(const json_value *value);

/* The coefficients as written. Clear the function either way. */
kn_status json_rational_function(rational_function *f, const json_value *object,
                                 const limits *bounds, kn_error *error);

/* The same function as a rational Bezier curve; NULL on failure. */
kn_status json_rational_function_spline(kn_spline **curve, const json_value *object,
                                        const limits *bounds, kn_error *error);

/* As spline_file_load, but a rational function is also given as written, since rounding its
 * coefficients is not the same as rounding its Bezier points. For any other file the function stays
 * all zeros. Clear it either way. */
kn_status curve_file_load(kn_spline **curve, rational_function *f, text *notes, const char *path,
                          const read_options *options, kn_error *error);

#endif
