#include "check/operation_trial.h"

#include "number/memory.h"

/* In half precision a number is verified by erring less than so many u of the true size, and none
 * may err by more unless that is only a few u of M. */
enum { NEAR_ROUNDINGS = 16, FEW_ROUNDINGS = 4 };

/* A spline, ready to answer one query. */
typedef struct {
    const kn_spline *spline;
    query ask;
    truth *source;
    double *numbers;
} probe;

/* One of these, at an address that does not change. */
struct possession {
    void *memory;
    fmpq *rationals;
    slong rational_count;
    number_list *list;
    kn_spline **spline;
    probe ready;
};

static void possess(trial *t, struct possession thing) {
    t->possessions =
        reserve(t->possessions, &t->possession_capacity, t->possession_count + 1, sizeof thing);
    t->possessions[t->possession_count++] = thing;
}

void *trial_allocate(trial *t, slong count, size_t item_size) {
    void *memory = allocate(count, item_size);
    possess(t, (struct possession){.memory = memory});
    return memory;
}

fmpq *trial_rationals(trial *t, const fmpq *source, slong count) {
    fmpq *made = source != NULL ? rationals_copy(source, count) : rationals_new(count);
    possess(t, (struct possession){.rationals = made, .rational_count = count});
    return made;
}

number_list *trial_list(trial *t) {
    number_list *list = trial_allocate(t, 1, sizeof *list);
    possess(t, (struct possession){.list = list});
    return list;
}

kn_spline **trial_spline(trial *t) {
    kn_spline **place = trial_allocate(t, 1, sizeof(kn_spline *));
    possess(t, (struct possession){.spline = place});
    return place;
}

void trial_clear(trial *t) {
    while (t->possession_count > 0) {
        struct possession *thing = t->possessions + --t->possession_count;
        truth_free(thing->ready.source);
        spline_free(thing->spline != NULL ? *thing->spline : NULL);
        if (thing->list != NULL) {
            number_list_free(thing->list);
        }
        rationals_free(thing->rationals, thing->rational_count);
        flint_free(thing->memory);
    }
    flint_free(t->possessions);
    answer_clear(&t->truth);
}

static kn_status probe_of(probe *result, trial *t, const kn_spline *spline, const query *ask,
                          kn_error *error) {
    for (slong i = t->possession_count - 1; i >= 0; i--) {
        *result = t->possessions[i].ready;
        if (result->spline == spline && result->ask.side == ask->side &&
            result->ask.basis == ask->basis &&
            memcmp(result->ask.derivative, ask->derivative, sizeof ask->derivative) == 0) {
            return KN_OK;
        }
    }
    *result = (probe){spline, *ask, NULL,
                      trial_allocate(t, 2 * query_width(spline, ask), sizeof(double))};
    TRY(truth_new(&result->source, spline, ask, t->options.format, t->options.bounds, error));
    possess(t, (struct possession){.ready = *result});
    return KN_OK;
}

kn_status trial_read(reading *result, trial *t, const kn_spline *spline, query ask,
                     const parameter *at, bool scaled, kn_error *error) {
    probe ready;
    TRY(probe_of(&ready, t, spline, &ask, error));
    slong width = query_width(spline, &ask);
    true_value there = {0};
    kn_status status = truth_at(&there, ready.source, at, error);
    TRY(status == KN_UNDEFINED ? KN_OK : status);
    *result = (reading){ready.numbers, ready.numbers + width, {0}, 1};
    memcpy(result->spans, there.spans, sizeof there.spans);
    for (slong c = 0; c < width; c++) {
        wide scale = wide_of(INFINITY);
        TRY(status == KN_OK && scaled ? truth_scale(&scale, ready.source, SCALE_NORMWISE, c, error)
                                      : KN_OK);
        result->value[c] = status == KN_OK
                               ? there.numbers[c].rounded + true_excess(there.numbers + c)
                               : (double)NAN;
        result->allowed[c] = wide_double(wide_times(scale, t->gamma));
    }
    result->widening = status == KN_OK && scaled ? truth_widening(ready.source) : 1;
    return KN_OK;
}

