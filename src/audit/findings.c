#include "audit/findings.h"

#include "audit/pursue.h"
#include "number/memory.h"

/* Of one operation, so many failures are followed up. A file of known findings needs them all. */
enum { MOST_PURSUITS = 16, MOST_PURSUITS_TO_KEEP = 100 };

#define LEAST_SECONDS 0.1

/* Lost digits become wrong results where the input is rare enough, but not gross ones. */
static bool is_as_harmful(const audit_failure *entry, const audit_failure *one) {
    return !entry->lost_digits || one->lost_digits || is_specific(entry) ||
           (harm_of(&one->found) < HARM_GROSS && rarity_of(&one->traits) > 0);
}

static bool is_candidate(const audit_failure *entry, const audit_failure *one) {
    return entry->varied && !one->apart && entry->example.what == one->example.what &&
           is_as_harmful(entry, one);
}

audit_failure *finding_for(const failure_list *findings, const audit_failure *one) {
    audit_failure *other = NULL;
    audit_failure *combined = NULL;
    for (slong i = 0; i < findings->count; i++) {
        audit_failure *own = findings->at + i;
        bool is_inside = is_candidate(own, one) && box_holds(&own->trigger, &one->traits);
        bool has_cause = own->fault == one->fault || (one->causes & CAUSE_BIT(own->fault)) != 0;
        /* On rare input a cause shows in unforeseen places, and an error fits one by chance. */
        bool is_rare = is_candidate(own, one) && rarity_of(&one->traits) > 0;
        if (has_cause
                ? is_inside ||
                      (is_rare && own->known && is_specific(own) && own->fault == one->fault)
                : is_inside && is_rare && own->fault == CAUSE_UNEXPLAINED && is_specific(one)) {
            return own;
        }
        /* Where two faults meet, neither cause explains the result. */
        if (is_inside && one->fault == CAUSE_UNEXPLAINED && is_specific(own)) {
            combined = other;
            other = own;
        }
    }
    return combined;
}

/* Whether rounding or overflow decides where it shows, so that one size can make up for another. */
static bool is_blurred(const audit_failure *entry) {
    int scales = 0;
    int others = 0;
    for (trait t = 0; t < TRAIT_KINDS; t++) {
        bool is_needed = entry->trigger.least.of[t] > 0 && trait_types[t].form != FORM_FRAME;
        *(trait_types[t].form == FORM_SCALE ? &scales : &others) += is_needed;
    }
    return entry->lost_digits || (scales > 0 && scales + others > 1);
}

/* Where a fault begins on a scale differs a little from example to example. If it is blurred, an
 * example need only be of the same kind, and rare in one of the same ways. */
static bool nearly_holds(const audit_failure *entry, const audit_failure *one) {
    bool blurred = is_blurred(entry) || is_blurred(one);
    trait_box box = entry->trigger;
    int rare = 0;
    int shared = 0;
    for (trait t = 0; t < TRAIT_KINDS; t++) {
        const trait_type *type = trait_types + t;
        int *least = box.least.of + t;
        if (type->form == FORM_FLAG || !blurred) {
            *least -= type->form == FORM_SCALE ? *least / 4 : 0;
        } else if (*least > type->everyday) {
            rare++;
            shared += one->traits.of[t] > type->everyday;
            *least = 0;
        } else if (is_blurred(entry)) {
            *least = type->form == FORM_COUNT ? FLINT_MIN(*least, type->plain + 1) : 0;
            box.most.of[t] = UNBOUNDED;
        }
    }
    return box_holds(&box, &one->traits) && (rare == 0 || shared > 0);
}

static bool have_same_conditions(const trait_box *a, const trait_box *b) {
    for (trait t = 0; t < TRAIT_KINDS; t++) {
        if ((a->least.of[t] > 0) != (b->least.of[t] > 0)) {
            return false;
        }
    }
    return true;
}

static bool takes_in(const audit_failure *broad, const audit_failure *one) {
    return (is_as_harmful(broad, one) ||
            (!broad->known && have_same_conditions(&broad->trigger, &one->trigger))) &&
           nearly_holds(broad, one);
}

/* A fault of an operation often shows at some degrees and counts of spans only, by accident. So two
 * findings are one if they need the same things but for those, or need nothing else and adjoin. */
static bool differ_only_in_size(const audit_failure *a, const audit_failure *b) {
    bool has_core = false;
    for (trait t = 0; t < TRAIT_DEGREE; t++) {
        bool is_needed = a->trigger.least.of[t] > 0;
        if (t != TRAIT_REPEATS && is_needed != (b->trigger.least.of[t] > 0)) {
            return false;
        }
        has_core |= t != TRAIT_REPEATS && is_needed;
    }
    return has_core || (a->trigger.least.of[TRAIT_DEGREE] <= b->trigger.most.of[TRAIT_DEGREE] + 1 &&
                        b->trigger.least.of[TRAIT_DEGREE] <= a->trigger.most.of[TRAIT_DEGREE] + 1);
}

