/* One method's statistics as JSON, without loss. */
#ifndef STABILITY_COUNTS_H
#define STABILITY_COUNTS_H

#include "text/json/json.h"
#include "text/json/write.h"
#include "stability/statistics.h"

void json_put_statistics(json_writer *w, const statistics *counted, const study_setting *where,
                         slong method);

/* The member "by_condition": pairs of a condition number and a relative error, ascending. */
void json_put_points(json_writer *w, const statistics *counted);

/* Into empty statistics, which the caller clears either way. Refuses what a run in this setting
 * cannot have counted. */
kn_status json_statistics(statistics *counted, const json_value *object, const study_setting *where,
                          slong method, kn_error *error);

/* Members that must be there. */
kn_status shard_array(const json_value **array, const json_value *object, const char *key,
                      kn_error *error);
kn_status shard_integer(slong *number, const json_value *object, const char *key, slong least,
                        slong most, kn_error *error);

#endif
