#include "command/settings.h"

#include "number/memory.h"
#include "number/parse.h"
#include "tchebycheff/tchebycheff.h"

/* Far above every limit, and low enough that sums and small multiples do not overflow. */
#define LARGEST_COUNT (WORD_MAX / 64)

static kn_status parse_count(slong *count, const char *value, slong least, kn_error *error) {
    return parse_integer(count, value, strlen(value), least, LARGEST_COUNT, error);
}

kn_status parse_scheme(const scheme **method, const char *value, kn_error *error) {
    const char **names = allocate(scheme_count, sizeof(char *));
    for (slong i = 0; i < scheme_count; i++) {
        names[i] = schemes[i].name;
    }
    int choice = 0;
    kn_status status = parse_choice(&choice, value, names, scheme_count, error);
    *method = schemes + choice;
    flint_free(names);
    return status;
}

kn_status parse_arith(arith *ar, const char *value, kn_error *error) {
    static const char *const names[] = {"exact", "f64",       "f32",      "f16",
                                        "bf16",  "mpfr:BITS", "ball:BITS"};
    for (arith_kind kind = ARITH_MPFR; kind <= ARITH_BALL; kind++) {
        size_t prefix = strcspn(names[kind], ":") + 1;
        if (strncmp(value, names[kind], prefix) == 0) {
            *ar = (arith){.kind = kind};
            TRY_AT(parse_count(&ar->bits, value + prefix, 2, error), error, "the count of bits");
            return KN_OK;
        }
    }
    int choice = 0;
    kn_status status = parse_choice(&choice, value, names, LENGTH_OF(names), error);
    *ar = (arith){.kind = (arith_kind)choice};
    return status;
}

static kn_status set_arith(settings *self, const char *value, kn_error *error) {
    self->arith_given = true;
    return parse_arith(&self->ar, value, error);
}

static kn_status set_round(settings *self, const char *value, kn_error *error) {
    self->round = (rounding){0};
    for (number_format format = FORMAT_F64; format < FORMAT_KINDS; format++) {
        if (strcmp(value, number_format_names[format]) == 0) {
            self->round.format = format;
            return KN_OK;
        }
    }
    kn_status status = parse_count(&self->round.digits, value, 1, error);
    if (status != KN_OK) {
        error_append(error, "; give f64, f32, f16, bf16 or a count of significant digits");
    }
    return status;
}

static kn_status set_inputs(settings *self, const char *value, kn_error *error) {
    int choice = 0;
    kn_status status = parse_choice(&choice, value, number_format_names, FORMAT_KINDS, error);
    self->inputs = (number_format)choice;
    self->inputs_given = true;
    return status;
}

static kn_status set_scheme(settings *self, const char *value, kn_error *error) {
    return parse_scheme(&self->method, value, error);
}

static kn_status set_derivative(settings *self, const char *value, kn_error *error) {
    memset(self->ask.derivative, 0, sizeof self->ask.derivative);
    for (int a = 0; a < MAX_AXES; a++) {
        size_t length = strcspn(value, ":");
        TRY(parse_integer(self->ask.derivative + a, value, length, 0, LARGEST_COUNT, error));
        self->derivative_orders = a + 1;
        if (value[length] == '\0') {
            return KN_OK;
        }
        value += length + 1;
    }
    return FAIL(error, KN_INVALID, "give at most %d orders, as K:L:M", MAX_AXES);
}

static kn_status set_side(settings *self, const char *value, kn_error *error) {
    int choice = 0;
    kn_status status = parse_choice(&choice, value, side_names, SIDE_KINDS, error);
    self->ask.side = (knot_side)choice;
    self->side_given = true;
    return status;
}

static kn_status set_outside(settings *self, const char *value, kn_error *error) {
    int choice = 0;
    kn_status status = parse_choice(&choice, value, outside_names, OUTSIDE_KINDS, error);
    self->ask.outside = (outside_rule)choice;
    return status;
}

static kn_status set_require(settings *self, const char *value, kn_error *error) {
    int choice = 0;
    kn_status status = parse_choice(&choice, value, grade_names, GRADE_KINDS, error);
    self->mark.lowest = (grade)choice;
    return status;
}

