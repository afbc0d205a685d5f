#include "audit/vectors.h"

#include "audit/case_request.h"
#include "audit/marking.h"
#include "evaluate/evaluator.h"
#include "number/memory.h"
#include "number/parallel.h"
#include "number/print.h"
#include "number/wide.h"

enum { VECTORS_VERSION = 1, BATCH = 64 };

/* The limit from one side, at the parameter that was last asked for. */
typedef struct {
    judge sizes;
    evaluator *source;
    const fmpq *exact;
    double rounded[MOST_DRAWN_DIMENSION];
    double tolerance[MOST_DRAWN_DIMENSION]; /* around `rounded`, of a sound program */
} vector_value;

/* One case, as it is being written. */
typedef struct {
    const case_plan *plan;
    const limits *bounds;
    slong most_parameters;
    bool csv;
    slong index;
    audit_case drawn;
    kn_spline *spline;
    fmpq *at;
    vector_value sides[SIDE_KINDS];
    text values, out;
    kn_status status;
    kn_error error;
} vector_case;

/* KN_UNDEFINED at a pole, and wherever no tolerance would mean anything. */
static kn_status find_value(vector_case *self, slong i, knot_side side) {
    vector_value *value = self->sides + side;
    number_format format = self->plan->format;
    parameter at = case_parameter(&self->drawn, i);
    evaluation found;
    TRY(parameter_from_doubles(self->at, at.value, self->drawn.axes, &self->error));
    TRY(evaluator_at(&found, value->source, self->at, NULL, &self->error));
    TRY(judge_tolerances(value->tolerance, &value->sizes, &at, &self->error));
    value->exact = found.values;
    for (slong k = 0; k < self->drawn.dimension; k++) {
        value->rounded[k] = round_binary(value->exact + k, format);
        double half_ulp = wide_double(wide_ulp(wide_of(value->rounded[k]), format)) / 2;
        double bound = value->tolerance[k] + fmax(half_ulp, DBL_TRUE_MIN);
        value->tolerance[k] = to_digits(bound * 1.006, 3); /* upwards */
        if (!isfinite(value->rounded[k]) || !isfinite(value->tolerance[k])) {
            return KN_UNDEFINED;
        }
    }
    return KN_OK;
}

static void print_flags(text *out, case_flags flags, bool json) {
    const char *gap = "";
    for (int flag = 0; flag < FLAG_KINDS; flag++) {
        if ((flags & FLAG_BIT(flag)) != 0) {
            text_printf(out, json ? "%s\"%s\"" : "%s%s", gap, case_flag_names[flag]);
            gap = json ? ", " : " ";
        }
    }
}

static void print_doubles(text *out, const double *numbers, slong count, slong stride,
                          const char *gap) {
    for (slong i = 0; numbers != NULL && i < count; i++) {
        text_add(out, i > 0 ? gap : "");
        print_binary(out, numbers[i * stride], FORMAT_F64);
    }
}

static void print_json_value(text *out, const vector_value *value, slong dimension) {
    for (slong k = 0; k < dimension; k++) {
        text_add(out, k > 0 ? "\", \"" : "\"exact\": [\"");
        print_rational(out, value->exact + k);
    }
    text_add(out, "\"], \"rounded\": [");
    print_doubles(out, value->rounded, dimension, 1, ", ");
    text_add(out, "], \"tolerance\": [");
    print_doubles(out, value->tolerance, dimension, 1, ", ");
    text_add(out, "]");
}

/* `left` is NULL unless the limit from the left is another value. */
static void print_json_entry(vector_case *self, slong i, const vector_value *right,
                             const vector_value *left) {
    text *out = &self->values;
    text_add(out, i > 0 ? ",\n    {\"flags\": [" : "\n    {\"flags\": [");
    print_flags(out, parameter_flags_of(&self->drawn, i), true);
    text_add(out, "], ");
    print_json_value(out, right, self->drawn.dimension);
    if (left != NULL) {
        text_add(out, ", \"left\": {");
        print_json_value(out, left, self->drawn.dimension);
        text_add(out, "}");
    }
    text_add(out, "}");
}

