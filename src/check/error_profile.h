/* The errors of a checked table against its parameter, in memory that does not grow with the table:
 * the domain is cut into bins, and each keeps its worst rows. */
#ifndef CHECK_ERROR_PROFILE_H
#define CHECK_ERROR_PROFILE_H

#include "text/picture/chart.h"
#include "check/check.h"

typedef struct error_profile error_profile;

error_profile *error_profile_new(const kn_spline *spline);
void error_profile_free(error_profile *self);

/* A row_observer's function. */
void error_profile_see(void *profile, const result_row *row, const verdict *found);

/* One chart for each axis of the spline. */
void error_profile_draw(chart *charts, const error_profile *self, const check_result *result);

#endif