static kn_status set_max_ulp(settings *self, const char *value, kn_error *error) {
    fmpq_t most;
    fmpq_init(most);
    kn_status status = parse_number(most, value, strlen(value), NULL, error);
    if (status == KN_OK && fmpq_sgn(most) < 0) {
        status = FAIL(error, KN_INVALID, "a limit in ulps cannot be negative");
    }
    self->mark.by_ulps = true;
    self->mark.max_ulp = status == KN_OK ? round_binary(most, FORMAT_F64) : 0;
    fmpq_clear(most);
    return status;
}

static kn_status set_limit(settings *self, const char *value, kn_error *error) {
    size_t length = strcspn(value, "=");
    int kind = 0;
    TRY(parse_choice(&kind, excerpt_of(value, length).text, limit_names, LIMIT_KINDS, error));
    if (value[length] != '=') {
        return FAIL(error, KN_INVALID, "write it as %s=N", limit_names[kind]);
    }
    return parse_count(self->bounds.most + kind, value + length + 1, 1, error);
}

static kn_status set_id(settings *self, const char *value, kn_error *error) {
    (void)error;
    flint_free(self->id);
    self->id = string_copy(value);
    return KN_OK;
}

static kn_status set_homogeneous(settings *self, const char *value, kn_error *error) {
    (void)value;
    (void)error;
    self->homogeneous = true;
    return KN_OK;
}

static kn_status set_decimal(settings *self, const char *value, kn_error *error) {
    int choice = 0;
    kn_status status =
        parse_choice(&choice, value, (const char *const[]){"point", "comma"}, 2, error);
    self->decimal_mark = ".,"[choice];
    return status;
}

static kn_status set_columns(settings *self, const char *value, kn_error *error) {
    if (*value == '\0') {
        return FAIL(error, KN_INVALID, "give names, or numbers from 1, such as x,y or 2,3");
    }
    flint_free(self->columns);
    self->columns = string_copy(value);
    return KN_OK;
}

static kn_status parse_yes_or_no(yes_or_no *said, const char *value, kn_error *error) {
    int choice = 0;
    TRY(parse_choice(&choice, value, (const char *const[]){"yes", "no"}, 2, error));
    *said = choice == 0 ? SAID_YES : SAID_NO;
    return KN_OK;
}

static kn_status set_header(settings *self, const char *value, kn_error *error) {
    return parse_yes_or_no(&self->header, value, error);
}

static kn_status set_index(settings *self, const char *value, kn_error *error) {
    return parse_yes_or_no(&self->index, value, error);
}

static kn_status set_format(settings *self, const char *value, kn_error *error) {
    int choice = 0;
    kn_status status = parse_choice(&choice, value, output_format_names, OUTPUT_KINDS, error);
    self->format = (output_format)choice;
    return status;
}

static kn_status set_seed(settings *self, const char *value, kn_error *error) {
    slong seed = 0;
    kn_status status = parse_integer(&seed, value, strlen(value), 0, WORD_MAX, error);
    self->seed = (uint64_t)seed;
    return status;
}

static kn_status set_cases(settings *self, const char *value, kn_error *error) {
    return parse_count(&self->cases, value, 1, error);
}

static kn_status set_threads(settings *self, const char *value, kn_error *error) {
    return parse_integer(&self->threads, value, strlen(value), 1, 1024, error);
}

static kn_status set_shard(settings *self, const char *value, kn_error *error) {
    size_t length = strcspn(value, "/");
    if (value[length] != '/') {
        return FAIL(error, KN_INVALID, "write it as K/N, with K from 0 to N - 1");
    }
    const char *shards = value + length + 1;
    TRY(parse_integer(&self->shards, shards, strlen(shards), 1, INT32_MAX, error));
    return parse_integer(&self->shard, value, length, 0, self->shards - 1, error);
}