static const char csv_header[] =
    "case,family,flags,degree,knots,coefficients,weights,derivative,at,coordinate,side,rounded,"
    "tolerance,exact\n";

static void print_csv_rows(vector_case *self, slong i, const vector_value *value, knot_side side) {
    const audit_case *c = &self->drawn;
    text *out = &self->values;
    for (slong k = 0; k < c->dimension; k++) {
        text_printf(out, "%ld,%s,", self->index,
                    families[plan_family(self->plan, self->index)].name);
        print_flags(out, case_flags_of(c) | parameter_flags_of(c, i), false);
        text_printf(out, ",%ld,", c->axis[0].degree);
        print_doubles(out, c->axis[0].knots, case_knot_count(c->axis), 1, " ");
        text_add(out, ",");
        print_doubles(out, c->points + k, case_point_count(c), c->dimension, " ");
        text_add(out, ",");
        print_doubles(out, c->weights, case_point_count(c), 1, " ");
        text_printf(out, ",%ld,", c->axis[0].derivative);
        print_doubles(out, c->at + i, 1, 1, "");
        text_printf(out, ",%ld,%s,", k, side_names[side]);
        print_doubles(out, (const double[]){value->rounded[k], value->tolerance[k]}, 2, 1, ",");
        text_add(out, ",");
        print_rational(out, value->exact + k);
        text_add(out, "\n");
    }
}

static bool differ(const vector_value *a, const vector_value *b, slong dimension) {
    for (slong k = 0; k < dimension; k++) {
        if (!fmpq_equal(a->exact + k, b->exact + k)) {
            return true;
        }
    }
    return false;
}

static kn_status print_value(vector_case *self, slong i) {
    const vector_value *right = self->sides + SIDE_RIGHT;
    const vector_value *left = self->sides + SIDE_LEFT;
    bool at_knot = (parameter_flags_of(&self->drawn, i) & FLAG_BIT(FLAG_AT_KNOT)) != 0;
    TRY(find_value(self, i, SIDE_RIGHT));
    TRY(at_knot ? find_value(self, i, SIDE_LEFT) : KN_OK);
    bool jumps = at_knot && differ(left, right, self->drawn.dimension);
    for (int side = 0; self->csv && side <= jumps; side++) {
        print_csv_rows(self, i, self->sides + side, (knot_side)side);
    }
    if (!self->csv) {
        print_json_entry(self, i, right, jumps ? left : NULL);
    }
    return KN_OK;
}

/* Keeps only the parameters that have a value. */
static kn_status print_values(vector_case *self) {
    audit_case *c = &self->drawn;
    TRY(case_spline(&self->spline, c, &self->error));
    for (knot_side side = 0; side < SIDE_KINDS; side++) {
        vector_value *own = self->sides + side;
        query ask = case_query(c, side);
        TRY(judge_init(&own->sizes, self->spline, &ask, self->plan->format, self->bounds,
                       &self->error));
        TRY(evaluator_new(&own->source, self->spline, &ask, NULL, NULL, self->bounds,
                          &self->error));
    }
    for (slong i = 0; i < FLINT_MIN(c->count, self->most_parameters);) {
        kn_status status = print_value(self, i);
        TRY(status == KN_UNDEFINED ? KN_OK : status);
        case_drop_parameters(c, i, status != KN_OK);
        i += status == KN_OK;
    }
    c->count = FLINT_MIN(c->count, self->most_parameters);
    return KN_OK;
}

/* Exactly, or to 30 digits where that cannot be; and rounded. */
static kn_status print_answer(vector_case *self, operation_answer *answer, output_buffer *exact) {
    TRY(output_open(exact, &self->error));
    TRY(case_answer(answer, &self->drawn, self->drawn.what, (rounding){0}, &self->error));
    json_writer w = {.out = exact->stream, .depth = 1, .one_line_depth = 1};
    json_put_answer(&w, "exact", answer, &(spline_style){.strings = true});
    TRY(output_settle(exact, &self->error));
    answer_clear(answer);
    TRY(case_answer(answer, &self->drawn, self->drawn.what,
                    (rounding){.format = self->plan->format}, &self->error));
    text_printf(&self->values, "%s, \"rounded\": ", exact->bytes);
    print_true_answer(&self->values, answer, self->plan->format);
    return KN_OK;
}

