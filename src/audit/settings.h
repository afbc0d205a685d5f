/* The options of `audit` and `vectors`, from the shared settings. */
#ifndef AUDIT_SETTINGS_H
#define AUDIT_SETTINGS_H

#include "command/settings.h"
#include "audit/audit.h"

/* Names separated by commas. A minus sign before one leaves it out: of `usual` if it is the first.
 */
kn_status parse_families(family_set *chosen, const char *names, family_set usual, kn_error *error);

/* So many rounds, unless the settings give a count of cases. */
kn_status case_plan_from(case_plan *plan, const settings *given, family_set chosen, slong rounds,
                         kn_error *error);

kn_status audit_options_from(audit_options *options, const settings *given, family_set chosen,
                             kn_error *error);

#endif
