#include "audit/traits.h"

#include "audit/edits.h"
#include "number/memory.h"
#include "text/suggest.h"

/* Libraries have tolerances of a fixed size, which cover all of a tiny domain. */
#define ABSOLUTELY_NEAR 0x1p-20

#define FLAG(yes, no) .form = FORM_FLAG, .above = (yes), .below = (no)
#define COUNT(noun) \
    .form = FORM_COUNT, .above = "from " noun, .below = "up to " noun, .exactly = "at " noun
#define SCALE(yes) .form = FORM_SCALE, .above = "when " yes, .below = "unless " yes
#define FRAME(yes, no) .form = FORM_FRAME, .above = (yes), .below = (no), ORDINARY
#define ORDINARY .everyday = 1, .highest = 1

/* Files of known findings hold these words, so they must stay. None has a comma. */
const trait_type trait_types[TRAIT_KINDS] = {
    [TRAIT_OUTSIDE] = {FLAG("outside the domain", "inside the domain"), ORDINARY},
    [TRAIT_OTHER_PERIOD] = {FLAG("in another period", "in the first period"), ORDINARY},
    [TRAIT_LEFT_END] = {FLAG("at the left end", "away from the left end"), ORDINARY},
    [TRAIT_RIGHT_END] = {FLAG("at the right end", "away from the right end"), ORDINARY},
    [TRAIT_AT_KNOT] = {FLAG("at an inner knot", "not at an inner knot"), ORDINARY},
    [TRAIT_NEAR_KNOT] = {FLAG("very near a knot", "not very near a knot"), .highest = 1},
    [TRAIT_UNSORTED] = {FLAG("when parameters descend", "when parameters ascend"), ORDINARY},
    [TRAIT_REPEATED] = {FLAG("when a parameter repeats", "when no parameter repeats"), ORDINARY},
    [TRAIT_SITE_WEIGHTS] = {FLAG("with site weights", "without site weights"), ORDINARY},
    [TRAIT_KNOTS_GIVEN] = {FLAG("when knots are given", "when no knots are given"), ORDINARY},
    [TRAIT_NATURAL_ENDS] = {FLAG("with natural ends", "without natural ends"), ORDINARY},
    [TRAIT_CLAMPED_ENDS] = {FLAG("with clamped ends", "without clamped ends"), ORDINARY},
    [TRAIT_PERIODIC_ENDS] = {FLAG("with periodic ends", "without periodic ends"), ORDINARY},
    [TRAIT_GIVEN_ENDS] = {FLAG("with given ends", "without given ends"), ORDINARY},
    [TRAIT_ZERO_WEIGHT] = {FLAG("with a weight of 0", "without a weight of 0")},
    [TRAIT_NEGATIVE_WEIGHT] = {FLAG("with a negative weight", "without a negative weight")},
    [TRAIT_EXCESS] = {FLAG("with excess multiplicity", "without excess multiplicity")},
    [TRAIT_EMPTY_END] = {FLAG("with an empty end span", "without an empty end span")},
    [TRAIT_PAST_DEGREE] = {FLAG("for derivatives past the degree",
                                "for no derivative past the degree"),
                           .highest = 1},
    [TRAIT_JUMP] = {FLAG("with a knot of multiplicity degree + 1",
                         "without a knot of multiplicity degree + 1"),
                    .highest = 1},
    [TRAIT_FEW_POINTS] = {FLAG("with no more points than the degree",
                               "with more points than the degree"),
                          .highest = 1},
    [TRAIT_WEIGHT_SIZE] = {SCALE("a weight or its inverse exceeds 2^#"), .everyday = 5},
    [TRAIT_LARGE] = {SCALE("a coordinate exceeds 2^#"), .everyday = 20, .highest = 333},
    [TRAIT_SMALL] = {SCALE("a coordinate is smaller than 2^-#"), .everyday = 30},
    [TRAIT_OFFSET] = {SCALE("the domain lies over 2^# lengths from 0"), .everyday = 7,
                      .highest = 41},
    [TRAIT_SPAN_RATIO] = {SCALE("spans differ by a factor over 2^#"), .everyday = 7, .highest = 44},
    [TRAIT_SHORT] = {SCALE("a span is shorter than 2^-#"), .everyday = 12, .highest = 333},
    [TRAIT_LONG] = {SCALE("the domain is longer than 2^#"), .everyday = 10, .highest = 333},
    [TRAIT_NEGATIVE] = {FLAG("when the domain begins below 0",
                             "when the domain does not begin below 0"),
                        ORDINARY},
    [TRAIT_REPEATS] = {COUNT("# repetitions"), .single = "when done once", .plain = 1,
                       .everyday = 5, .highest = 3},
    [TRAIT_MULTIPLICITY] = {COUNT("multiplicity #"), .plain = 1, .everyday = 7, .highest = 3},
    [TRAIT_PERIODIC] = {FLAG("when periodic", "when not periodic"), ORDINARY, .forks = true},
    [TRAIT_UNCLAMPED] = {FLAG("when unclamped", "when clamped"), ORDINARY},
    [TRAIT_RATIONAL] = {FLAG("when rational", "when not rational"), ORDINARY, .forks = true},
    [TRAIT_DERIVATIVE] = {COUNT("derivative #"), .everyday = 3, .highest = 7, .forks = true},
    [TRAIT_LATER_AXIS] = {FLAG("along v or w", "along u"), ORDINARY},
    [TRAIT_AXES] = {COUNT("# axes"), .single = "on curves", .plain = 1, .everyday = 3, .highest = 3,
                    .forks = true},
    [TRAIT_DIMENSION] = {COUNT("dimension #"), .plain = 1, .everyday = 3, .highest = 3,
                         .forks = true},
    [TRAIT_DEGREE] = {COUNT("degree #"), .plain = 1, .everyday = 7, .highest = 64, .forks = true},
    [TRAIT_SPANS] = {COUNT("# spans"), .single = "on a single span", .plain = 1, .everyday = 140,
                     .highest = 140, .forks = true},
    [TRAIT_MOVED] = {FRAME("when the domain does not begin at 0", "when the domain begins at 0")},
    [TRAIT_SCALED] = {FRAME("when the domain's length is not 1", "when the domain's length is 1")},
    [TRAIT_UNEVEN] = {FRAME("when the knots are not uniform", "when the knots are uniform")},
    [TRAIT_NOT_UNIT] = {FRAME("when some span's length is not 1", "when every span's length is 1")},
    [TRAIT_EVEN] = {FRAME("at even degrees", "at odd degrees")},
};

