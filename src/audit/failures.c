#include "audit/failures.h"

#include "number/memory.h"

/* Among this many errors that nothing explains, one fits some cause by chance. */
enum { CHANCE = 25 };

/* Relative to the value, and in units of u M. */
#define FEW_DIGITS 1e-4
#define GROSS_ERROR 1e12

static void failure_clear(audit_failure *failure) {
    case_clear(&failure->example);
    text_free(&failure->true_digits);
    text_free(&failure->detail);
    text_free(&failure->messages);
    *failure = (audit_failure){0};
}

void failures_clear(failure_list *list) {
    for (slong i = 0; i < list->count; i++) {
        failure_clear(list->at + i);
    }
    flint_free(list->at);
    *list = (failure_list){0};
}

audit_failure *failures_extend(failure_list *list) {
    list->at = reserve(list->at, &list->capacity, list->count + 1, sizeof *list->at);
    return memset(list->at + list->count++, 0, sizeof *list->at);
}

void audit_failure_describe(audit_failure *failure, const reply *answer) {
    text_add(text_reset(&failure->detail), text_string(&answer->detail));
    text_add(text_reset(&failure->messages), text_string(&answer->messages));
}

harm harm_of(const verdict *found) {
    if (found->mark < GRADE_WRONG) {
        return fabs(found->result - found->rounded) <= FEW_DIGITS * fabs(found->rounded)
                   ? HARM_LOST_DIGITS
                   : HARM_WRONG;
    }
    return found->normwise >= GROSS_ERROR ? HARM_GROSS : HARM_WRONG;
}

/* The greater harm is the better example. Of two gross errors the plainer case is; otherwise the
 * larger error, which leaves room to shrink. Single precision shows best where nothing overflows.
 */
static bool is_better_example(const audit_failure *a, const audit_failure *b) {
    if (a->ambiguous != b->ambiguous) {
        return b->ambiguous;
    }
    if ((a->causes & ANY_CAUSE) == CAUSE_BIT(CAUSE_SINGLE_PRECISION) && a->origin != b->origin) {
        return a->origin < b->origin;
    }
    if (harm_of(&a->found) != harm_of(&b->found)) {
        return harm_of(&a->found) > harm_of(&b->found);
    }
    if (harm_of(&a->found) != HARM_GROSS) {
        return a->found.normwise > b->found.normwise;
    }
    return a->origin != b->origin ? a->origin < b->origin
                                  : case_point_count(&a->example) < case_point_count(&b->example);
}

/* Errors that nothing explains may come from several faults. Lost digits are kept apart from wrong
 * results, and derivatives from values, so that each gets an example. */
static int sort_of(const audit_failure *failure) {
    if ((failure->causes & ANY_CAUSE) != 0 || failure->apart) {
        return 0;
    }
    return 2 * (case_size_of(&failure->example).derivative > 0) +
           (harm_of(&failure->found) > HARM_LOST_DIGITS);
}

/* Joins entry `last` to an earlier one that is like it, and says whether there was one. Of shrunk
 * examples the smaller is the better. */
static bool join_to_earlier(audit_failure *all, slong last, bool shrunk) {
    audit_failure *one = all + last;
    for (audit_failure *like = all; like < one; like++) {
        if (like->causes != one->causes || like->symptom != one->symptom ||
            like->apart != one->apart || sort_of(like) != sort_of(one)) {
            continue;
        }
        if (shrunk ? case_point_count(&one->example) < case_point_count(&like->example)
                   : is_better_example(one, like)) {
            audit_failure worse = *like;
            *like = *one;
            *one = worse;
        }
        like->count += one->count;
        like->families |= one->families;
        failure_clear(one);
        return true;
    }
    return false;
}

