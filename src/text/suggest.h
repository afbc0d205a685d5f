/* "Did you mean ...?" */
#ifndef TEXT_SUGGEST_H
#define TEXT_SUGGEST_H

#include "number/error.h"
#include "number/flint.h"

/* The name that the word is most likely a slip for, or NULL if none is near. Ignores case. */
const char *nearest_name(const char *word, const char *const *names, slong count);

/* Leaves *choice alone if it refuses, and then lists the names and suggests one. */
kn_status parse_choice(int *choice, const char *value, const char *const *names, slong count,
                       kn_error *error);

#endif
