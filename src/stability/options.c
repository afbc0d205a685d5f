#include "stability/options.h"

#include "check/row_text.h"
#include "command/settings.h"
#include "number/memory.h"
#include "number/parse.h"

enum {
    OPTION_SCHEME,
    OPTION_ARITH,
    OPTION_DEGREE,
    OPTION_CLUSTERING,
    OPTION_WEIGHTS,
    OPTION_MIXED_SIGNS,
    OPTION_MULTIPLE_ROOT,
    OPTION_BASIS,
    OPTION_DERIVATIVE,
    OPTION_RANGE,
    OPTION_NEAR,
    OPTION_EXHAUSTIVE,
    OPTION_SEARCH,
    OPTION_OBJECTIVE,
    OPTION_CASES,
    OPTION_SEED,
    OPTION_LABEL
};

enum { LONGEST_LABEL = 60 };

const char *const plan_option_names[PLAN_OPTIONS] = {
    "scheme",        "arith",     "degree",     "clustering", "weights", "mixed-signs",
    "multiple-root", "basis",     "derivative", "range",      "near",    "exhaustive",
    "search",        "objective", "cases",      "seed",       "label"};

static kn_status add_value(sweep *values, slong value, kn_error *error) {
    for (slong i = 0; i < values->count; i++) {
        if (values->at[i] == value) {
            return KN_OK;
        }
    }
    if (values->count == MOST_SWEPT) {
        return FAIL(error, KN_LIMIT, "a sweep has at most %d values", MOST_SWEPT);
    }
    values->at[values->count++] = value;
    return KN_OK;
}

/* N, A:B or A:B:STEP. */
static kn_status add_range(sweep *values, const char *item, slong least, slong most,
                           kn_error *error) {
    slong numbers[3] = {0, 0, 1};
    int count = 0;
    for (bool more = true; more; count++) {
        size_t length = count < 2 ? strcspn(item, ":") : strlen(item);
        slong lowest = count == 0 ? least : count == 1 ? numbers[0] : 1;
        kn_status status = parse_integer(numbers + count, item, length, lowest, most, error);
        if (status != KN_OK) {
            error_append(error, "; write N, A:B or A:B:STEP, or several with commas");
            return status;
        }
        more = item[length] == ':';
        item += length + more;
    }
    for (slong n = numbers[0]; n <= numbers[count > 1]; n += numbers[2]) {
        TRY(add_value(values, n, error));
    }
    return KN_OK;
}

static kn_status add_method(sweep *values, const char *item, kn_error *error) {
    const char **names = allocate(method_count(), sizeof(char *));
    for (slong method = 0; method < method_count(); method++) {
        names[method] = method_name(method);
    }
    int choice = 0;
    kn_status status = parse_choice(&choice, item, names, method_count(), error);
    flint_free(names);
    return status == KN_OK ? add_value(values, choice, error) : status;
}

static kn_status add_precision(sweep *values, const char *item, kn_error *error) {
    static const char prefix[] = "mpfr:";
    if (strncmp(item, prefix, strlen(prefix)) == 0) {
        return add_range(values, item + strlen(prefix), 2, INT32_MAX, error);
    }
    for (slong precision = PRECISION_F64; precision <= PRECISION_BF16; precision /= 2) {
        arith ar = arith_of_precision(precision);
        if (strcmp(item, arith_name(&ar).text) == 0) {
            return add_value(values, precision, error);
        }
    }
    return FAIL(error, KN_INVALID,
                "'%s' is not one of f64, f32, mpfr:BITS, f16, bf16, which round and err",
                excerpt_of(item, strlen(item)).text);
}

