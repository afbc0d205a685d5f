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
    {"volumes", NULL, "include volumes", false}, \
    {"periodic", NULL, "include periodic splines", false}, \
    {"outside", "extend", "include parameters beyond the ends, where the end pieces go on", false}, \
    {"operations", "NAME,...", "all, or only these; -NAME leaves one out (default: evaluate)", true}, \
    {"profile", "everyday|thorough", "only what ordinary users have, or all (default)", false}, \
    {"knot-tolerance", "T", "the library documents that it snaps to knots within T", false}, \
    {"family", "NAME,...", "only these families; -NAME leaves one out", true}
// clang-format on

/* So many rounds, unless the options give a count of cases. */
kn_status case_plan_read(case_plan *plan, const invocation *call, slong rounds, kn_error *error);

/* What shards of one run must share, in words. */
void print_plan_rules(text *out, const case_plan *plan);

typedef struct {
    case_plan plan;
    case_list given; /* if there are any, these in place of the families' */
    check_options grading;
    double tolerance; /* for what programs find by iteration */
    bool strict;      /* the families that are reported apart decide the audit too */
    char rules[256];  /* the families and the pass mark in words, for shards to be compared by */
    bool shrink;
    bool writes_known;
    family_set named; /* operations that were asked for by name, and so must be covered */
    double timeout;
    double budget; /* seconds for the program's answers */
    slong threads;
} audit_options;

enum { DEFAULT_ROUNDS = 48 };

extern const command_option audit_option_table[];

/* Clear options->given either way. */
kn_status audit_options_read(audit_options *options, const invocation *call, kn_error *error);

#endif