static void raise_to(trait_values *values, trait which, slong value) {
    values->of[which] = (int)FLINT_MAX(values->of[which], FLINT_MIN(value, UNBOUNDED));
}

static slong scale_of(double size) {
    int exponent = 0;
    double fraction = frexp(fmin(size, DBL_MAX), &exponent);
    return exponent - (fraction == 0.5);
}

static void measure_axis(trait_values *values, const audit_case *c, int a) {
    const case_axis *own = c->axis + a;
    span_sizes spans = span_sizes_of(own);
    double start = case_start(own);
    double length = case_end(own) - start;
    bool is_open = own->knots[0] < start || case_end(own) < own->knots[case_knot_count(own) - 1];
    bool uneven = spans.widest > spans.shortest * (1 + 0x1p-16);
    for (slong i = 1; is_open && i < case_knot_count(own); i++) {
        double width = own->knots[i] - own->knots[i - 1];
        uneven |= width > 0 && fabs(width - spans.widest) > spans.widest * 0x1p-16;
    }
    slong multiplicity = case_multiplicity(c, a);
    const slong rows[][2] = {
        {TRAIT_PAST_DEGREE, own->derivative > own->degree},
        {TRAIT_JUMP, own->degree > 0 && multiplicity > own->degree},
        {TRAIT_FEW_POINTS, case_is_fit(c) ? c->count <= own->degree
                                          : own->periodic && own->points <= 2 * own->degree},
        {TRAIT_OFFSET, scale_of(fmax(fabs(start), fabs(case_end(own))) / length)},
        {TRAIT_SPAN_RATIO, uneven ? scale_of(spans.widest / spans.shortest) : 0},
        {TRAIT_SHORT, scale_of(1 / spans.shortest)},
        {TRAIT_LONG, scale_of(length)},
        {TRAIT_NEGATIVE, start < 0},
        {TRAIT_MULTIPLICITY, multiplicity},
        {TRAIT_PERIODIC, own->periodic},
        {TRAIT_UNCLAMPED, is_open && !own->periodic},
        {TRAIT_DEGREE, own->degree},
        {TRAIT_SPANS, spans.count},
        {TRAIT_MOVED, start != 0},
        {TRAIT_SCALED, length != 1},
        {TRAIT_UNEVEN, uneven},
        {TRAIT_NOT_UNIT, uneven || spans.widest != 1}};
    for (slong i = 0; i < LENGTH_OF(rows); i++) {
        raise_to(values, (trait)rows[i][0], rows[i][1]);
    }
}

