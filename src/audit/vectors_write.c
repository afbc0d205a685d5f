#include "audit/vectors_write.h"

#include "audit/protocol.h"
#include "number/memory.h"
#include "number/parallel.h"
#include "number/print.h"
#include "audit/vectors.h"

enum { VECTORS_VERSION = 1, BATCH = 64 };

/* One case, as it is being written. */
typedef struct {
    const vectors_options *options;
    slong index;
    audit_case drawn;
    text out;
    kn_status status;
    kn_error error;
} vector_case;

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
    text *out = &self->out;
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
    text *out = &self->out;
    for (slong k = 0; k < c->dimension; k++) {
        text_printf(out, "%ld,%s,", self->index,
                    families[plan_family(&self->options->plan, self->index)].name);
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

static bool is_usable(kn_status status, const vector_value *value, slong dimension) {
    for (slong k = 0; status == KN_OK && k < dimension; k++) {
        if (!isfinite(value->rounded[k]) || !isfinite(value->tolerance[k])) {
            return false;
        }
    }
    return status == KN_OK;
}

static bool differ(const vector_value *a, const vector_value *b, slong dimension) {
    for (slong k = 0; k < dimension; k++) {
        if (!fmpq_equal(a->exact + k, b->exact + k)) {
            return true;
        }
    }
    return false;
}

/* Prints the values, and keeps only the parameters that have one: none at a pole, or beside it. */
static kn_status print_values(vector_case *self, vector_maker *makers[SIDE_KINDS]) {
    audit_case *c = &self->drawn;
    slong kept = 0;
    for (slong i = 0; i < c->count && kept < self->options->parameters; i++) {
        memmove(c->at + kept * c->axes, c->at + i * c->axes, (size_t)c->axes * sizeof(double));
        const vector_value *right = NULL;
        const vector_value *left = NULL;
        kn_status status = vector_at(&right, makers[SIDE_RIGHT], kept, &self->error);
        bool usable = is_usable(status, right, c->dimension);
        if (usable && (parameter_flags_of(c, kept) & FLAG_BIT(FLAG_AT_KNOT)) != 0) {
            status = vector_at(&left, makers[SIDE_LEFT], kept, &self->error);
            usable = is_usable(status, left, c->dimension);
            left = usable && differ(left, right, c->dimension) ? left : NULL;
        }
        if (status != KN_OK && status != KN_UNDEFINED) {
            return status;
        }
        if (usable && !self->options->csv) {
            print_json_entry(self, kept, right, left);
        } else if (usable) {
            print_csv_rows(self, kept, right, SIDE_RIGHT);
            if (left != NULL) {
                print_csv_rows(self, kept, left, SIDE_LEFT);
            }
        }
        kept += usable;
    }
    c->count = kept;
    return KN_OK;
}

static void wrap_values(vector_case *self, int f) {
    text values = self->out;
    self->out = (text){0};
    text_printf(&self->out, "  {\"index\": %ld, \"family\": \"%s\", \"flags\": [", self->index,
                families[f].name);
    print_flags(&self->out, case_flags_of(&self->drawn), true);
    text_add(&self->out, "],\n   ");
    print_request_members(&self->out, &self->drawn);
    text_printf(&self->out, ",\n   \"values\": [%s]}", text_string(&values));
    text_free(&values);
}

static void print_case(void *batch, slong index) {
    vector_case *self = (vector_case *)batch + index;
    const case_plan *plan = &self->options->plan;
    int f = plan_family(plan, self->index);
    if (f < 0) {
        return;
    }
    self->drawn = plan_case(plan, self->index);
    vector_maker *makers[SIDE_KINDS] = {NULL, NULL};
    for (knot_side side = 0; self->status == KN_OK && side < SIDE_KINDS; side++) {
        self->status = vector_maker_new(makers + side, &self->drawn, side, plan->format,
                                        self->options->bounds, &self->error);
    }
    self->status = self->status == KN_OK ? print_values(self, makers) : self->status;
    if (!self->options->csv) {
        wrap_values(self, f);
    }
    vector_maker_free(makers[SIDE_RIGHT]);
    vector_maker_free(makers[SIDE_LEFT]);
    case_clear(&self->drawn);
}

static void write_head(FILE *out, const vectors_options *options) {
    const case_plan *plan = &options->plan;
    if (options->csv) {
        (void)fputs(csv_header, out);
        return;
    }
    (void)fprintf(
        out,
        "{\"command\": \"vectors\", \"version\": %d, \"inputs\": \"%s\", \"seed\": \"%llu\", "
        "\"rules\": \"families %llx, parameters %ld\", "
        "\"planned\": %ld, \"shard\": %ld, \"shards\": %ld,\n \"cases\": [",
        VECTORS_VERSION, number_format_names[plan->format], (unsigned long long)plan->seed,
        (unsigned long long)plan->families, options->parameters, plan->cases, plan->shard,
        FLINT_MAX(plan->shards, 1));
}

kn_status write_vectors(FILE *out, const vectors_options *options, kn_error *error) {
    slong total = options->plan.cases;
    vector_case *batch = allocate(BATCH, sizeof *batch);
    kn_status status = KN_OK;
    const char *gap = "\n";
    slong written = 0;
    write_head(out, options);
    for (slong done = 0; status == KN_OK && done < total; done += BATCH) {
        (void)limit_progress(options->bounds, "vectors", done, total, NULL);
        slong count = FLINT_MIN(BATCH, total - done);
        for (slong i = 0; i < count; i++) {
            batch[i] = (vector_case){.options = options, .index = done + i};
        }
        for_each_index(count, options->threads, print_case, batch);
        for (vector_case *one = batch; one < batch + count; one++) {
            if (status == KN_OK && one->status != KN_OK) {
                status = FAIL(error, one->status, "case %ld: %s", one->index, one->error.message);
            }
            if (one->out.length > 0) {
                (void)fprintf(out, "%s%s", options->csv ? "" : gap, text_string(&one->out));
                gap = ",\n";
                written += one->out.length;
            }
            text_free(&one->out);
        }
        if (status == KN_OK) {
            status = limit_check(options->bounds, LIMIT_FILE_SIZE, written, "the output", error);
        }
    }
    (void)limit_progress(options->bounds, "vectors", total, total, NULL);
    (void)fputs(options->csv ? "" : "\n ]}\n", out);
    flint_free(batch);
    return status;
}

void report_family_list(report *r) {
    static const char *const columns[] = {"family", "apart", "cases"};
    report_table_begin(r, "families", columns, LENGTH_OF(columns));
    for (int f = 0; f < FAMILY_COUNT; f++) {
        report_cell(r, families[f].name);
        report_cell_flag(r, families[f].apart);
        report_cell(r, families[f].summary);
    }
    report_table_end(r);
}
