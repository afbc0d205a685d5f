/* The traits of a case are small whole numbers, such as its degree or whether it has weights. Each
 * can be measured, changed and put in words. A box, which is a range for each trait, then says what
 * an adapter accepts, what triggers a fault, or what counts as everyday. */
#ifndef AUDIT_TRAITS_H
#define AUDIT_TRAITS_H

#include "audit/case.h"

/* One that implies another comes before it. */
typedef enum {
    TRAIT_OUTSIDE,
    TRAIT_OTHER_PERIOD,
    TRAIT_LEFT_END,
    TRAIT_RIGHT_END,
    TRAIT_AT_KNOT,
    TRAIT_NEAR_KNOT,
    TRAIT_UNSORTED,
    TRAIT_REPEATED,
    TRAIT_SITE_WEIGHTS,
    TRAIT_KNOTS_GIVEN,
    TRAIT_NATURAL_ENDS, /* these four follow end_kind */
    TRAIT_CLAMPED_ENDS,
    TRAIT_PERIODIC_ENDS,
    TRAIT_GIVEN_ENDS,
    TRAIT_ZERO_WEIGHT,
    TRAIT_NEGATIVE_WEIGHT,
    TRAIT_EXCESS,
    TRAIT_EMPTY_END,
    TRAIT_PAST_DEGREE,
    TRAIT_JUMP,
    TRAIT_FEW_POINTS,
    TRAIT_WEIGHT_SIZE,
    TRAIT_LARGE,
    TRAIT_SMALL,
    TRAIT_OFFSET,
    TRAIT_SPAN_RATIO,
    TRAIT_SHORT,
    TRAIT_LONG,
    TRAIT_NEGATIVE,
    TRAIT_REPEATS,
    TRAIT_MULTIPLICITY,
    TRAIT_PERIODIC,
    TRAIT_UNCLAMPED,
    TRAIT_RATIONAL,
    TRAIT_DERIVATIVE,
    TRAIT_LATER_AXIS,
    TRAIT_AXES,
    TRAIT_DIMENSION,
    TRAIT_DEGREE,
    TRAIT_SPANS,
    TRAIT_MOVED,
    TRAIT_SCALED,
    TRAIT_UNEVEN,
    TRAIT_NOT_UNIT,
    TRAIT_EVEN, /* it follows from the degree, and is never changed by itself */
    TRAIT_KINDS
} trait;

typedef enum {
    FORM_FLAG,
    FORM_COUNT,
    FORM_SCALE, /* the least n >= 0 for which some size is at most 2^n */
    FORM_FRAME  /* a flag that ordinary cases have as often as not */
} trait_form;

typedef struct {
    trait_form form;
    /* In words, with # for the number: it is at least that; at most; exactly. */
    const char *above, *below, *exactly;
    int plain;    /* what shrinking aims at */
    int everyday; /* the most that ordinary users have */
    int highest;  /* that an adapter is asked about */
    bool forks;   /* programs often have other code for higher values, so a fault may end there */
    const char *single; /* in place of "up to 1 ...s" */
} trait_type;

extern const trait_type trait_types[TRAIT_KINDS];

typedef struct {
    int of[TRAIT_KINDS];
} trait_values;

/* At one parameter; or with a negative index, at any. */
trait_values traits_of(const audit_case *c, slong index);

/* How far the values lie from the everyday ones; 0 if they are. */
int rarity_of(const trait_values *values);

/* Which flag of a parameter says that it is at this place, one of the first traits. */
static inline case_flag flag_of_place(trait place) {
    return place <= TRAIT_OTHER_PERIOD ? FLAG_OUTSIDE
                                       : (case_flag)(FLAG_LEFT_END + (place - TRAIT_LEFT_END));
}

/* Of the spans in the domain that are not empty. */
typedef struct {
    slong count;
    double shortest, widest;
} span_sizes;

span_sizes span_sizes_of(const case_axis *a);

/* Does its best; the case must then be settled. */
void trait_set(audit_case *c, trait which, int value, number_format format);

/* Its parts for one axis: they change how many knots there are, or where they lie. */
void trait_set_structure(audit_case *c, int a, trait which, int value);
void trait_set_sizes(audit_case *c, int a, trait which, int value);

enum { UNBOUNDED = 1000000 };

typedef struct {
    trait_values least, most;
} trait_box;

trait_box box_of_all(void);
trait_box box_of_everyday(void);
bool box_holds(const trait_box *box, const trait_values *values);

/* Widens the first to hold the second. */
void box_join(trait_box *box, const trait_box *other);

static inline void box_fix(trait_box *box, trait which, int value) {
    box->least.of[which] = box->most.of[which] = value;
}

/* Changes the case as little as it can, to lie in the box. False if it then cannot be sent, or
 * still lies outside. */
bool case_conform(audit_case *c, const trait_box *box, number_format format);

/* The conditions of a box, such as "from degree 4", each between the two strings, with a comma
 * between them; nothing if there is none. */
void print_box(text *out, const trait_box *box, const char *before, const char *after);

/* Adds one condition. */
kn_status box_read_condition(trait_box *box, const char *words, kn_error *error);

#endif
