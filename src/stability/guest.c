/* The protocol has no request for a basis. But the functions alive on a span have indices that
 * differ modulo degree + 1, so the spline with a 1 at every such index is, on each span, one of
 * them. That takes as many requests as functions are alive, whatever the count of parameters. */
#include "stability/guest.h"

#include "audit/adapter.h"
#include "audit/case_request.h"
#include "number/memory.h"

enum { LONGEST_SHOWN_REQUEST = 8000 };

struct guest_line {
    guest *source;
    adapter driver;
};

guest_line *guest_line_new(guest *source) {
    if (source == NULL) {
        return NULL;
    }
    guest_line *self = allocate(1, sizeof *self);
    *self = (guest_line){source, {.arguments = source->arguments, .host = source->host}};
    return self;
}

void guest_line_free(guest_line *self) {
    if (self != NULL) {
        adapter_clear(&self->driver);
    }
    flint_free(self);
}

void guest_batch_clear(guest_batch *self) {
    for (slong i = 0; i < self->count; i++) {
        flint_free(self->answers[i].refusal);
    }
    flint_free(self->answers);
    flint_free(self->values);
    *self = (guest_batch){0};
}

void guest_batch_reset(guest_batch *self, slong count) {
    guest_batch_clear(self);
    *self = (guest_batch){.answers = allocate(count, sizeof(guest_answer)), .count = count};
}

bool may_jump_at(const kn_spline *seen, const study_plan *plan, const fmpq *at) {
    for (int a = 0; a < seen->axes; a++) {
        const axis *along = seen->axis + a;
        slong copies =
            axis_knots_below(along, at + a, true) - axis_knots_below(along, at + a, false);
        bool inner = along->periodic || !(fmpq_equal(at + a, axis_start(along)) ||
                                          fmpq_equal(at + a, axis_end(along)));
        if (inner && plan->derivative[a] <= along->degree &&
            copies > along->degree - plan->derivative[a]) {
            return true;
        }
    }
    return false;
}

/* Which of the requests for a basis holds the function of this point. */
static slong residue_of(const kn_spline *seen, slong point) {
    slong residue = 0;
    for (int a = 0; a < seen->axes; a++) {
        slong order = seen->axis[a].degree + 1;
        residue = residue * order + point / spline_stride(seen, a) % seen->axis[a].points % order;
    }
    return residue;
}

static void choose_residue(audit_case *c, const kn_spline *seen, slong residue) {
    c->dimension = 1;
    for (slong point = 0; point < spline_point_count(seen); point++) {
        c->points[point] = residue_of(seen, point) == residue;
    }
}

/* A periodic spline goes as the unclamped one that agrees with it on one period. */
static audit_case case_of(const kn_spline *seen, const study_setting *where, slong room) {
    audit_case c = {.at = allocate(room * seen->axes, sizeof(double))};
    case_take_spline(&c, seen, arith_format(&where->ar));
    for (int a = 0; a < c.axes; a++) {
        c.axis[a].periodic = false;
        c.axis[a].derivative = where->plan->derivative[a];
    }
    return c;
}

void guest_print_request(text *out, const kn_spline *seen, const study_setting *where,
                         const fmpq *at, slong point) {
    audit_case c = case_of(seen, where, 1);
    c.count = 1;
    for (int a = 0; a < c.axes; a++) {
        c.at[a] = round_binary(at + a, FORMAT_F64);
    }
    if (where->plan->basis) {
        choose_residue(&c, seen, residue_of(seen, point));
    }
    print_request(out, &c, false);
    case_clear(&c);
}

/* The requests for one batch. */
typedef struct {
    guest_line *line;
    guest_batch *batch;
    const study_setting *where;
    audit_case request;
    slong width;
    slong column; /* of the batch's values, where a reply's go */
} inquiry;

/* Processes start one at a time, lest one inherit the pipes that are being made for another. */
static kn_status send_request(reply *answer, inquiry *self, kn_error *error) {
    guest *source = self->line->source;
    adapter *driver = &self->line->driver;
    subject program;
    TRY(adapter_subject(&program, driver, error));
    if (driver->arguments[0] != NULL && !child_is_started(&driver->process)) {
        (void)pthread_mutex_lock(&source->lock);
        kn_status status = child_start(&driver->process, driver->arguments, error);
        (void)pthread_mutex_unlock(&source->lock);
        TRY(status);
    }
    const check_options rules = {.bounds = default_limits};
    return program.answer(answer, program.context,
                          (question){&self->request, &rules, source->timeout, source->timeout},
                          error);
}

