#include "audit/interview.h"

#include "audit/marking.h"
#include "number/memory.h"

/* Parts of the time-out: for one value, for one request, and for a request once haste matters. */
#define VALUE_PART 0.025
#define REQUEST_PART 0.125
#define BRIEF_PART 0.025

/* A request may take this many times as long as was foreseen. */
#define SLACK 30

/* The least of several timings is taken, since other programs may delay any one. */
enum { TIMINGS = 3, PROBE_SPANS = 4 };

/* A function answers in doubles, whatever its format. */
static void round_answer(program_answer *given, number_format format) {
    for (slong i = 0; i < given->count; i++) {
        given->numbers[i] = round_double(given->numbers[i], format);
    }
    if (given->spline != NULL && format_is_narrow(format)) {
        kn_spline *rounded = NULL;
        (void)spline_read_as(&rounded, given->spline, format, &given->flaw);
        spline_free(given->spline);
        given->spline = rounded;
    }
}

kn_status interview_ask(reply *answer, interview *self, const audit_case *c, double seconds,
                        kn_error *error) {
    const audit_options *options = self->options;
    *answer = reply_for(c);
    TRY(limit_progress(&options->grading.bounds, "audit", self->done, options->plan.cases, error));
    double start = elapsed_seconds();
    TRY(self->program->answer(answer, self->program->context,
                              (question){c, &options->grading, seconds, options->timeout}, error));
    self->last = elapsed_seconds() - start;
    if (answer->kind == REPLY_ERROR && may_raise(c, options)) {
        answer->kind = REPLY_SKIP;
    }
    if (answer->kind == REPLY_VALUES) {
        printed_precision_add(&self->traits.results, &answer->printed);
        self->traits.beyond_single |= answer->beyond_single;
    }
    if (c->what != NULL && !is_breakdown(answer->kind) && self->asked_before) {
        self->slowest = fmax(self->slowest, self->last);
    }
    self->asked_before = !is_breakdown(answer->kind);
    for (slong i = 0; c->what == NULL && i < c->count * c->dimension; i++) {
        answer->values[i] = round_double(answer->values[i], options->grading.format);
    }
    round_answer(&answer->given, options->grading.format);
    return KN_OK;
}

audit_case pace_probe(slong degree, number_format format) {
    generator source = random_stream(0, (uint64_t)degree);
    case_recipe recipe = {.least_degree = degree,
                          .most_degree = degree,
                          .least_spans = PROBE_SPANS,
                          .most_spans = PROBE_SPANS};
    audit_case c = case_draw(&source, &recipe, format);
    /* Numbers of full length, which slow a program that computes with fractions. */
    double *knots = c.axis[0].knots;
    for (slong i = 0; i < case_knot_count(c.axis); i++) {
        slong span = FLINT_MIN(FLINT_MAX(i - degree, 0), PROBE_SPANS);
        bool inner = span > 0 && span < PROBE_SPANS;
        double shift = inner ? random_between(&source, -0.3, 0.3) : 0;
        knots[i] = round_double(((double)span + shift) / PROBE_SPANS, format);
    }
    c.dimension = c.count = 1;
    c.at[0] = round_double(1.0 / 3, format);
    return c;
}

/* The cost is NaN unless the program gave a value each time. */
static kn_status time_degree(reply_kind *kind, interview *self, slong p, kn_error *error) {
    audit_case c = pace_probe(p, self->options->plan.format);
    double seconds = self->options->timeout / 4 + SLACK * self->overhead;
    kn_status status = KN_OK;
    *kind = REPLY_VALUES;
    for (int i = 0; status == KN_OK && *kind == REPLY_VALUES && i < TIMINGS; i++) {
        reply answer;
        status = interview_ask(&answer, self, &c, seconds, error);
        *kind = answer.kind;
        self->costs[p] = *kind == REPLY_VALUES ? fmin(self->costs[p], self->last) : (double)NAN;
        reply_clear(&answer);
    }
    case_clear(&c);
    return status;
}

/* Costs rise with the degree, so a timing above a later one was disturbed. */
static void settle_costs(interview *self, slong last) {
    double least = NAN;
    for (slong p = last; p >= 0; p--) {
        least = fmin(least, self->costs[p]);
        self->costs[p] = least;
    }
    for (slong p = 0; p <= HIGHEST_DRAWN_DEGREE; p++) {
        double before = p > 0 ? self->costs[p - 1] : 0;
        bool known = p <= last && !isnan(self->costs[p]);
        self->costs[p] = known ? fmax(self->costs[p] - self->overhead, 0) : before;
    }
}

kn_status pace_measure(interview *self, kn_error *error) {
    for (slong p = 0; p <= HIGHEST_DRAWN_DEGREE; p++) {
        self->costs[p] = NAN;
    }
    double start = elapsed_seconds();
    slong last = 0;
    bool more = true;
    for (slong p = 1; more && p >= 0; p = next_drawn_degree(p)) {
        reply_kind kind = REPLY_VALUES;
        TRY(time_degree(&kind, self, p, error));
        last = p;
        if (kind == REPLY_VALUES && (self->overhead == 0 || self->costs[p] < self->overhead)) {
            self->overhead = self->costs[p];
        }
        /* A program whose every answer is slow cannot be timed at all the degrees. */
        bool long_enough = elapsed_seconds() - start > self->options->budget / 2;
        bool too_slow = self->costs[p] - self->overhead > VALUE_PART * self->options->timeout ||
                        (long_enough && self->costs[p] > 2 * self->overhead);
        self->highest_degree = too_slow ? p : self->highest_degree;
        more = !is_breakdown(kind) && !too_slow && !long_enough;
    }
    settle_costs(self, last);
    return KN_OK;
}

static double seconds_for_parameter(const interview *self, const audit_case *c) {
    slong degree = case_size_of(c).highest_degree;
    double cost = self->costs[FLINT_MIN(degree, HIGHEST_DRAWN_DEGREE)];
    /* A naive program sums over all the points, for each coordinate and each order. */
    double points = (double)case_point_count(c) / (double)(degree + PROBE_SPANS);
    slong orders = 1;
    for (int a = 0; a < c->axes; a++) {
        orders *= c->axis[a].derivative + 1;
    }
    slong sums = c->weights != NULL ? (c->dimension + 1) * orders : c->dimension;
    return cost * fmax(points, 1) * (double)sums;
}

slong pace_parameters(const interview *self, const audit_case *c) {
    double part_done = (double)(self->done + 1) / (double)self->options->plan.cases;
    if (case_size_of(c).highest_degree > self->highest_degree ||
        self->spent > self->options->budget) {
        return -1;
    }
    if (c->what != NULL) {
        return c->count;
    }
    /* Half of the time is there from the start, and the rest comes in as the audit goes on. */
    double saved = self->options->budget * (1 + part_done) / 2 - self->spent;
    double allowed = fmin(saved / 8, REQUEST_PART * self->options->timeout);
    double affordable = allowed / fmax(seconds_for_parameter(self, c), DBL_MIN);
    return affordable >= (double)c->count ? c->count : (slong)fmax(affordable, 1);
}

double pace_patience(const interview *self, const audit_case *c, bool brief) {
    double foreseen = c->what != NULL
                          ? self->slowest
                          : self->overhead + seconds_for_parameter(self, c) * (double)c->count;
    if (brief || self->has_hung) {
        return BRIEF_PART * self->options->timeout + SLACK * foreseen / 6;
    }
    return fmax(self->options->timeout, SLACK * foreseen);
}
