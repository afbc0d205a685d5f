#include "verify/audit/evidence.h"

#include "number/memory.h"

/* Among this many errors that nothing explains, one fits some cause by chance. */
enum { CHANCE = 25 };

void audit_failure_clear(audit_failure *failure) {
    case_clear(&failure->example);
    text_free(&failure->true_digits);
    text_free(&failure->detail);
    text_free(&failure->messages);
    *failure = (audit_failure){0};
}

void audit_failure_describe(audit_failure *failure, const reply *answer) {
    text_add(text_reset(&failure->detail), text_string(&answer->detail));
    text_add(text_reset(&failure->messages), text_string(&answer->messages));
}

/* The worse grade is the better example. Of two that are plainly wrong the smaller is; of two that
 * are only inaccurate, the larger error, which leaves room to shrink. */
static bool is_better_example(const audit_failure *a, const audit_failure *b) {
    if (a->found.mark != b->found.mark) {
        return a->found.mark > b->found.mark;
    }
    if (a->found.mark != GRADE_WRONG) {
        return a->found.normwise > b->found.normwise;
    }
    unsigned a_flags = (unsigned)__builtin_popcount(case_flags_of(&a->example));
    unsigned b_flags = (unsigned)__builtin_popcount(case_flags_of(&b->example));
    return a_flags != b_flags ? a_flags < b_flags : a->original_points < b->original_points;
}

static audit_failure *class_of(evidence *self, cause_set causes, const audit_failure *one) {
    for (slong i = 0; i < self->count; i++) {
        evidence_class *own = self->classes + i;
        if (own->causes == causes && own->failure.symptom == one->symptom &&
            own->failure.apart == one->apart) {
            return &own->failure;
        }
    }
    self->classes = reserve(self->classes, &self->capacity, ++self->count, sizeof(evidence_class));
    evidence_class *own = self->classes + self->count - 1;
    *own = (evidence_class){causes, {.symptom = one->symptom, .apart = one->apart}};
    return &own->failure;
}

/* Adds one failure, which borrows its case, to its class. Returns the class if it is the example.
 */
static audit_failure *add(evidence *self, cause_set causes, const audit_failure *one) {
    audit_failure *kept = class_of(self, causes, one);
    kept->count++;
    kept->families |= one->families;
    if (kept->count > 1 && !is_better_example(one, kept)) {
        return NULL;
    }
    case_clear(&kept->example);
    kept->example = case_copy(&one->example);
    kept->original_points = one->original_points;
    kept->parameter = one->parameter;
    kept->found = one->found;
    return kept;
}

static audit_failure failure_in(const audit_case *c, int f, bool apart, reply_kind symptom) {
    return (audit_failure){.symptom = symptom,
                           .apart = apart,
                           .families = (family_set)1 << (unsigned)f,
                           .example = *c,
                           .original_points = case_point_count(c),
                           .found.mark = GRADE_WRONG};
}

void evidence_add_values(evidence *self, const audit_case *c, int f, bool apart,
                         const examined_failure *failure) {
    audit_failure one = failure_in(c, f, apart, REPLY_VALUES);
    one.parameter = failure->parameter;
    one.found = failure->found;
    (void)add(self, failure->causes, &one);
}

void evidence_add_breakdown(evidence *self, const audit_case *c, int f, bool apart,
                            const reply *answer) {
    audit_failure one = failure_in(c, f, apart, answer->kind);
    audit_failure *kept = add(self, CAUSE_BIT(breakdown_cause(answer->kind)), &one);
    if (kept != NULL) {
        audit_failure_describe(kept, answer);
    }
}

static bool is_open(const evidence_class *own, bool apart) {
    return own->failure.count > 0 && own->failure.apart == apart;
}

/* The cause that explains the most failures that have none yet. */
static cause most_telling(const evidence *self, bool apart) {
    slong counts[CAUSE_KINDS] = {0};
    for (slong i = 0; i < self->count; i++) {
        const evidence_class *own = self->classes + i;
        for (cause fault = 0; is_open(own, apart) && fault < CAUSE_KINDS; fault++) {
            cause_set causes = own->causes != 0 ? own->causes : CAUSE_BIT(CAUSE_UNEXPLAINED);
            counts[fault] += (causes & CAUSE_BIT(fault)) != 0 ? own->failure.count : 0;
        }
    }
    cause best = CAUSE_UNEXPLAINED;
    slong most = 0;
    for (cause fault = 0; fault < CAUSE_UNEXPLAINED; fault++) {
        /* These two are seen in the result itself, and not by recomputing. */
        bool evident = fault == CAUSE_ZERO_AT_RIGHT_END || fault == CAUSE_NOT_FINITE;
        if (counts[fault] > most &&
            (evident || counts[fault] * CHANCE > counts[CAUSE_UNEXPLAINED])) {
            best = fault;
            most = counts[fault];
        }
    }
    return best;
}

/* Empties the classes that the cause explains into one failure. Its example is one that no other
 * cause explains, if there is any. */
static audit_failure gather(evidence *self, bool apart, cause fault) {
    cause_set alone = fault == CAUSE_UNEXPLAINED ? 0 : CAUSE_BIT(fault);
    audit_failure all = {0};
    bool is_alone = false;
    for (slong i = 0; i < self->count; i++) {
        evidence_class *own = self->classes + i;
        if (!is_open(own, apart) || (own->causes & alone) != alone) {
            continue;
        }
        slong count = all.count + own->failure.count;
        family_set seen = all.families | own->failure.families;
        if (all.count == 0 || own->causes == alone ||
            (!is_alone && is_better_example(&own->failure, &all))) {
            audit_failure_clear(&all);
            all = own->failure;
            own->failure = (audit_failure){0};
            is_alone = own->causes == alone;
        }
        audit_failure_clear(&own->failure);
        all.count = count;
        all.families = seen;
    }
    all.fault = fault;
    return all;
}

static int in_order(const void *a, const void *b) {
    const audit_failure *first = a;
    const audit_failure *second = b;
    if (first->apart != second->apart) {
        return first->apart ? 1 : -1;
    }
    if (first->count != second->count) {
        return first->count > second->count ? -1 : 1;
    }
    return first->fault != second->fault ? (int)first->fault - (int)second->fault
                                         : (int)first->symptom - (int)second->symptom;
}

void evidence_settle(audit_result *result, evidence *self) {
    audit_failure *failures = allocate(self->count, sizeof *failures);
    slong count = 0;
    for (slong i = 0; i < self->count; i++) {
        audit_failure *own = &self->classes[i].failure;
        if (is_breakdown(own->symptom)) {
            own->fault = breakdown_cause(own->symptom);
            failures[count++] = *own;
            *own = (audit_failure){0};
        }
    }
    for (int apart = 0; apart < 2; apart++) {
        for (bool more = true; more;) {
            audit_failure all = gather(self, apart, most_telling(self, apart));
            if (all.count > 0) {
                failures[count++] = all;
            }
            more = all.fault != CAUSE_UNEXPLAINED;
        }
    }
    qsort(failures, (size_t)count, sizeof *failures, in_order);
    result->failures = failures;
    result->failure_count = count;
    flint_free(self->classes);
    *self = (evidence){0};
}