/* Every thread reports the first breakdown, so that the message goes with the evidence. */
static kn_status report_breakdown(inquiry *self, const reply *answer, kn_error *error) {
    guest *source = self->line->source;
    text request = {0};
    print_request(&request, &self->request, false);
    (void)pthread_mutex_lock(&source->lock);
    if (source->evidence.length == 0) {
        error_set(&source->breakdown, "the adapter broke down (%s), so there is no result. %s",
                  reply_names[answer->kind], text_string(&answer->detail));
        text_printf(&source->evidence, "the adapter's last request: %.*s%s\n",
                    LONGEST_SHOWN_REQUEST, request.data,
                    request.length > LONGEST_SHOWN_REQUEST ? "..." : "");
        if (answer->messages.length > 0) {
            text_printf(&source->evidence, "it wrote to standard error:\n%s",
                        answer->messages.data);
        }
    }
    error_set(error, "%s", source->breakdown.message);
    (void)pthread_mutex_unlock(&source->lock);
    text_free(&request);
    return KN_INVALID;
}

static void take_values(inquiry *self, const reply *answer, const slong *places, slong count) {
    guest *source = self->line->source;
    slong dimension = self->request.dimension;
    for (slong k = 0; k < count * dimension; k++) {
        self->batch->values[places[k / dimension] * self->width + self->column + k % dimension] =
            round_double(answer->values[k], arith_format(&self->where->ar));
    }
    (void)pthread_mutex_lock(&source->lock);
    printed_precision_add(&source->printed, &answer->printed);
    (void)pthread_mutex_unlock(&source->lock);
}

static void aim(inquiry *self, const slong *places, slong count) {
    audit_case *c = &self->request;
    c->count = count;
    for (slong k = 0; k < count * c->axes; k++) {
        c->at[k] = self->batch->answers[places[k / c->axes]].at[k % c->axes];
    }
}

/* One parameter can make an adapter refuse a request, or crash. Halving finds which. */
static kn_status ask_at(inquiry *self, const slong *places, slong count, kn_error *error) {
    aim(self, places, count);
    reply answer = reply_for(&self->request);
    kn_status status = send_request(&answer, self, error);
    bool refused = answer.kind == REPLY_SKIP || answer.kind == REPLY_ERROR;
    if (status == KN_OK && count > 1 && (refused || answer.kind == REPLY_CRASH)) {
        status = ask_at(self, places, count / 2, error);
        if (status == KN_OK) {
            status = ask_at(self, places + count / 2, count - count / 2, error);
        }
        aim(self, places, count);
    } else if (status == KN_OK && refused) {
        guest_answer *own = self->batch->answers + places[0];
        own->outcome = answer.kind == REPLY_SKIP ? SAMPLE_SKIPPED : SAMPLE_FAILED;
        own->refusal = answer.kind == REPLY_ERROR ? string_copy(answer.detail.data) : NULL;
    } else if (status == KN_OK && answer.kind == REPLY_VALUES) {
        take_values(self, &answer, places, count);
    }
    if (status == KN_OK && is_breakdown(answer.kind)) {
        status = report_breakdown(self, &answer, error);
    }
    reply_clear(&answer);
    return status;
}

/* From the order of the requests to that of the evaluator's columns. */
static kn_status sort_basis(double *values, slong width, const kn_spline *seen, const double *at,
                            kn_error *error) {
    slong spans[MAX_AXES];
    fmpq *x = rationals_new(MAX_AXES);
    double *by_residue = allocate(width, sizeof(double));
    memcpy(by_residue, values, (size_t)width * sizeof(double));
    kn_status status = parameter_from_doubles(x, at, seen->axes, error);
    status = status == KN_OK ? spline_locate(spans, x, seen, &(query){0}, error) : status;
    for (slong column = 0; status == KN_OK && column < width; column++) {
        values[column] = by_residue[residue_of(seen, basis_point(seen, spans, column))];
    }
    flint_free(by_residue);
    rationals_free(x, MAX_AXES);
    return status;
}

kn_status guest_ask(guest_batch *batch, guest_line *line, const kn_spline *seen,
                    const study_setting *where, kn_error *error) {
    const query ask = plan_query(where->plan);
    inquiry self = {line, batch, where, case_of(seen, where, batch->count), query_width(seen, &ask),
                    0};
    slong *places = allocate(batch->count, sizeof(slong));
    batch->values = allocate(batch->count * self.width, sizeof(double));
    kn_status status = KN_OK;
    for (; status == KN_OK && self.column < self.width; self.column += self.request.dimension) {
        slong count = 0;
        for (slong i = 0; i < batch->count; i++) {
            places[count] = i;
            count += batch->answers[i].outcome == SAMPLE_MEASURED;
        }
        if (ask.basis) {
            choose_residue(&self.request, seen, self.column);
        }
        status = count > 0 ? ask_at(&self, places, count, error) : KN_OK;
    }
    for (slong i = 0; status == KN_OK && ask.basis && i < batch->count; i++) {
        status = sort_basis(batch->values + i * self.width, self.width, seen, batch->answers[i].at,
                            error);
    }
    flint_free(places);
    case_clear(&self.request);
    return status;
}
