#include "files/weight_functions_json.h"

#include "files/spline_write.h"
#include "number/memory.h"
#include "text/suggest.h"

static kn_status read_expression(expression **result, const json_value *value, const limits *bounds,
                                 kn_error *error) {
    if (value->kind != JSON_STRING && value->kind != JSON_NUMBER) {
        return JSON_FAIL(error, value, "expected an expression in x, such as \"1+x^2\"");
    }
    return json_placed(expression_parse(result, value->text, bounds, error), value, error);
}

/* With or without the two ends. */
static kn_status read_breaks(weight_function *w, const json_value *breaks, const limits *bounds,
                             kn_error *error) {
    TRY(json_expect(breaks, JSON_ARRAY, error));
    if (breaks->count != w->pieces + 1 && breaks->count != w->pieces - 1) {
        return JSON_FAIL(error, breaks,
                         "%ld expressions need %ld breaks, or %ld without the two ends, but there "
                         "are %ld",
                         w->pieces, w->pieces + 1, w->pieces - 1, breaks->count);
    }
    w->bounded = breaks->count > w->pieces;
    fmpq *place = w->breaks + (w->bounded ? 0 : 1);
    for (slong j = 0; j < breaks->count; j++) {
        TRY(json_number(place + j, breaks->items + j, bounds, error));
        if (j > 0 && fmpq_cmp(place + j - 1, place + j) >= 0) {
            return JSON_FAIL(error, breaks->items + j, "they must increase, but %s follows %s",
                             excerpt_of_rational(place + j).text,
                             excerpt_of_rational(place + j - 1).text);
        }
    }
    return KN_OK;
}

static kn_status read_pieces(weight_function *w, const json_value *object, const limits *bounds,
                             kn_error *error) {
    const json_value *single = json_optional(object, "expr");
    const json_value *several = json_optional(object, "exprs");
    const json_value *breaks = json_optional(object, "breaks");
    if ((single != NULL) == (several != NULL) || (several != NULL) != (breaks != NULL)) {
        return JSON_FAIL(error, object, "give either \"expr\", or \"breaks\" and \"exprs\"");
    }
    if (single != NULL) {
        weight_function_start(w, 1);
        return read_expression(w->expressions, single, bounds, error);
    }
    if (several->kind != JSON_ARRAY || several->count == 0) {
        return JSON_FAIL(error, several, "expected an array of one expression or more");
    }
    weight_function_start(w, several->count);
    TRY(read_breaks(w, breaks, bounds, error));
    for (slong j = 0; j < w->pieces; j++) {
        TRY(read_expression(w->expressions + j, several->items + j, bounds, error));
    }
    return KN_OK;
}

/* The period starts at 0, unless the breaks give its ends. */
static kn_status read_period(weight_function *w, fmpq_t period, const json_value *value,
                             const limits *bounds, kn_error *error) {
    fmpq *end = w->breaks + w->pieces;
    TRY(json_number(period, value, bounds, error));
    if (fmpq_sgn(period) <= 0) {
        return JSON_FAIL(error, value, "it must be positive");
    }
    fmpq_add(period, period, w->breaks);
    if (!w->bounded) {
        fmpq_set(end, period);
    }
    if (!fmpq_equal(end, period) || fmpq_cmp(end - 1, end) >= 0 ||
        fmpq_cmp(w->breaks, w->breaks + 1) >= 0) {
        return JSON_FAIL(error, value, "the breaks must divide one period, from %s to %s",
                         excerpt_of_rational(w->breaks).text, excerpt_of_rational(period).text);
    }
    w->bounded = w->periodic = true;
    return KN_OK;
}

static kn_status read_jump(fmpq *jump, const weight_function *w, const json_value *pair,
                           const limits *bounds, kn_error *error) {
    if (pair->kind != JSON_ARRAY || pair->count != 2) {
        return JSON_FAIL(error, pair, "expected a pair [x, mass]");
    }
    TRY(json_number(jump, pair->items, bounds, error));
    TRY(json_number(jump + 1, pair->items + 1, bounds, error));
    if (fmpq_sgn(jump + 1) <= 0) {
        return JSON_FAIL(error, pair, "the mass at x = %s must be positive",
                         excerpt_of_rational(jump).text);
    }
    const fmpq *end = w->breaks + w->pieces;
    if (w->periodic && (fmpq_cmp(jump, w->breaks) < 0 || fmpq_cmp(jump, end) >= 0)) {
        return JSON_FAIL(error, pair, "jumps repeat with the function, so give them in [%s, %s)",
                         excerpt_of_rational(w->breaks).text, excerpt_of_rational(end).text);
    }
    return KN_OK;
}

