#include "audit/coverage.h"

#include "audit/edits.h"
#include "audit/explore.h"
#include "number/memory.h"

/* Each costs a restart, so after so many the rest counts as accepted. */
enum { MOST_BREAKDOWNS = 6 };

typedef struct {
    interview *talk;
    int breakdowns;
    kn_status status;
    kn_error *error;
} lesson;

static bool is_taken(void *context, const audit_case *c) {
    lesson *self = context;
    if (self->status != KN_OK || self->breakdowns >= MOST_BREAKDOWNS) {
        return true;
    }
    reply answer;
    double seconds = pace_patience(self->talk, c, false) / 4;
    self->status = interview_ask(&answer, self->talk, c, seconds, self->error);
    reply_kind kind = answer.kind;
    self->breakdowns += is_timeout(kind) ? MOST_BREAKDOWNS : is_breakdown(kind);
    reply_clear(&answer);
    return kind != REPLY_SKIP;
}

/* The plain requests that narrow libraries take, the likeliest first. False past the last. */
static bool plain_box(trait_box *box, slong index, const operation *what) {
    static const int degrees[] = {3, 2, 1};
    *box = box_of_everyday();
    for (trait t = 0; t <= TRAIT_MULTIPLICITY; t++) {
        box->most.of[t] = trait_types[t].form == FORM_SCALE ? UNBOUNDED : trait_types[t].plain;
    }
    box_fix(box, TRAIT_DIMENSION, 1 + (int)take_digit(&index, 3));
    /* Clamped and uneven; one span; uniform on [0, 1] or in whole steps, clamped or not. */
    slong knots = take_digit(&index, 6);
    box_fix(box, TRAIT_SPANS, knots == 1 ? 1 : 4);
    box_fix(box, TRAIT_UNEVEN, knots == 0);
    box_fix(box, TRAIT_UNCLAMPED, knots >= 4);
    box_fix(box, knots == 3 || knots == 5 ? TRAIT_NOT_UNIT : TRAIT_SCALED, 0);
    if (what != NULL && what->undoes != NULL) { /* what is to be removed is a knot */
        box->least.of[TRAIT_UNEVEN] = 0;
        box->most.of[TRAIT_UNEVEN] = box->most.of[TRAIT_AT_KNOT] = 1;
    }
    box_fix(box, TRAIT_MOVED, 0);
    box_fix(box, TRAIT_DEGREE, degrees[take_digit(&index, LENGTH_OF(degrees))]);
    box_fix(box, TRAIT_RATIONAL, 0);
    box_fix(box, TRAIT_DERIVATIVE, what != NULL && what->grading == AS_DERIVATIVE);
    if (what != NULL && what->grading == AS_INTERPOLANT) {
        if (index > 0 && index <= 1 + ENDS_GIVEN) {
            box_fix(box, (trait)(TRAIT_KNOTS_GIVEN + index - 1), 1);
        }
        return index <= 1 + ENDS_GIVEN;
    }
    if (index > 0) {
        box_fix(box, index == 1 ? TRAIT_RATIONAL : TRAIT_DERIVATIVE, 1);
    }
    return index < 2 + (what == NULL);
}

/* Not every draw can be brought into the box, as when sites are too few. */
static bool draw_plain(audit_case *c, const trait_box *box, const operation *what,
                       number_format format) {
    for (uint64_t stream = 0; stream < 4; stream++) {
        generator source = random_stream(0, stream);
        *c = what == NULL
                 ? pace_probe(3, format)
                 : draw_operation(&source, what, PLAIN_ROUND, &(case_plan){.format = format});
        if (c->axes > 0 && case_conform(c, box, format)) {
            return true;
        }
        case_clear(c);
    }
    return false;
}