static void measure_parameters(trait_values *values, const audit_case *c, slong index) {
    for (slong i = FLINT_MAX(index, 0); i < (index < 0 ? c->count : index + 1); i++) {
        case_flags flags = case_is_fit(c) ? 0 : parameter_flags_of(c, i);
        for (trait place = 0; place <= TRAIT_NEAR_KNOT; place++) {
            values->of[place] |= (flags & FLAG_BIT(flag_of_place(place))) != 0;
        }
        for (int a = 0; !case_is_fit(c) && a < c->axes; a++) {
            const case_axis *own = c->axis + a;
            for (slong k = own->degree; k <= own->points; k++) {
                double distance = fabs(c->at[i * c->axes + a] - own->knots[k]);
                values->of[TRAIT_NEAR_KNOT] |= distance > 0 && distance < ABSOLUTELY_NEAR;
            }
        }
        for (slong j = 0; c->what != NULL && c->what->grading != AS_BASIS && j < i; j++) {
            double gap = c->at[i * c->axes + c->along] - c->at[j * c->axes + c->along];
            values->of[TRAIT_UNSORTED] |= gap < 0;
            values->of[TRAIT_REPEATED] |= gap == 0;
        }
    }
    values->of[values->of[TRAIT_PERIODIC] ? TRAIT_OUTSIDE : TRAIT_OTHER_PERIOD] = 0;
}

trait_values traits_of(const audit_case *c, slong index) {
    trait_values values = {0};
    for (int a = 0; a < c->axes; a++) {
        measure_axis(&values, c, a);
    }
    measure_parameters(&values, c, index);
    case_argument coordinates = case_coordinates(c);
    for (slong i = 0; i < coordinates.count; i++) {
        double size = fabs(coordinates.numbers[i]);
        raise_to(&values, size > 1 ? TRAIT_LARGE : TRAIT_SMALL,
                 scale_of(size > 1 || size == 0 ? size : 1 / size));
    }
    for (slong i = 0; c->weights != NULL && i < case_point_count(c); i++) {
        double size = fabs(c->weights[i]);
        raise_to(&values, TRAIT_WEIGHT_SIZE, size > 0 ? scale_of(fmax(size, 1 / size)) : 0);
    }
    case_flags flags = case_flags_of(c);
    for (int k = 0; k <= TRAIT_EMPTY_END - TRAIT_ZERO_WEIGHT; k++) {
        values.of[TRAIT_ZERO_WEIGHT + k] = (flags & FLAG_BIT(FLAG_ZERO_WEIGHT + k)) != 0;
    }
    if (case_integer(c, ARG_ENDS) != ENDS_NOT_A_KNOT) {
        values.of[TRAIT_NATURAL_ENDS + case_integer(c, ARG_ENDS) - ENDS_NATURAL] = 1;
    }
    values.of[TRAIT_SITE_WEIGHTS] = c->extra[ARG_SITE_WEIGHTS].count > 0;
    values.of[TRAIT_KNOTS_GIVEN] = c->knots_given && c->what->grading == AS_INTERPOLANT;
    values.of[TRAIT_REPEATS] =
        (int)FLINT_MAX(case_integer(c, ARG_TIMES) + case_integer(c, ARG_BY), 1);
    values.of[TRAIT_RATIONAL] = c->weights != NULL;
    values.of[TRAIT_DERIVATIVE] = (int)case_size_of(c).derivative;
    values.of[TRAIT_LATER_AXIS] = c->along > 0;
    values.of[TRAIT_EVEN] = values.of[TRAIT_DEGREE] % 2 == 0;
    values.of[TRAIT_AXES] = c->axes;
    values.of[TRAIT_DIMENSION] = (int)c->dimension;
    return values;
}

int rarity_of(const trait_values *values) {
    int rarity = values->of[TRAIT_DEGREE] == 0;
    for (trait t = 0; t < TRAIT_KINDS; t++) {
        rarity += FLINT_MAX(values->of[t] - trait_types[t].everyday, 0);
    }
    return rarity;
}

trait_box box_of_all(void) {
    trait_box box = {0};
    for (trait t = 0; t < TRAIT_KINDS; t++) {
        box.most.of[t] = UNBOUNDED;
    }
    return box;
}

trait_box box_of_everyday(void) {
    trait_box box = {.least.of[TRAIT_DEGREE] = 1};
    for (trait t = 0; t < TRAIT_KINDS; t++) {
        box.most.of[t] = trait_types[t].everyday;
    }
    return box;
}

bool box_holds(const trait_box *box, const trait_values *values) {
    for (trait t = 0; t < TRAIT_KINDS; t++) {
        if (values->of[t] < box->least.of[t] || values->of[t] > box->most.of[t]) {
            return false;
        }
    }
    return true;
}