const setting shared_settings[] = {
    {"arith", "exact|f64|f32|f16|bf16|mpfr:BITS|ball:BITS", "the arithmetic to compute in",
     set_arith, NULL},
    {"round", "f64|f32|f16|bf16|DIGITS", "print true values, correctly rounded", set_round, NULL},
    {"inputs", "written|f64|f32|f16|bf16",
     "take input numbers as written, or rounded to that format", set_inputs, NULL},
    {"scheme", "NAME", "the recurrence to run; `knotary help schemes` lists them", set_scheme,
     NULL},
    {"derivative", "K", "the order of the derivative; K:L on a surface, K:L:M on a volume",
     set_derivative, NULL},
    {"side", "right|left", "the limit to take at a knot (default: right)", set_side, NULL},
    {"outside", "error|extend|sum",
     "outside the domain: refuse (default), extend the end piece, or sum the basis functions",
     set_outside, NULL},
    {"require", "rounded|componentwise|normwise|inaccurate",
     "the lowest grade that passes (default: normwise)", set_require, NULL},
    {"max-ulp", "N", "pass errors of at most N ulps, in place of a grade", set_max_ulp, NULL},
    {"seed", "N", "the seed of the random cases (default: 1)", set_seed, NULL},
    {"cases", "N", "how many cases to draw", set_cases, NULL},
    {"threads", "N", "how many threads to use; results do not depend on it", set_threads, NULL},
    {"shard", "K/N", "do part K of N, counting from 0", set_shard, NULL},
    {"id", "ID", "which spline of a file that holds several; `knotary info` lists them", set_id,
     NULL},
    {"homogeneous", NULL, "the file's points are multiplied by a weight, their last coordinate",
     set_homogeneous, NULL},
    {"decimal", "point|comma", "the decimal mark of a table that leaves it in doubt", set_decimal,
     NULL},
    {"columns", "A,B,...", "the columns of a table to read, in order, by name or by number from 1",
     set_columns, "decimal"},
    {"header", "yes|no", "whether a table's first row names its columns, if that is in doubt",
     set_header, "decimal"},
    {"index", "yes|no", "whether a table's first column only labels its rows, if that is in doubt",
     set_index, "decimal"},
    {"format", "text|csv|json|latex", "the form of the output (default: text)", set_format, NULL},
    {"limit", "NAME=N", "change a limit; `knotary help limits` lists them", set_limit, NULL},
};

const slong shared_setting_count = LENGTH_OF(shared_settings);

const setting *setting_named(const char *name) {
    for (slong i = 0; i < shared_setting_count; i++) {
        if (strcmp(shared_settings[i].name, name) == 0) {
            return shared_settings + i;
        }
    }
    return NULL;
}

settings settings_default(void) {
    return (settings){.mark = {.lowest = GRADE_NORMWISE}, .bounds = default_limits, .seed = 1};
}

void settings_clear(settings *self) {
    flint_free(self->id);
    flint_free(self->columns);
    self->id = self->columns = NULL;
}

kn_status settings_set(settings *self, const char *name, const char *value, kn_error *error) {
    const setting *known = setting_named(name);
    if (known == NULL) {
        return FAIL(error, KN_INVALID, "there is no option '%s'",
                    excerpt_of(name, strlen(name)).text);
    }
    if (known->argument != NULL && value == NULL) {
        return FAIL(error, KN_INVALID, "--%s needs a value: %s", name, known->argument);
    }
    settings changed = *self; /* a refused value changes nothing */
    TRY_AT(known->parse(&changed, value, error), error, "--%s", name);
    *self = changed;
    return KN_OK;
}

read_options settings_read_options(const settings *self) {
    return (read_options){.id = self->id,
                          .homogeneous = self->homogeneous,
                          .decimal_mark = self->decimal_mark,
                          .columns = self->columns,
                          .header = self->header,
                          .index = self->index,
                          .bounds = &self->bounds,
                          .certify = tchebycheff_certify};
}

kn_status settings_query(query *ask, const settings *self, const kn_spline *spline, bool basis,
                         kn_error *error) {
    *ask = self->ask;
    ask->basis = basis;
    bool is_value = ask->derivative[0] == 0 && ask->derivative[1] == 0;
    if (self->derivative_orders < spline->axes && !is_value) {
        return FAIL(error, KN_INVALID, "on a %s, give the derivative as %s, such as %ld:%ld%s",
                    spline_kinds[spline->axes], spline->axes == 2 ? "K:L" : "K:L:M",
                    ask->derivative[0], ask->derivative[1], spline->axes == 2 ? "" : ":0");
    }
    if (spline->axes < MAX_AXES && ask->derivative[2] > 0) {
        return FAIL(error, KN_INVALID, "a %s has no derivative along w",
                    spline_kinds[spline->axes]);
    }
    return KN_OK;
}

kn_status settings_check(const settings *self, kn_error *error) {
    const limits *bounds = &self->bounds;
    TRY(limit_check(bounds, LIMIT_PRECISION, self->ar.bits, "the precision", error));
    TRY(limit_check(bounds, LIMIT_DIGITS, self->round.digits, "--round", error));
    return limit_check(bounds, LIMIT_COUNT, self->cases, "--cases", error);
}