kn_status acceptance_learn(acceptance *self, interview *talk, const operation *what,
                           kn_error *error) {
    lesson asking = {.talk = talk, .error = error};
    audit_case plain = {0};
    trait_box box;
    *self = (acceptance){.learnt = true, .box = box_of_all()};
    for (slong index = 0; !self->answers && plain_box(&box, index, what); index++) {
        case_clear(&plain);
        self->answers =
            draw_plain(&plain, &box, what, talk->options->plan.format) && is_taken(&asking, &plain);
    }
    if (self->answers) {
        self->plain = traits_of(&plain, -1);
        exploration around = {&plain, self->plain, talk, is_taken, &asking, self->box};
        /* From the general to the special, so that a refusal is put down to the widest reason. */
        for (int t = TRAIT_EVEN - 1; t >= 0; t--) {
            trait_form form = trait_types[t].form;
            explore(&around, (trait)t, highest_of(&around, (trait)t));
            if (form == FORM_FLAG || form == FORM_COUNT) {
                explore(&around, (trait)t, t == TRAIT_DEGREE ? 0 : trait_types[t].plain);
            }
        }
        self->box = around.box;
    }
    case_clear(&plain);
    return asking.status;
}

trait_box acceptance_box(const acceptance *self, int attempt, generator *source) {
    trait_box box = self->box;
    for (trait t = TRAIT_UNSORTED; t < TRAIT_EVEN; t++) {
        if (one_in(source, WORD(1) << attempt)) {
            continue;
        }
        if (trait_types[t].form == FORM_SCALE) {
            box.most.of[t] = FLINT_MIN(box.most.of[t], trait_types[t].everyday);
        } else if (trait_types[t].form == FORM_FRAME && self->plain.of[t] > 0) {
            continue;
        } else {
            box_fix(&box, t, self->plain.of[t]);
        }
    }
    return box;
}

/* Where the domain cannot be tiny, one of its spans may still be. */
static void keep_a_short_span(audit_case *c, int shortness, const trait_box *allowed,
                              number_format format) {
    trait_box box = *allowed;
    box.least.of[TRAIT_SPAN_RATIO] = FLINT_MIN(shortness, 4 - ilogb(unit_roundoff(format)));
    audit_case other = case_copy(c);
    if (shortness > trait_types[TRAIT_SHORT].everyday &&
        traits_of(c, -1).of[TRAIT_SHORT] + 8 < shortness && case_conform(&other, &box, format)) {
        audit_case plainer = *c;
        *c = other;
        other = plainer;
    }
    case_clear(&other);
}

bool case_narrow(audit_case *c, const trait_box *box, const case_plan *plan, generator *source) {
    trait_box allowed = plan_box(plan);
    trait_values values = traits_of(c, -1);
    slong before = case_point_count(c) * c->dimension;
    if (box_holds(box, &values) && box->most.of[TRAIT_UNEVEN] > 0) {
        return false;
    }
    allowed.most.of[TRAIT_AXES] = FLINT_MAX(allowed.most.of[TRAIT_AXES], c->axes);
    for (trait t = 0; t < TRAIT_KINDS; t++) {
        allowed.least.of[t] = FLINT_MAX(allowed.least.of[t], box->least.of[t]);
        allowed.most.of[t] = FLINT_MIN(allowed.most.of[t], box->most.of[t]);
    }
    if (!case_conform(c, &allowed, plan->format)) {
        return false;
    }
    keep_a_short_span(c, values.of[TRAIT_SHORT], &allowed, plan->format);
    audit_case edited = case_to_edit(c);
    if (case_point_count(c) * c->dimension > before) {
        case_scramble(&edited, source);
    }
    if (c->what == NULL) {
        flint_free(edited.at);
        draw_parameters(&edited, source, PLACE_ALL | (c->outside ? PLACE_OUTSIDE : 0),
                        plan->format);
    }
    case_clear(c);
    *c = edited;
    return case_settle(c, plan->format) && case_conform(c, &allowed, plan->format) &&
           (case_flags_of(c) & DISPUTED_FLAGS) == 0;
}