static void print_case(void *batch, slong index) {
    vector_case *self = (vector_case *)batch + index;
    int f = plan_family(self->plan, self->index);
    if (f < 0) {
        return;
    }
    self->drawn = plan_case(self->plan, self->index);
    self->status = require_drawn(&self->drawn, f, &self->error);
    if (self->status != KN_OK) {
        return;
    }
    self->at = rationals_new(MAX_AXES);
    operation_answer answer = {0};
    output_buffer exact = {0};
    self->status = f < FAMILY_COUNT ? print_values(self) : print_answer(self, &answer, &exact);
    answer_clear(&answer);
    output_free(&exact);
    if (self->csv) {
        text_add(&self->out, text_string(&self->values));
    } else {
        text_printf(&self->out, "\n  {\"index\": %ld, \"family\": \"%s\", \"flags\": [",
                    self->index, family_name(f));
        print_flags(&self->out, case_flags_of(&self->drawn), true);
        text_add(&self->out, "],\n   ");
        print_request_members(&self->out, &self->drawn, false);
        text_printf(&self->out,
                    f < FAMILY_COUNT ? ",\n   \"values\": [%s]}" : ",\n   \"expected\": {%s}}",
                    text_string(&self->values));
    }
    for (knot_side side = 0; side < SIDE_KINDS; side++) {
        evaluator_free(self->sides[side].source);
        judge_clear(&self->sides[side].sizes);
    }
    spline_free(self->spline);
    rationals_free(self->at, MAX_AXES);
    text_free(&self->values);
    case_clear(&self->drawn);
}

static kn_status write_cases(const invocation *call, vector_case *batch, const vector_case *model,
                             kn_error *error) {
    slong total = model->plan->cases;
    slong written = 0;
    for (slong done = 0; done < total; done += BATCH) {
        TRY(limit_progress(model->bounds, "vectors", done, total, error));
        slong count = FLINT_MIN(BATCH, total - done);
        for (slong i = 0; i < count; i++) {
            text_free(&batch[i].out);
            batch[i] = *model;
            batch[i].index = done + i;
        }
        for_each_index(count, call->settings.threads, print_case, batch);
        for (const vector_case *one = batch; one < batch + count; one++) {
            if (one->status != KN_OK) {
                return FAIL(error, one->status, "case %ld: %s", one->index, one->error.message);
            }
            bool follows = !model->csv && written > 0 && one->out.length > 0;
            (void)fprintf(call->out, "%s%s", follows ? "," : "", text_string(&one->out));
            written += one->out.length;
        }
        TRY(limit_check(model->bounds, LIMIT_FILE_SIZE, written, "the output", error));
        TRY(call_spill(call, error));
    }
    (void)fputs(model->csv ? "" : "\n ]}\n", call->out);
    return limit_progress(model->bounds, "vectors", total, total, error);
}

kn_status write_vectors(const invocation *call, const case_plan *plan, slong most_parameters,
                        kn_error *error) {
    vector_case model = {.plan = plan,
                         .bounds = &call->settings.bounds,
                         .most_parameters = most_parameters,
                         .csv = call->settings.format == OUTPUT_CSV};
    if (model.csv) {
        (void)fputs(csv_header, call->out);
    } else {
        text rules = {0};
        print_plan_rules(&rules, plan);
        (void)fprintf(
            call->out,
            "{\"command\": \"vectors\", \"version\": %d, \"inputs\": \"%s\", \"seed\": \"%llu\", "
            "\"rules\": \"%s, parameters %ld\", "
            "\"planned\": %ld, \"shard\": %ld, \"shards\": %ld,\n \"cases\": [",
            VECTORS_VERSION, number_format_names[plan->format], (unsigned long long)plan->seed,
            text_string(&rules), most_parameters, plan->cases, plan->shard,
            FLINT_MAX(plan->shards, 1));
        text_free(&rules);
    }
    vector_case *batch = allocate(BATCH, sizeof *batch);
    kn_status status = write_cases(call, batch, &model, error);
    for (slong i = 0; i < BATCH; i++) {
        text_free(&batch[i].out);
    }
    flint_free(batch);
    return status;
}