static kn_status add_item(study_plan *plan, int option, const char *item, kn_error *error) {
    switch (option) {
    case OPTION_SCHEME:
        return add_method(&plan->methods, item, error);
    case OPTION_ARITH:
        return add_precision(&plan->precisions, item, error);
    case OPTION_DEGREE:
        return add_range(&plan->degrees, item, 0, INT32_MAX, error);
    case OPTION_CLUSTERING:
        return add_range(&plan->clusterings, item, 0, MOST_DECADES, error);
    default:
        return strcmp(item, "none") == 0
                   ? add_value(&plan->weight_ranges, UNWEIGHTED, error)
                   : add_range(&plan->weight_ranges, item, 0, MOST_DECADES, error);
    }
}

static kn_status set_list(study_plan *plan, int option, const char *value, kn_error *error) {
    char *copy = string_copy(value);
    char *rest = copy;
    kn_status status = KN_OK;
    while (status == KN_OK && rest != NULL) {
        status = add_item(plan, option, cut_at(&rest, ','), error);
    }
    flint_free(copy);
    return status;
}

static kn_status set_range(study_plan *plan, const char *value, kn_error *error) {
    if (strchr(value, ':') == NULL) {
        return FAIL(error, KN_INVALID, "write it as A:B");
    }
    rationals_free(plan->range, 2);
    plan->range = rationals_new(2);
    TRY(parse_parameter(plan->range, 2, value, strlen(value), FORMAT_WRITTEN, plan->bounds, error));
    return fmpq_cmp(plan->range, plan->range + 1) > 0
               ? FAIL(error, KN_INVALID, "its start is beyond its end")
               : KN_OK;
}

static kn_status set_derivative(study_plan *plan, const char *value, kn_error *error) {
    for (bool more = true; more; plan->orders++) {
        if (plan->orders == STUDY_AXES) {
            return FAIL(error, KN_INVALID, "give K, or K:L for a surface; a study takes no volume");
        }
        size_t length = strcspn(value, ":");
        TRY(parse_integer(plan->derivative + plan->orders, value, length, 0, INT32_MAX, error));
        more = value[length] == ':';
        value += length + more;
    }
    return KN_OK;
}

static kn_status set_label(study_plan *plan, const char *value, kn_error *error) {
    if (value[0] == '\0' || strlen(value) > LONGEST_LABEL || strpbrk(value, "\r\n") != NULL) {
        return FAIL(error, KN_INVALID, "give one line of 1 to %d bytes", LONGEST_LABEL);
    }
    plan->adapter.label = string_copy(value);
    return KN_OK;
}

static kn_status set_option(study_plan *plan, int option, const char *value, kn_error *error) {
    int choice = 0;
    switch (option) {
    case OPTION_MIXED_SIGNS:
        plan->mixed_signs = true;
        return KN_OK;
    case OPTION_BASIS:
        plan->basis = true;
        return KN_OK;
    case OPTION_MULTIPLE_ROOT:
        plan->multiple_root = true;
        return KN_OK;
    case OPTION_DERIVATIVE:
        return set_derivative(plan, value, error);
    case OPTION_RANGE:
        return set_range(plan, value, error);
    case OPTION_NEAR:
        plan->near = rationals_new(1);
        return parse_number(plan->near, value, strlen(value), plan->bounds, error);
    case OPTION_LABEL:
        return set_label(plan, value, error);
    case OPTION_EXHAUSTIVE:
        plan->exhaustive = true;
        return KN_OK;
    case OPTION_SEARCH:
        plan->search = true;
        plan->objective = METRIC_COMPONENTWISE;
        return KN_OK;
    case OPTION_OBJECTIVE: /* it is set after --search */
        TRY(parse_choice(&choice, value, metric_names, ERROR_METRICS, error));
        plan->objective = (metric)choice;
        plan->search = true;
        return KN_OK;
    case OPTION_CASES:
        return parse_integer(&plan->cases, value, strlen(value), 1, WORD(1) << 48, error);
    case OPTION_SEED:
        return parse_integer(&plan->seed, value, strlen(value), 0, WORD_MAX, error);
    default:
        return set_list(plan, option, value, error);
    }
}

