#include "audit/request_print.h"

#include "audit/case_request.h"
#include "number/memory.h"
#include "number/print.h"

/* Arrays `depth` deep, with these lengths. Returns what follows the numbers that it printed. */
static const double *print_nested(text *out, const double *numbers, const size_t *lengths,
                                  size_t depth, bool quickly) {
    if (depth == 0) {
        quickly ? text_printf(out, "%.17g", *numbers) : print_binary(out, *numbers, FORMAT_F64);
        return numbers + 1;
    }
    text_add(out, "[");
    for (size_t i = 0; i < lengths[0]; i++) {
        text_add(out, i > 0 ? ", " : "");
        numbers = print_nested(out, numbers, lengths + 1, depth - 1, quickly);
    }
    text_add(out, "]");
    return numbers;
}

void print_numbers(text *out, const double *numbers, slong count) {
    (void)print_nested(out, numbers, &(size_t){(size_t)count}, 1, false);
}

static bool is_periodic(const kn_arrays *spline) {
    return memcmp(spline->periodic, (const int[MAX_AXES]){0}, sizeof spline->periodic) != 0;
}

/* The first keys have a part for each axis: on a curve, just that part. */
static void print_arrays(text *out, const kn_arrays *spline) {
    static const char *const keys[] = {"degree", "knots", "periodic"};
    size_t grid[MAX_AXES + 1];
    for (int key = 0; key < 2 + is_periodic(spline); key++) {
        text_printf(out, "\"%s\": %s", keys[key], spline->axes > 1 ? "[" : "");
        for (size_t a = 0; a < spline->axes; a++) {
            text_add(out, a > 0 ? ", " : "");
            if (key == 0) {
                text_printf(out, "%d", spline->degree[a]);
            } else if (key == 1) {
                print_numbers(out, spline->knots[a], (slong)spline->knot_count[a]);
            } else {
                text_add(out, spline->periodic[a] ? "true" : "false");
            }
        }
        text_add(out, spline->axes > 1 ? "], " : ", ");
    }
    memcpy(grid, spline->point_count, sizeof spline->point_count);
    grid[spline->axes] = spline->dimension;
    text_add(out, "\"points\": ");
    (void)print_nested(out, spline->points, grid, spline->axes + 1, false);
    if (spline->weights != NULL) {
        text_add(out, ", \"weights\": ");
        (void)print_nested(out, spline->weights, grid, spline->axes, false);
    }
}

static void print_argument(text *out, const case_view *view, argument_kind kind, bool quickly) {
    const argument_type *type = argument_types + kind;
    case_argument own = view->arguments[kind];
    text_printf(out, "\"%s\": ", type->name);
    if (kind == ARG_ENDS && own.numbers[0] == ENDS_GIVEN) {
        text_add(out, "{");
        print_argument(out, view, ARG_LEFT, false);
        text_add(out, ", ");
        print_argument(out, view, ARG_RIGHT, false);
        text_add(out, "}");
    } else if (type->role == ROLE_CHOICE) {
        text_printf(out, "\"%s\"", type->choices[(int)own.numbers[0]]);
    } else if (type->role == ROLE_CONDITION) {
        text_add(out, "[");
        for (slong i = 0; i < own.count; i += own.width) {
            text_printf(out, "%s[%d, ", i > 0 ? ", " : "", (int)own.numbers[i]);
            print_numbers(out, own.numbers + i + 1, own.width - 1);
            text_add(out, "]");
        }
        text_add(out, "]");
    } else {
        bool is_one =
            own.count == 1 && (type->length == 1 || kind == ARG_KNOT || kind == ARG_DERIVATIVE);
        const size_t shape[] = {(size_t)(own.count / own.width), (size_t)own.width};
        (void)print_nested(out, own.numbers, shape,
                           is_one                                ? 0
                           : own.width > 1 || kind == ARG_VALUES ? 2
                                                                 : 1,
                           quickly && kind == ARG_AT);
    }
}

/* With its parameters in the one period. */
static void print_unwrapped(text *out, case_view *view, bool quickly) {
    text_add(out, ", \"unwrapped\": {");
    print_arrays(out, &view->task.unwrapped);
    if (view->task.unwrapped_at != NULL) {
        view->arguments[ARG_AT].numbers = (double *)view->task.unwrapped_at;
        text_add(out, ", ");
        print_argument(out, view, ARG_AT, quickly);
    }
    text_add(out, "}");
}

void print_request_members(text *out, const audit_case *c, bool quickly) {
    case_view view = case_view_of(c);
    if (c->what != NULL) {
        text_printf(out, "\"operation\": \"%s\"%s", view.task.operation,
                    case_is_fit(c) ? "" : ", ");
    }
    if (!case_is_fit(c)) {
        print_arrays(out, &view.task.spline);
    }
    for (argument_kind kind = 0; kind < ARG_LEFT; kind++) {
        if (view.arguments[kind].count > 0) {
            text_add(out, ", ");
            print_argument(out, &view, kind, quickly);
        }
    }
    if (is_periodic(&view.task.spline)) {
        print_unwrapped(out, &view, quickly);
    }
    flint_free(view.owned);
}

void print_request(text *out, const audit_case *c, bool quickly) {
    text_add(out, "{");
    print_request_members(out, c, quickly);
    text_add(out, "}");
}

void print_spline(text *out, const kn_spline *spline, number_format format) {
    audit_case c = {0};
    case_take_spline(&c, spline, format);
    case_view view = case_view_of(&c);
    text_add(out, "{");
    print_arrays(out, &view.task.spline);
    text_add(out, "}");
    flint_free(view.owned);
    case_clear(&c);
}

void print_true_answer(text *out, const operation_answer *answer, number_format format) {
    if (answer->made.spline != NULL) {
        print_spline(out, answer->made.spline, format);
        return;
    }
    double *numbers = allocate(answer->count, sizeof(double));
    for (slong i = 0; i < answer->count; i++) {
        numbers[i] = round_binary(answer->values + i, format);
    }
    print_numbers(out, numbers, answer->count);
    flint_free(numbers);
}
