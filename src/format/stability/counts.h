/* One method's statistics as JSON, without loss. */
#ifndef FORMAT_STABILITY_COUNTS_H
#define FORMAT_STABILITY_COUNTS_H

#include "format/json/json.h"
#include "format/json/write.h"
#include "study/stability/statistics.h"

void json_put_statistics(json_writer *w, const statistics *counted, const study_setting *where);

/* Into empty statistics, which the caller clears either way. Refuses what a run in this setting
 * cannot have counted. */
kn_status json_statistics(statistics *counted, const json_value *object, const study_setting *where,
                          kn_error *error);

#endif