static int by_place(const void *a, const void *b) {
    return fmpq_cmp(a, b);
}

static kn_status read_jumps(weight_function *w, const json_value *jumps, slong k,
                            const limits *bounds, kn_error *error) {
    TRY(json_expect(jumps, JSON_ARRAY, error));
    if (jumps->count == 0) {
        return KN_OK;
    }
    if (k == 0) {
        return JSON_FAIL(error, jumps,
                         "jumps beside w_k are those of the integral that w_k multiplies, and w_0 "
                         "multiplies none; put them beside w_1");
    }
    w->jump_count = jumps->count;
    w->jumps = rationals_new(2 * jumps->count);
    for (slong j = 0; j < jumps->count; j++) {
        TRY(read_jump(w->jumps + 2 * j, w, jumps->items + j, bounds, error));
    }
    qsort(w->jumps, (size_t)w->jump_count, 2 * sizeof(fmpq), by_place);
    for (slong j = 1; j < w->jump_count; j++) {
        if (fmpq_equal(w->jumps + 2 * j, w->jumps + 2 * j - 2)) {
            return JSON_FAIL(error, jumps, "there are two at x = %s",
                             excerpt_of_rational(w->jumps + 2 * j).text);
        }
    }
    return KN_OK;
}

static kn_status read_function(weight_function *w, const json_value *value, slong k,
                               const limits *bounds, kn_error *error) {
    static const char *const keys[] = {"expr", "exprs", "breaks", "period", "jumps"};
    if (value->kind != JSON_OBJECT) {
        weight_function_start(w, 1);
        return read_expression(w->expressions, value, bounds, error);
    }
    TRY(json_check_keys(value, keys, LENGTH_OF(keys), error));
    TRY(read_pieces(w, value, bounds, error));
    if (json_optional(value, "period") != NULL) {
        fmpq *period = rationals_new(1);
        kn_status status = read_period(w, period, json_member(value, "period"), bounds, error);
        rationals_free(period, 1);
        TRY(status);
    }
    const json_value *jumps = json_optional(value, "jumps");
    return jumps != NULL ? read_jumps(w, jumps, k, bounds, error) : KN_OK;
}

static kn_status read_parameter(weight_functions *made, const json_value *value,
                                const limits *bounds, kn_error *error) {
    if (made->space == SPACE_EXPONENTIAL) {
        number_list rates = {0};
        kn_status status =
            json_append_numbers(&rates, value, &(number_budget){.bounds = bounds}, error);
        made->rates = rates.at;
        made->count = rates.count;
        TRY(status);
        return made->count > 0 ? KN_OK : JSON_FAIL(error, value, "the list is empty");
    }
    TRY(read_expression(&made->parameter, value, bounds, error));
    if (!expression_is_constant(made->parameter)) {
        return JSON_FAIL(error, value, "it must be a constant, such as 2 or \"pi/2\"");
    }
    return KN_OK;
}

static kn_status read_space(weight_functions **result, slong degree, const json_value *object,
                            const limits *bounds, kn_error *error) {
    const json_value *member = json_member(object, "space");
    int space = 0;
    if (member == NULL) {
        return JSON_FAIL(error, object,
                         "expected a list of functions, or an object with the key \"space\"");
    }
    TRY(json_placed(parse_choice(&space, member->text, space_names, SPACE_UNNAMED, error), member,
                    error));
    const char *const keys[] = {"space", space_parameter_names[space], "degree"};
    TRY(json_check_keys(object, keys, space == SPACE_EXPONENTIAL ? 2 : 3, error));
    if (json_optional(object, "degree") != NULL) {
        TRY(json_integer(&degree, json_member(object, "degree"), 0, WORD_MAX / 16, error));
    }
    if (space != SPACE_EXPONENTIAL && degree < 2) {
        return JSON_FAIL(error, object, "a %s space needs a \"degree\" of 2 or more",
                         space_names[space]);
    }
    TRY(json_require(&member, object, keys[1], error));
    *result = weight_functions_new(degree + 1, (space_kind)space);
    return read_parameter(*result, member, bounds, error);
}

