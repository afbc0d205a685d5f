/* The options of `audit` and `vectors`. */
#ifndef AUDIT_OPTIONS_H
#define AUDIT_OPTIONS_H

#include "audit/families.h"
#include "audit/replay.h"
#include "check/check.h"
#include "command/command.h"

/* Those that choose the cases, which the two commands share. */
// clang-format off
#define PLAN_OPTIONS \
    {"surfaces", NULL, "include surfaces", false}, \
    {"family", "NAME,...", "only these families; -NAME leaves one out", true}
// clang-format on

/* So many rounds, unless the options give a count of cases. */
kn_status case_plan_read(case_plan *plan, const invocation *call, slong rounds, kn_error *error);

typedef struct {
    case_plan plan;
    case_list given; /* if there are any, these in place of the families' */
    check_options grading;
    bool strict;    /* the families that are reported apart decide the audit too */
    char rules[96]; /* the families and the pass mark in words, for shards to be compared by */
    bool shrink;
    double timeout;
    double budget; /* seconds for the program's answers */
    slong threads;
} audit_options;

enum { DEFAULT_ROUNDS = 48 };

extern const command_option audit_option_table[];

/* Clear options->given either way. */
kn_status audit_options_read(audit_options *options, const invocation *call, kn_error *error);

#endif