void box_join(trait_box *box, const trait_box *other) {
    for (trait t = 0; t < TRAIT_KINDS; t++) {
        box->least.of[t] = FLINT_MIN(box->least.of[t], other->least.of[t]);
        box->most.of[t] = FLINT_MAX(box->most.of[t], other->most.of[t]);
    }
}

/* One change may undo another, so there are a few passes. Knots that are uniform but for rounding
 * are made exactly so, where they can be. */
bool case_conform(audit_case *c, const trait_box *box, number_format format) {
    enum { PASSES = 3 };
    for (int pass = 0; pass < PASSES; pass++) {
        trait_values values = traits_of(c, -1);
        audit_case edited = case_to_edit(c);
        for (trait t = 0; t < TRAIT_EVEN; t++) {
            int wanted = FLINT_MIN(FLINT_MAX(values.of[t], box->least.of[t]), box->most.of[t]);
            bool on_every_axis = c->axes > 1 && t == TRAIT_DEGREE && box->least.of[t] > 1 &&
                                 box->most.of[t] < UNBOUNDED;
            if (wanted != values.of[t] || on_every_axis ||
                (t == TRAIT_UNEVEN && box->most.of[t] == 0)) {
                trait_set(&edited, t, wanted, format);
            }
        }
        if (box->most.of[TRAIT_UNEVEN] == 0 && box->most.of[TRAIT_SCALED] == 0) {
            trait_set(&edited, TRAIT_SCALED, 0, format);
        }
        case_clear(c);
        *c = edited;
        if (!case_settle(c, format)) {
            return false;
        }
        values = traits_of(c, -1);
        if (box_holds(box, &values)) {
            return case_is_fair(c, format);
        }
    }
    return false;
}

static void print_condition(text *out, const char *words, int number) {
    size_t length = length_until(words, '#');
    text_add_bytes(out, words, length);
    if (words[length] == '#') {
        text_printf(out, "%d%s", number, words + length + 1);
    }
}

void print_box(text *out, const trait_box *box, const char *before, const char *after) {
    const char *gap = "";
    for (trait t = 0; t < TRAIT_KINDS; t++) {
        const trait_type *type = trait_types + t;
        int least = box->least.of[t];
        int most = box->most.of[t];
        bool is_single = type->single != NULL && most == 1;
        bool is_exact = type->exactly != NULL && least == most && !is_single;
        const char *const words[] = {is_exact            ? type->exactly
                                     : least > is_single ? type->above
                                                         : NULL,
                                     is_single                       ? type->single
                                     : !is_exact && most < UNBOUNDED ? type->below
                                                                     : NULL};
        for (int side = 0; side < 2; side++) {
            if (words[side] != NULL) {
                text_printf(out, "%s%s", gap, before);
                print_condition(out, words[side],
                                side > 0 ? most : least - (type->form == FORM_SCALE));
                text_add(out, after);
                gap = ", ";
            }
        }
    }
}

/* The number that stands for the #, or 0 if the pattern has none; -1 if the words are others. */
static long match(const char *words, const char *pattern) {
    size_t length = pattern != NULL ? length_until(pattern, '#') : 0;
    if (pattern == NULL || strncmp(words, pattern, length) != 0) {
        return -1;
    }
    size_t digits = strspn(words + length, "0123456789");
    if (pattern[length] == '\0') {
        return words[length] == '\0' ? 0 : -1;
    }
    bool fits =
        digits > 0 && digits < 6 && strcmp(words + length + digits, pattern + length + 1) == 0;
    return fits ? strtol(words + length, NULL, 10) : -1;
}

kn_status box_read_condition(trait_box *box, const char *words, kn_error *error) {
    const char *patterns[2 * TRAIT_KINDS];
    for (trait t = 0; t < TRAIT_KINDS; t++) {
        const trait_type *type = trait_types + t;
        int above = (int)match(words, type->above);
        int below = match(words, type->single) == 0 ? 1 : (int)match(words, type->below);
        int exactly = (int)match(words, type->exactly);
        if (above >= 0) {
            box->least.of[t] = above + (type->form != FORM_COUNT);
        } else if (below >= 0) {
            box->most.of[t] = below;
        } else if (exactly >= 0) {
            box_fix(box, t, exactly);
        }
        if (above >= 0 || below >= 0 || exactly >= 0) {
            return KN_OK;
        }
        patterns[t] = type->above;
        patterns[TRAIT_KINDS + t] = type->below;
    }
    const char *nearest = nearest_name(words, patterns, LENGTH_OF(patterns));
    error_set(error, "'%s' is no condition", excerpt_of(words, strlen(words)).text);
    if (nearest != NULL) {
        error_append(error, "; did you mean '%s'?", nearest);
    }
    return KN_INVALID;
}
