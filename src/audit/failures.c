#include "audit/failures.h"

#include "number/memory.h"

/* Among this many errors that nothing explains, one fits some cause by chance. */
enum { CHANCE = 25 };

/* From so many failures on, one is only counted if another of its family is much like it. */
enum { MOST_KEPT = 20000 };

/* Relative to the value, and in units of u M. */
#define FEW_DIGITS 1e-4
#define GROSS_ERROR 1e12

void failure_clear_texts(audit_failure *failure) {
    text_free(&failure->true_digits);
    text_free(&failure->detail);
    text_free(&failure->messages);
    text_free(&failure->got);
    text_free(&failure->expected);
}

void failure_clear(audit_failure *failure) {
    case_clear(&failure->example);
    failure_clear_texts(failure);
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

harm harm_of(const verdict *found) {
    if (found->mark < GRADE_WRONG) {
        return fabs(found->result - found->rounded) <= FEW_DIGITS * fabs(found->rounded)
                   ? HARM_LOST_DIGITS
                   : HARM_WRONG;
    }
    return found->normwise >= GROSS_ERROR ? HARM_GROSS : HARM_WRONG;
}

void failure_measure(audit_failure *failure) {
    failure->traits = traits_of(&failure->example, failure->parameter);
    failure->lost_digits = harm_of(&failure->found) == HARM_LOST_DIGITS;
    failure->trigger = box_of_all();
    for (trait t = 0; t < TRAIT_KINDS; t++) {
        const trait_type *type = trait_types + t;
        int usual =
            type->form == FORM_FLAG || type->form == FORM_COUNT ? type->plain : type->everyday;
        failure->trigger.least.of[t] = failure->traits.of[t] > usual ? failure->traits.of[t] : 0;
    }
}

static bool is_among(const audit_failure *own, const audit_failure *first) {
    return own->apart == first->apart && own->example.what == first->example.what;
}

audit_failure failure_of(const audit_case *c, const reply *answer, const marking *marks, int k) {
    audit_failure one = {
        .symptom = answer->kind, .count = 1, .example = *c, .parameter = -1, .reproduced = true};
    if (answer->kind != REPLY_VALUES) {
        one.fault = breakdown_cause(answer->kind);
        one.causes = CAUSE_BIT(one.fault);
        one.found = (verdict){.mark = GRADE_WRONG, .normwise = INFINITY};
        text_add(&one.detail, text_string(&answer->detail));
        text_add(&one.messages, text_string(&answer->messages));
        failure_measure(&one);
        return one;
    }
    one.fault = CAUSE_KINDS;
    one.causes = marks->examined[k].causes;
    one.parameter = marks->examined[k].parameter;
    one.found = marks->examined[k].found;
    failure_measure(&one);
    if (c->what != NULL) {
        text_add(&one.detail, marks->detail.message);
        const program_answer *given = &answer->given;
        if (given->spline != NULL) {
            print_spline(&one.got, given->spline, FORMAT_F64);
        } else if (given->flaw.message[0] == '\0') {
            print_numbers(&one.got, given->numbers, given->count);
        }
    }
    return one;
}

void failures_add(failure_list *list, audit_failure one, int f, bool apart) {
    one.families = FAMILY_BIT(f);
    one.apart = apart;
    for (slong i = 0; list->count >= MOST_KEPT && i < list->count; i++) {
        audit_failure *like = list->at + i;
        if (like->families == one.families && like->causes == one.causes &&
            like->symptom == one.symptom && like->lost_digits == one.lost_digits &&
            memcmp(like->traits.of, one.traits.of, TRAIT_WEIGHT_SIZE * sizeof(int)) == 0) {
            like->count++;
            failure_clear_texts(&one);
            return;
        }
    }
    one.example = case_copy(&one.example);
    *failures_extend(list) = one;
}

/* A cause is named if it explains more than one failure in CHANCE of so many. Too few digits, held
 * or printed, spoil nearly every value, or are not the cause. */
static slong rivals_of(cause fault, const operation *what, slong total, slong unexplained,
                       slong plain_zeros) {
    if (what != NULL) {
        return fault == CAUSE_SINGLE_PRECISION || fault == CAUSE_PRINTED_DIGITS ? total * CHANCE / 3
                                                                                : 0;
    }
    if (fault == CAUSE_ZERO_AT_RIGHT_END || fault == CAUSE_NOT_FINITE) {
        return fault == CAUSE_NOT_FINITE ? 0 : plain_zeros * CHANCE;
    }
    return fault == CAUSE_SINGLE_PRECISION ? total : unexplained;
}

/* The cause that explains the most failures that have none yet, among those of one operation. */
static cause most_telling(const failure_list *list, const audit_failure *first) {
    slong counts[CAUSE_KINDS] = {0};
    slong total = 0;
    slong plain_zeros = 0; /* that nothing explains */
    cause_set told = CAUSE_BIT(CAUSE_NOT_FINITE) | CAUSE_BIT(CAUSE_PRINTED_DIGITS);
    for (const audit_failure *own = list->at; own < list->at + list->count; own++) {
        cause_set causes = telling_causes(own->causes) != 0 ? telling_causes(own->causes)
                                                            : CAUSE_BIT(CAUSE_UNEXPLAINED);
        slong count = is_among(own, first) ? own->count : 0;
        total += count;
        plain_zeros +=
            (own->causes & ROW_OF_ZEROS) != 0 && telling_causes(own->causes) == 0 ? count : 0;
        told |= count > 0 && (own->causes & TELLING_FIT) != 0 ? causes : 0;
        for (cause fault = 0; own->fault == CAUSE_KINDS && fault < CAUSE_KINDS; fault++) {
            counts[fault] += (causes & CAUSE_BIT(fault)) != 0 ? count : 0;
        }
    }
    cause best = CAUSE_UNEXPLAINED;
    slong most = 0;
    for (cause fault = 0; fault < CAUSE_UNEXPLAINED; fault++) {
        slong rivals =
            rivals_of(fault, first->example.what, total, counts[CAUSE_UNEXPLAINED], plain_zeros);
        if (counts[fault] > most && (told & CAUSE_BIT(fault)) != 0 &&
            counts[fault] * CHANCE > rivals) {
            best = fault;
            most = counts[fault];
        }
    }
    return best;
}

void failures_elect_causes(failure_list *list) {
    for (slong i = 0; i < list->count;) {
        if (list->at[i].fault != CAUSE_KINDS) {
            i++;
            continue;
        }
        cause fault = most_telling(list, list->at + i);
        cause_set alone = fault == CAUSE_UNEXPLAINED ? 0 : CAUSE_BIT(fault);
        for (audit_failure *own = list->at; own < list->at + list->count; own++) {
            if (own->fault == CAUSE_KINDS && is_among(own, list->at + i) &&
                (own->causes & alone) == alone) {
                own->fault = fault;
                own->ambiguous = telling_causes(own->causes) != alone ||
                                 (alone != 0 && (own->causes & TELLING_FIT) == 0);
            }
        }
    }
}
