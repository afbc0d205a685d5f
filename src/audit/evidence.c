#include "audit/evidence.h"

#include "number/memory.h"

/* Among this many errors that nothing explains, one fits some cause by chance. */
enum { CHANCE = 25 };

/* Relative to the value, and in units of u M. */
#define FEW_DIGITS 1e-4
#define GROSS_ERROR 1e12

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
static bool is_better_example(const audit_failure *a, const audit_failure *b, cause_set causes) {
    if (causes == CAUSE_BIT(CAUSE_SINGLE_PRECISION) && a->origin != b->origin) {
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
enum { SORTS = 4 };

static int sort_of(const audit_failure *failure) {
    const audit_case *c = &failure->example;
    return 2 * (c->axis[0].derivative + c->axis[1].derivative > 0) +
           (harm_of(&failure->found) > HARM_LOST_DIGITS);
}

static audit_failure *class_of(evidence *self, cause_set causes, const audit_failure *one) {
    for (slong i = 0; i < self->count; i++) {
        evidence_class *own = self->classes + i;
        if (own->causes == causes && own->failure.symptom == one->symptom &&
            own->failure.apart == one->apart &&
            (is_breakdown(one->symptom) || sort_of(&own->failure) == sort_of(one))) {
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
    if (kept->count > 1 && !is_better_example(one, kept, causes)) {
        return NULL;
    }
    case_clear(&kept->example);
    kept->example = case_copy(&one->example);
    kept->origin = one->origin;
    kept->parameter = one->parameter;
    kept->found = one->found;
    return kept;
}

static audit_failure failure_in(const audit_case *c, int f, bool apart, reply_kind symptom) {
    return (audit_failure){.symptom = symptom,
                           .apart = apart,
                           .families = (family_set)1 << (unsigned)f,
                           .example = *c,
                           .origin = f,
                           .found = {.mark = GRADE_WRONG, .normwise = INFINITY}};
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
static cause most_telling(const evidence *self, bool apart, slong total) {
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
        /* And single precision spoils nearly every value, or is not the cause. */
        slong rivals = fault == CAUSE_SINGLE_PRECISION ? total : counts[CAUSE_UNEXPLAINED];
        if (counts[fault] > most && (evident || counts[fault] * CHANCE > rivals)) {
            best = fault;
            most = counts[fault];
        }
    }
    return best;
}

/* Leaves `from` empty. */
static void absorb(audit_failure *into, audit_failure *from, bool take_example) {
    slong count = into->count + from->count;
    family_set seen = into->families | from->families;
    if (take_example) {
        audit_failure_clear(into);
        *into = *from;
        *from = (audit_failure){0};
    }
    audit_failure_clear(from);
    into->count = count;
    into->families = seen;
}

/* Empties the classes that the cause explains, of one sort or with -1 of any, into one failure. Its
 * example is one that no other cause explains, if there is any. */
static audit_failure gather(evidence *self, bool apart, cause fault, int sort) {
    cause_set alone = fault == CAUSE_UNEXPLAINED ? 0 : CAUSE_BIT(fault);
    audit_failure all = {0};
    bool is_alone = false;
    for (slong i = 0; i < self->count; i++) {
        evidence_class *own = self->classes + i;
        if (!is_open(own, apart) || (own->causes & alone) != alone ||
            (sort >= 0 && sort_of(&own->failure) != sort)) {
            continue;
        }
        bool better = all.count == 0 || ((own->causes == alone) != is_alone
                                             ? !is_alone
                                             : is_better_example(&own->failure, &all, alone));
        is_alone = better ? own->causes == alone : is_alone;
        absorb(&all, &own->failure, better);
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
    if (first->fault != second->fault) {
        return (int)first->fault - (int)second->fault;
    }
    return first->symptom != second->symptom ? (int)first->symptom - (int)second->symptom
                                             : sort_of(first) - sort_of(second);
}

void evidence_settle(audit_result *result, evidence *self) {
    audit_failure *failures = allocate(self->count, sizeof *failures);
    slong count = 0;
    slong totals[2] = {0, 0};
    for (slong i = 0; i < self->count; i++) {
        audit_failure *own = &self->classes[i].failure;
        totals[own->apart] += own->count;
        if (is_breakdown(own->symptom)) {
            own->fault = breakdown_cause(own->symptom);
            failures[count++] = *own;
            *own = (audit_failure){0};
        }
    }
    for (int apart = 0; apart < 2; apart++) {
        for (cause fault = most_telling(self, apart, totals[apart]); fault != CAUSE_UNEXPLAINED;
             fault = most_telling(self, apart, totals[apart])) {
            failures[count++] = gather(self, apart, fault, -1);
        }
        for (int sort = 0; sort < SORTS; sort++) {
            audit_failure all = gather(self, apart, CAUSE_UNEXPLAINED, apart ? -1 : sort);
            if (all.count > 0) {
                failures[count++] = all;
            }
        }
    }
    qsort(failures, (size_t)count, sizeof *failures, in_order);
    result->failures = failures;
    result->failure_count = count;
    flint_free(self->classes);
    *self = (evidence){0};
}

void join_alike_failures(audit_result *result) {
    slong kept = 0;
    for (slong i = 0; i < result->failure_count; i++) {
        audit_failure *own = result->failures + i;
        audit_failure *like = result->failures;
        while (like < result->failures + kept &&
               !(like->fault == own->fault && like->symptom == own->symptom &&
                 like->apart == own->apart && sort_of(like) == sort_of(own))) {
            like++;
        }
        if (like < result->failures + kept) {
            absorb(like, own, case_point_count(&own->example) < case_point_count(&like->example));
        } else {
            result->failures[kept++] = *own;
        }
    }
    result->failure_count = kept;
    qsort(result->failures, (size_t)kept, sizeof *result->failures, in_order);
}