parameter parameter_of(const fmpq *exact, int axes) {
    parameter at = {.exact = NULL};
    for (int a = 0; a < axes; a++) {
        if (!rational_is_double(at.value + a, exact + a)) {
            at.value[a] = nearest_double(exact + a);
            at.exact = exact;
        }
    }
    return at;
}

double largest_coordinate(const kn_spline *spline, slong c) {
    double largest = 0;
    for (slong n = 0; n < spline_point_count(spline); n++) {
        wide coordinate = wide_from_rational(spline->points + n * spline->dimension + c);
        largest = fmax(largest, fabs(wide_double(coordinate)));
    }
    return largest;
}

void trial_note(trial *t, answer_note note) {
    t->found.notes |= 1U << (unsigned)note;
}

void trial_reject(trial *t, cause fault, const char *format, ...) {
    if (t->found.detail.message[0] != '\0') {
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    text reason = {0};
    text_vprintf(&reason, format, arguments);
    va_end(arguments);
    error_set(&t->found.detail, "%s", text_string(&reason));
    text_free(&reason);
    t->found.fault = fault;
}

static void weigh_coarsely(trial *t, const measure *number, double error) {
    double u = unit_roundoff(t->options.format);
    bool near = error <= fmax(NEAR_ROUNDINGS * u, trial_tolerance(t)) * number->size;
    t->sharp += near && number->size > 0;
    t->found.unverified += !near && number->size > 0;
    t->ruined = t->ruined || (!near && error > FEW_ROUNDINGS * u * number->allowed / t->gamma);
}

void trial_weigh(trial *t, measure number) {
    t->found.count++;
    bool unbounded = !isfinite(number.allowed) && isfinite(number.got);
    if (isfinite(number.expected) && unbounded && trial_is_coarse(t)) {
        number.allowed = 0;
        weigh_coarsely(t, &number, fabs(number.got - number.expected));
        return;
    }
    if (!isfinite(number.expected) || unbounded) {
        t->found.unverified++;
        return;
    }
    double error = isfinite(number.got) ? fabs(number.got - number.expected) : (double)INFINITY;
    number.excused = fmax(number.excused, number.allowed);
    double excess = error == 0 ? 0 : isinf(error) ? error : error / number.excused;
    if (excess > 1) {
        t->parts[0] = fmin(t->parts[0], number.at[0]);
        t->parts[1] = fmax(t->parts[1], number.at[0]);
    } else if (error > number.allowed) {
        trial_note(t, NOTE_LOST_DIGITS);
        t->ruined = t->ruined || error > number.believed;
        t->found.unverified += error > number.believed;
    } else if (trial_is_coarse(t)) {
        weigh_coarsely(t, &number, error);
    } else if (number.allowed < number.size / 8) {
        t->sharp++;
    } else {
        t->found.unverified += number.size > 0 && error > CLOSE * number.size;
    }
    /* Among failures, the largest error says most. */
    bool worse = t->found.excess > 1 && excess > 1 && number.what == t->worst.what
                     ? error > fabs(t->worst.got - t->worst.expected)
                     : excess > t->found.excess;
    t->worst = worse || t->worst.what == NULL ? number : t->worst;
    t->found.excess = fmax(t->found.excess, excess);
}

void trial_tell_worst(trial *t, const measure *worst) {
    text line = {0};
    text_add(&line, worst->what);
    if (worst->coordinate >= 0) {
        text_printf(&line, ", coordinate %ld,", worst->coordinate);
    }
    for (int a = 0; a < worst->axes; a++) {
        text_printf(&line, a == 0 ? " at %.9g" : ":%.9g", worst->at[a]);
    }
    text_add(&line, " is ");
    print_binary(&line, worst->got, FORMAT_F64);
    text_add(&line, " in place of ");
    print_binary(&line, worst->expected, FORMAT_F64);
    if (isfinite(worst->got)) {
        text_printf(&line, ": off by %.3g, where %.3g is allowed",
                    fabs(worst->got - worst->expected), worst->excused);
    }
    error_append(&t->found.detail, "%s%s", t->found.detail.message[0] != '\0' ? "; " : "",
                 text_string(&line));
    text_free(&line);
}
