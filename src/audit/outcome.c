/* What the counts and the findings of an audit add up to. */
#include "audit/audit.h"

enum { LEAST_PART = 10 };

void family_result_add(family_result *all, const family_result *part) {
    all->cases += part->cases;
    all->skipped += part->skipped;
    all->broken += part->broken;
    all->thinned += part->thinned;
    all->unsent += part->unsent;
    grade_totals_add(&all->totals, &part->totals);
}

family_set families_of_operation(int place) {
    return place == 0 ? OF_EVALUATION | FAMILY_BIT(NARROWED_FAMILY)
                      : FAMILY_BIT(FIRST_OPERATION_FAMILY + place - 1);
}

family_result audit_sum(const audit_result *result, family_set which) {
    family_result sum = {0};
    for (int f = 0; f < ALL_FAMILIES; f++) {
        if ((which & FAMILY_BIT(f)) != 0 && !family_is_apart(&result->options, f)) {
            family_result_add(&sum, result->by_family + f);
        }
    }
    return sum;
}

bool audit_fails_in(const audit_result *result, family_set where) {
    for (slong i = 0; i < result->failures.count; i++) {
        const audit_failure *own = result->failures.at + i;
        if (!own->known && !own->apart && (own->families & where) != 0) {
            return true;
        }
    }
    return false;
}

bool lacks_verdicts(const audit_result *result, int place) {
    family_result own = audit_sum(result, families_of_operation(place));
    return place > 0 && result->options.grading.format > FORMAT_F32 &&
           4 * own.totals.count < 3 * (own.cases - own.skipped - own.broken);
}

bool lacks_coverage(const audit_result *result, int place) {
    family_result own = audit_sum(result, families_of_operation(place));
    if (own.cases == own.skipped) {
        return own.cases > 0 && (result->options.named & families_of_operation(place)) != 0;
    }
    return (own.cases - own.skipped) * LEAST_PART < own.cases || lacks_verdicts(result, place);
}

command_outcome audit_outcome(const audit_result *result) {
    const family_result *all = &result->deciding;
    if (audit_fails_in(result, ~(family_set)0) || all->cases == all->skipped) {
        return OUTCOME_NO;
    }
    bool is_covered = all->totals.count > 0;
    for (int place = 0; place < MOST_OPERATIONS; place++) {
        is_covered &= !lacks_coverage(result, place);
    }
    return is_covered ? OUTCOME_YES : OUTCOME_UNDECIDED;
}
