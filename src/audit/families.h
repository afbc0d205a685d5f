/* The families of hard cases. A case depends on the seed, its family, its round and the format, and
 * on nothing else, so every selection and every shard draws from the same cases. */
#ifndef AUDIT_FAMILIES_H
#define AUDIT_FAMILIES_H

#include "audit/recipe.h"
#include "audit/traits.h"

typedef struct {
    const char *name;
    const char *summary;
    case_recipe recipe;
    /* Changes the recipe from case to case; may be NULL. */
    void (*vary)(case_recipe *recipe, generator *source, slong round);
    bool apart; /* many libraries rightly refuse these, so they do not decide an audit */
    bool rare;  /* ordinary users have no such input */
} family;

/* After the families of evaluation come one for cases that were given, one for the stand-ins of
 * those that were skipped, and one for each other operation, in the order of their table. */
enum {
    FAMILY_COUNT = 38,
    GIVEN_FAMILY = FAMILY_COUNT,
    NARROWED_FAMILY,
    FIRST_OPERATION_FAMILY,
    ALL_FAMILIES = 64
};
enum { MOST_OPERATIONS = 1 + ALL_FAMILIES - FIRST_OPERATION_FAMILY };
enum { HIGHEST_DRAWN_DEGREE = 64 };

extern const family families[FAMILY_COUNT];

/* NULL for those of evaluation, and past the last. */
static inline const operation *family_operation(int f) {
    return f < FIRST_OPERATION_FAMILY ? NULL : operation_at(1 + f - FIRST_OPERATION_FAMILY);
}

/* In the table of operations; 0 for NULL. */
int operation_place(const operation *what);

/* NULL if there is no such family. */
const char *family_name(int f);

kn_status parse_family(int *f, const char *name, kn_error *error);

/* Bit f stands for families[f]. */
typedef uint64_t family_set;
#define FAMILY_BIT(f) ((family_set)1 << (unsigned)(f))

#define OF_EVALUATION (FAMILY_BIT(FAMILY_COUNT) - 1)

/* Which cases to draw: one of each family in turn, round after round. */
typedef struct {
    family_set families;
    uint64_t seed;
    slong cases;
    slong shard, shards; /* 0 shards for all the cases */
    number_format format;
    bool surfaces, volumes, periodic, outside; /* whether such cases are wanted */
    bool everyday;
    double knot_tolerance; /* within which the library says that it snaps to a knot */
} case_plan;

/* What may be sent. */
trait_box plan_box(const case_plan *plan);

/* The families of evaluation that such a plan has, unless it names them. */
family_set default_families(const case_plan *plan);

/* The family of case `index`, or -1 if the case belongs to another shard. */
int plan_family(const case_plan *plan, slong index);

/* These two give a case without axes if no draw has an answer, which is a fault of Knotary's. */
audit_case plan_case(const case_plan *plan, slong index);

/* For an ordinary cubic. */
enum { PLAIN_ROUND = -1 };

audit_case draw_operation(generator *source, const operation *what, slong round,
                          const case_plan *plan);

static inline kn_status require_drawn(const audit_case *c, int f, kn_error *error) {
    return c->axes > 0 ? KN_OK
                       : FAIL(error, KN_UNDECIDED, "no case of %s could be drawn", family_name(f));
}

/* The count of cases that makes so many rounds. */
slong plan_rounds(family_set chosen, slong rounds);

/* The next degree that any family draws, or -1 past the highest. */
slong next_drawn_degree(slong degree);

#endif
