/* The options of `audit` and `vectors`, from the shared settings. */
#ifndef FORMAT_AUDIT_SETTINGS_H
#define FORMAT_AUDIT_SETTINGS_H

#include "format/settings.h"
#include "verify/audit/audit.h"

/* Names separated by commas. A minus sign before one leaves it out: of `usual` if it is the first.
 */
kn_status parse_families(family_set *chosen, const char *names, family_set usual, kn_error *error);

/* So many rounds, unless the settings give a count of cases. */
kn_status case_plan_from(case_plan *plan, const settings *given, family_set chosen, slong rounds,
                         kn_error *error);

kn_status audit_options_from(audit_options *options, const settings *given, family_set chosen,
                             kn_error *error);

#endif