void failures_add(failure_list *list, const audit_case *c, int f, bool apart, const reply *answer,
                  const examined_failure *wrong) {
    examined_failure broken = {.found = {.mark = GRADE_WRONG, .normwise = INFINITY},
                               .causes = CAUSE_BIT(breakdown_cause(answer->kind))};
    wrong = wrong != NULL ? wrong : &broken;
    audit_failure *one = failures_extend(list);
    *one = (audit_failure){.causes = wrong->causes,
                           .fault = wrong == &broken ? breakdown_cause(answer->kind) : CAUSE_KINDS,
                           .symptom = answer->kind,
                           .apart = apart,
                           .count = 1,
                           .families = FAMILY_BIT(f),
                           .example = case_copy(c),
                           .origin = f,
                           .parameter = wrong->parameter,
                           .found = wrong->found};
    audit_failure_describe(one, answer);
    list->count -= join_to_earlier(list->at, list->count - 1, false);
}

/* The cause that explains the most failures that have none yet. */
static cause most_telling(const failure_list *list, bool apart) {
    slong counts[CAUSE_KINDS] = {0};
    slong total = 0;
    slong plain_zeros = 0; /* that nothing explains */
    cause_set told = CAUSE_BIT(CAUSE_NOT_FINITE) | CAUSE_BIT(CAUSE_PRINTED_DIGITS);
    for (const audit_failure *own = list->at; own < list->at + list->count; own++) {
        cause_set causes =
            (own->causes & ANY_CAUSE) != 0 ? own->causes : CAUSE_BIT(CAUSE_UNEXPLAINED);
        slong count = own->apart == apart ? own->count : 0;
        total += count;
        plain_zeros += (own->causes & (ANY_CAUSE | ROW_OF_ZEROS)) == ROW_OF_ZEROS ? count : 0;
        told |= count > 0 && (own->causes & TELLING_FIT) != 0 ? causes : 0;
        for (cause fault = 0; own->fault == CAUSE_KINDS && fault < CAUSE_KINDS; fault++) {
            counts[fault] += (causes & CAUSE_BIT(fault)) != 0 ? count : 0;
        }
    }
    cause best = CAUSE_UNEXPLAINED;
    slong most = 0;
    for (cause fault = 0; fault < CAUSE_UNEXPLAINED; fault++) {
        /* Single precision spoils nearly every value, or is not the cause. */
        slong rivals = fault == CAUSE_SINGLE_PRECISION    ? total
                       : fault == CAUSE_ZERO_AT_RIGHT_END ? plain_zeros * CHANCE
                       : fault == CAUSE_NOT_FINITE        ? 0
                                                          : counts[CAUSE_UNEXPLAINED];
        if (counts[fault] > most && (told & CAUSE_BIT(fault)) != 0 &&
            counts[fault] * CHANCE > rivals) {
            best = fault;
            most = counts[fault];
        }
    }
    return best;
}

void failures_elect_causes(failure_list *list) {
    for (int apart = 0; list->count > 0 && apart < 2;) {
        cause fault = most_telling(list, apart);
        cause_set alone = fault == CAUSE_UNEXPLAINED ? 0 : CAUSE_BIT(fault);
        for (audit_failure *own = list->at; own < list->at + list->count; own++) {
            if (own->fault == CAUSE_KINDS && own->apart == apart &&
                (own->causes & alone) == alone) {
                own->fault = fault;
                own->ambiguous = (own->causes & ANY_CAUSE) != alone ||
                                 (alone != 0 && (own->causes & TELLING_FIT) == 0);
                own->causes = alone;
            }
        }
        apart += fault == CAUSE_UNEXPLAINED;
    }
    failures_join(list, false);
}

static int in_order(const void *a, const void *b) {
    const audit_failure *x = a;
    const audit_failure *y = b;
    const slong keys[] = {x->apart - y->apart, y->count - x->count, (slong)x->fault - y->fault,
                          (slong)x->symptom - y->symptom, sort_of(x) - sort_of(y)};
    for (slong i = 0; i < LENGTH_OF(keys); i++) {
        if (keys[i] != 0) {
            return keys[i] < 0 ? -1 : 1;
        }
    }
    return 0;
}

void failures_join(failure_list *list, bool shrunk) {
    slong kept = 0;
    for (slong i = 0; i < list->count; i++) {
        list->at[kept] = list->at[i];
        kept += !join_to_earlier(list->at, kept, shrunk);
    }
    list->count = kept;
    if (kept > 1) {
        qsort(list->at, (size_t)kept, sizeof *list->at, in_order);
    }
}