static kn_status read_list(weight_functions **result, const json_value *list, const limits *bounds,
                           kn_error *error) {
    if (list->kind != JSON_ARRAY || list->count == 0) {
        return JSON_FAIL(error, list, "expected a list of one function or more, or a named space");
    }
    TRY(json_placed(limit_check(bounds, LIMIT_DEGREE, list->count - 1, "the degree", error), list,
                    error));
    *result = weight_functions_new(list->count, SPACE_UNNAMED);
    for (slong k = 0; k < list->count; k++) {
        TRY(read_function((*result)->functions + k, list->items + k, k, bounds, error));
    }
    return KN_OK;
}

kn_status json_weight_functions(weight_functions **result, slong *degree, const json_value *value,
                                const limits *bounds, kn_error *error) {
    *result = NULL;
    TRY(value->kind == JSON_OBJECT ? read_space(result, *degree, value, bounds, error)
                                   : read_list(result, value, bounds, error));
    if (*degree >= 0 && *degree != (*result)->count - 1) {
        return JSON_FAIL(error, value, "they are of degree %ld, but the spline's degree is %ld",
                         (*result)->count - 1, *degree);
    }
    *degree = (*result)->count - 1;
    return KN_OK;
}

static void put_rationals(json_writer *w, const char *key, const fmpq *numbers, slong count) {
    json_put_numbers(w, key, numbers, count, &(spline_style){.strings = true});
}

static void put_function(json_writer *w, const weight_function *f) {
    bool single = f->pieces == 1 && (f->periodic ? fmpq_is_zero(f->breaks) != 0 : !f->bounded);
    if (single && !f->periodic && f->jump_count == 0) {
        json_put_string(w, NULL, f->expressions[0]->source);
        return;
    }
    json_begin_object(w, NULL, JSON_ONE_LINE);
    if (single) {
        json_put_string(w, "expr", f->expressions[0]->source);
    } else {
        put_rationals(w, "breaks", f->breaks + !f->bounded, f->pieces + (f->bounded ? 1 : -1));
        json_begin_array(w, "exprs", JSON_ONE_LINE);
        for (slong j = 0; j < f->pieces; j++) {
            json_put_string(w, NULL, f->expressions[j]->source);
        }
        json_end_array(w);
    }
    if (f->periodic) {
        fmpq_t period;
        fmpq_init(period);
        fmpq_sub(period, f->breaks + f->pieces, f->breaks);
        json_put_rational(w, "period", period);
        fmpq_clear(period);
    }
    if (f->jump_count > 0) {
        json_begin_array(w, "jumps", JSON_ONE_LINE);
        for (slong j = 0; j < f->jump_count; j++) {
            put_rationals(w, NULL, f->jumps + 2 * j, 2);
        }
        json_end_array(w);
    }
    json_end_object(w);
}

void json_put_weight_functions(json_writer *w, const char *key, const weight_functions *functions) {
    if (functions == NULL) {
        json_put_string(w, key, NULL);
        return;
    }
    if (functions->space == SPACE_UNNAMED) {
        json_begin_array(w, key, JSON_ONE_LINE);
        for (slong k = 0; k < functions->count; k++) {
            put_function(w, functions->functions + k);
        }
        json_end_array(w);
        return;
    }
    const char *parameter = space_parameter_names[functions->space];
    json_begin_object(w, key, JSON_ONE_LINE);
    json_put_string(w, "space", space_names[functions->space]);
    if (functions->space == SPACE_EXPONENTIAL) {
        put_rationals(w, parameter, functions->rates, functions->count);
    } else {
        json_put_integer(w, "degree", functions->count - 1);
        json_put_string(w, parameter, functions->parameter->source);
    }
    json_end_object(w);
}
