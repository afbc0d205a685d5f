/* The "weight_functions" of a spline file, for one axis: a list of functions, or a named space. */
#ifndef FILES_WEIGHT_FUNCTIONS_JSON_H
#define FILES_WEIGHT_FUNCTIONS_JSON_H

#include "text/json/json.h"
#include "text/json/write.h"
#include "spline/weight_functions.h"

/* *degree is the file's "degree" or "order" for the axis, or -1 if it has neither; it is checked
 * against the functions, or set from them. Release the result even on failure. */
kn_status json_weight_functions(weight_functions **result, slong *degree, const json_value *value,
                                const limits *bounds, kn_error *error);

/* One axis; NULL is null. */
void json_put_weight_functions(json_writer *w, const char *key, const weight_functions *functions);

#endif
