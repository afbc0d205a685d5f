/* JSON as people type it, or as Python and JavaScript print it, rewritten as strict JSON. */
#ifndef TEXT_JSON_RELAX_H
#define TEXT_JSON_RELAX_H

#include "number/text.h"

/* Removes comments and trailing commas, changes single quotes and True, False and None, and puts
 * quotes around bare words such as 1/3, .5, NaN or a key. Strict JSON keeps its meaning, and
 * everything stays on its line. */
void json_relax(text *out, const char *bytes, size_t length);

#endif