/* Without triggers, errors that nothing explains are told apart only roughly. */
static int sort_of(const audit_failure *one) {
    return one->fault != CAUSE_UNEXPLAINED || one->apart
               ? 0
               : 2 * (one->traits.of[TRAIT_DERIVATIVE] > 0) + !one->lost_digits;
}

static bool is_same_fault(const audit_failure *a, const audit_failure *b) {
    if (a->example.what != b->example.what || a->fault != b->fault || a->apart != b->apart) {
        return false;
    }
    if (a->known && b->known) {
        return a->lost_digits == b->lost_digits &&
               memcmp(&a->trigger, &b->trigger, sizeof a->trigger) == 0;
    }
    if (a->known || b->known) {
        return a->varied && b->varied && takes_in(a->known ? a : b, a->known ? b : a);
    }
    if (a->symptom != b->symptom || is_specific(a)) {
        return a->symptom == b->symptom;
    }
    if (a->varied != b->varied) {
        return false;
    }
    if (!a->varied) {
        return sort_of(a) == sort_of(b);
    }
    return takes_in(a, b) || takes_in(b, a) ||
           (a->example.what != NULL && a->lost_digits == b->lost_digits &&
            differ_only_in_size(a, b));
}

static int compare(const slong *keys, slong count) {
    for (slong i = 0; i < count; i++) {
        if (keys[i] != 0) {
            return keys[i] < 0 ? -1 : 1;
        }
    }
    return 0;
}

/* The best example first: a wrong result that one cause explains, on an ordinary and small input.
 * Of lost digits the most, which leaves room to shrink. */
static int by_merit(const void *a, const void *b) {
    const audit_failure *x = a;
    const audit_failure *y = b;
    double larger = y->found.normwise - x->found.normwise;
    const slong keys[] = {x->apart - y->apart,
                          x->ambiguous - y->ambiguous,
                          x->lost_digits - y->lost_digits,
                          (rarity_of(&x->traits) > 0) - (rarity_of(&y->traits) > 0),
                          (slong)harm_of(&y->found) - harm_of(&x->found),
                          x->lost_digits ? (larger > 0) - (larger < 0) : 0,
                          rarity_of(&x->traits) - rarity_of(&y->traits),
                          case_point_count(&x->example) - case_point_count(&y->example),
                          x->serial - y->serial};
    return compare(keys, LENGTH_OF(keys));
}

static int by_urgency(const void *a, const void *b) {
    const audit_failure *x = a;
    const audit_failure *y = b;
    const slong keys[] = {x->apart - y->apart,
                          x->known - y->known,
                          (rarity_of(&x->traits) > 0) - (rarity_of(&y->traits) > 0),
                          x->lost_digits - y->lost_digits,
                          y->count - x->count,
                          (slong)x->fault - y->fault,
                          x->serial - y->serial};
    return compare(keys, LENGTH_OF(keys));
}

static void sort(failure_list *list, int (*order)(const void *, const void *)) {
    for (slong i = 0; i < list->count; i++) {
        list->at[i].serial = i;
    }
    if (list->count > 1) {
        qsort(list->at, (size_t)list->count, sizeof *list->at, order);
    }
}

/* Leaves `one` empty. A known finding keeps its terms; another widens to those of both. */
static void absorb(audit_failure *entry, audit_failure *one, bool widens, bool takes_example) {
    audit_failure terms = one->known ? *one : *entry;
    if (widens && !terms.known) {
        box_join(&terms.trigger, &one->trigger);
        terms.lost_digits &= one->lost_digits;
        terms.varied |= one->varied;
    }
    if (takes_example || entry->count == 0) {
        audit_failure worse = *entry;
        *entry = *one;
        *one = worse;
    }
    entry->fault = terms.fault;
    entry->known = terms.known;
    entry->varied = terms.varied;
    entry->lost_digits = terms.lost_digits;
    entry->trigger = terms.trigger;
    entry->count += one->count;
    entry->families |= one->families;
    failure_clear(one);
}

static void join_findings(failure_list *list) {
    for (slong last = 1; last < list->count; last++) {
        for (slong i = 0; i < last; i++) {
            audit_failure *one = list->at + last;
            if (is_same_fault(list->at + i, one)) {
                absorb(list->at + i, one, true, one->count > 0 && by_merit(one, list->at + i) < 0);
                memmove(one, one + 1, (size_t)(--list->count - last) * sizeof *one);
                last = 0; /* the wider trigger may now take in others */
            }
        }
    }
}

