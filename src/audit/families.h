/* The families of hard cases. A case depends on the seed, its family, its round and the format, and
 * on nothing else, so every selection and every shard draws from the same cases. */
#ifndef AUDIT_FAMILIES_H
#define AUDIT_FAMILIES_H

#include "audit/recipe.h"

typedef struct {
    const char *name;
    const char *summary;
    case_recipe recipe;
    /* Changes the recipe from case to case; may be NULL. */
    void (*vary)(case_recipe *recipe, generator *source, slong round);
    bool apart; /* many libraries rightly refuse these, so they do not decide an audit */
} family;

enum { FAMILY_COUNT = 34, HIGHEST_DRAWN_DEGREE = 64 };

extern const family families[FAMILY_COUNT];

kn_status parse_family(int *f, const char *name, kn_error *error);

/* Bit f stands for families[f]. */
typedef uint64_t family_set;
#define FAMILY_BIT(f) ((family_set)1 << (unsigned)(f))

family_set default_families(bool surfaces);

/* Which cases to draw: one of each family in turn, round after round. */
typedef struct {
    family_set families;
    uint64_t seed;
    slong cases;
    slong shard, shards; /* 0 shards for all the cases */
    number_format format;
} case_plan;

/* The family of case `index`, or -1 if the case belongs to another shard. */
int plan_family(const case_plan *plan, slong index);

audit_case plan_case(const case_plan *plan, slong index);

/* The count of cases that makes so many rounds. */
slong plan_rounds(family_set chosen, slong rounds);

/* The next degree that any family draws, or -1 past the highest. */
slong next_drawn_degree(slong degree);

#endif