kn_status plan_set_option(study_plan *plan, int option, const char *value, kn_error *error) {
    TRY_AT(value != NULL ? set_option(plan, option, value, error) : KN_OK, error, "--%s",
           plan_option_names[option]);
    return KN_OK;
}

static bool print_sweep(text *out, const sweep *values, int option) {
    for (slong i = 0; i < values->count; i++) {
        slong value = values->at[i];
        text_add(out, i > 0 ? "," : "");
        if (option == OPTION_SCHEME) {
            text_add(out, method_name(value));
        } else if (option == OPTION_ARITH) {
            arith ar = arith_of_precision(value);
            text_add(out, arith_name(&ar).text);
        } else if (value == UNWEIGHTED) {
            text_add(out, "none");
        } else {
            slong last = i;
            while (last + 1 < values->count && values->at[last + 1] == values->at[last] + 1) {
                last++;
            }
            text_printf(out, "%ld", value);
            if (last > i + 1) {
                text_printf(out, ":%ld", values->at[last]);
                i = last;
            }
        }
    }
    return values->count > 0;
}

/* A:B, or one number. */
static bool print_exactly(text *out, const fmpq *numbers, int count) {
    for (int i = 0; numbers != NULL && i < count; i++) {
        text_add(out, i > 0 ? ":" : "");
        if (!print_terminating(out, numbers + i)) {
            print_rational(out, numbers + i);
        }
    }
    return numbers != NULL;
}

void plan_print_derivative(text *out, const study_plan *plan) {
    text_printf(out, "%ld", plan->derivative[0]);
    if (plan->spline != NULL && plan->spline->axes > 1) {
        text_printf(out, ":%ld", plan->derivative[1]);
    }
}

bool plan_print_option(text *out, const study_plan *plan, int option) {
    const sweep *const sweeps[] = {&plan->methods, &plan->precisions, &plan->degrees,
                                   &plan->clusterings, &plan->weight_ranges};
    switch (option) {
    case OPTION_MIXED_SIGNS:
        return plan->mixed_signs;
    case OPTION_BASIS:
        return plan->basis;
    case OPTION_MULTIPLE_ROOT:
        return plan->multiple_root;
    case OPTION_DERIVATIVE:
        plan_print_derivative(out, plan);
        return plan_is_of_derivatives(plan);
    case OPTION_RANGE:
        return print_exactly(out, plan->range, 2);
    case OPTION_NEAR:
        return print_exactly(out, plan->near, 1);
    case OPTION_LABEL:
        text_add(out, plan->adapter.label != NULL ? plan->adapter.label : "");
        return plan->adapter.label != NULL;
    case OPTION_EXHAUSTIVE:
        return plan->exhaustive;
    case OPTION_SEARCH:
        return plan->search;
    case OPTION_OBJECTIVE:
        text_add(out, metric_names[plan->objective]);
        return plan->search;
    case OPTION_CASES:
    case OPTION_SEED:
        text_printf(out, "%ld", option == OPTION_CASES ? plan->cases : plan->seed);
        return !plan->exhaustive;
    default: /* that family fixes its knots and weights */
        return print_sweep(out, sweeps[option], option) &&
               !(plan->multiple_root && option >= OPTION_CLUSTERING);
    }
}

void plan_print_options(text *out, const study_plan *plan) {
    text value = {0};
    for (int option = 0; option < PLAN_OPTIONS; option++) {
        if (plan_print_option(text_reset(&value), plan, option)) {
            text_printf(out, " --%s%s", plan_option_names[option], value.length > 0 ? " " : "");
            if (value.length > 0) {
                print_shell_word(out, value.data);
            }
        }
    }
    text_free(&value);
}

void plan_print_command(text *out, const study_plan *plan) {
    text_printf(out, "knotary stability%s%s", plan->file != NULL ? " " : "",
                plan->file != NULL ? plan->file : "");
    plan_print_options(out, plan);
    if (plan->adapter.command != NULL && plan->adapter.command[0] != '\0') {
        text_printf(out, " -- %s", plan->adapter.command);
    }
}
