/* A study's plan as options in text. The command line and the shards spell it the same way. */
#ifndef STABILITY_OPTIONS_H
#define STABILITY_OPTIONS_H

#include "stability/plan.h"

enum { PLAN_OPTIONS = 17 };

/* Without their dashes. */
extern const char *const plan_option_names[PLAN_OPTIONS];

/* A flag's value is "". */
kn_status plan_set_option(study_plan *plan, int option, const char *value, kn_error *error);

/* The value in a complete plan, in one standard spelling; false if the option has none. */
bool plan_print_option(text *out, const study_plan *plan, int option);

/* K, or K:L on a surface. */
void plan_print_derivative(text *out, const study_plan *plan);

/* All of them, each after a blank. */
void plan_print_options(text *out, const study_plan *plan);

/* The command that makes this plan. */
void plan_print_command(text *out, const study_plan *plan);

#endif