/* Such a cause says what the answer of an operation looks like, and not what the program did. */
static bool is_symptom(const audit_failure *one) {
    cause fault = one->fault;
    return one->example.what != NULL && one->varied && one->count > 0 &&
           (fault == CAUSE_NOT_FINITE || fault >= CAUSE_MISSING_ROOT ||
            (fault >= CAUSE_MALFORMED_SPLINE && fault <= CAUSE_INPUT_UNCHANGED));
}

/* The trigger "always" explains nothing. */
static bool is_within(const trait_box *inner, const trait_box *outer) {
    trait_box all = box_of_all();
    return box_holds(outer, &inner->least) && box_holds(outer, &inner->most) &&
           memcmp(outer, &all, sizeof all) != 0;
}

/* An index that is off makes a program raise on one size of input, give too few points on another,
 * and wrong ones on a third. So one trigger explains two symptoms if they need the same things but
 * for sizes; or, where they need only sizes, if those of one include the other's. */
static bool share_a_trigger(const audit_failure *a, const audit_failure *b) {
    if (!is_symptom(a) || !is_symptom(b) || a->example.what != b->example.what ||
        a->known != b->known || a->apart != b->apart || a->lost_digits != b->lost_digits) {
        return false;
    }
    bool has_core = false;
    for (trait t = 0; t < TRAIT_DEGREE; t++) {
        bool is_size = t == TRAIT_REPEATS || t == TRAIT_MULTIPLICITY;
        bool is_needed = !is_size && a->trigger.least.of[t] > 0;
        if (is_needed != (!is_size && b->trigger.least.of[t] > 0)) {
            return false;
        }
        has_core |= is_needed;
    }
    return has_core || is_within(&a->trigger, &b->trigger) || is_within(&b->trigger, &a->trigger);
}

/* Each keeps its cause, trigger and example, so that knowing one hides no other. */
static void gather_symptoms(failure_list *list) {
    for (slong first = 0, end = 0; first < list->count; first = end) {
        list->at[first].follows = false;
        end = first + 1;
        for (slong i = end; i < list->count; i++) {
            if (share_a_trigger(list->at + first, list->at + i)) {
                audit_failure one = list->at[i];
                memmove(list->at + end + 1, list->at + end, (size_t)(i - end) * sizeof one);
                one.follows = true;
                list->at[end++] = one;
            }
        }
    }
}

void findings_settle(failure_list *findings) {
    join_findings(findings);
    sort(findings, by_urgency);
    gather_symptoms(findings);
}

/* The finding that it belongs to without being followed up, or NULL. A specific cause that shows
 * beyond its trigger widens that. */
static audit_failure *rough_finding_for(const failure_list *findings, const audit_failure *one,
                                        bool is_followed) {
    for (slong i = 0; i < findings->count; i++) {
        audit_failure *own = findings->at + i;
        if (!own->known && (!is_followed || is_specific(own)) && is_same_fault(own, one)) {
            return own;
        }
    }
    return NULL;
}

kn_status find_faults(failure_list *findings, failure_list *failures, interview *talk, bool follow,
                      kn_error *error) {
    const audit_options *options = talk->options;
    slong most = options->writes_known ? MOST_PURSUITS_TO_KEEP : MOST_PURSUITS;
    slong pursuits[MOST_OPERATIONS] = {0};
    double deadline = elapsed_seconds() + options->budget * (options->writes_known ? 4 : 1);
    failures_elect_causes(failures);
    sort(failures, by_merit);
    for (slong i = 0; i < failures->count; i++) {
        audit_failure *one = failures->at + i;
        slong *done = pursuits + operation_place(one->example.what);
        double seconds = follow ? (deadline - elapsed_seconds()) / (one->apart ? 8 : 3) : 0;
        seconds = seconds >= LEAST_SECONDS || findings->count == 0 ? seconds : 0;
        bool varies = seconds > 0 && !one->apart && *done < most;
        audit_failure *covering = finding_for(findings, one);
        audit_failure *like =
            covering != NULL ? covering : rough_finding_for(findings, one, varies);
        if (like != NULL) {
            bool is_first = like->count == 0;
            for (trait t = 0; like->varied && t < TRAIT_KINDS; t++) {
                one->trigger.least.of[t] =
                    one->traits.of[t] > trait_types[t].plain ? one->traits.of[t] : 0;
            }
            absorb(like, one, covering == NULL && !one->ambiguous, false);
            TRY(is_first ? describe_truth(like, options, error) : KN_OK);
            continue;
        }
        TRY(pursue(one, findings, talk, seconds, varies, error));
        /* A failure that a fresh process lacks has no trigger, and its like are no better. */
        *done += !varies ? 0 : one->reproduced ? 1 : most / 2;
        *failures_extend(findings) = *one;
        *one = (audit_failure){0};
        join_findings(findings);
    }
    findings_settle(findings);
    return KN_OK;
}
