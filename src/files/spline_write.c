#include "files/spline_write.h"

#include "files/weight_functions_json.h"

static void put_numbers(json_writer *w, const char *key, const fmpq *numbers, slong count,
                        const spline_style *style) {
    text shown = {0};
    json_begin_array(w, key, JSON_ONE_LINE);
    for (const fmpq *x = numbers; x < numbers + count; x++) {
        bool plain = false;
        if (rounding_is_set(style->round)) {
            print_rounded(text_reset(&shown), x, style->round);
            plain = strstr(text_string(&shown), "inf") == NULL;
        } else {
            print_rational(text_reset(&shown), x);
            /* Many JSON readers turn a longer integer into a double. */
            plain = fmpz_is_one(fmpq_denref(x)) && fmpz_bits(fmpq_numref(x)) <= DBL_MANT_DIG;
        }
        (plain && !style->strings ? json_put_raw : json_put_string)(w, NULL, text_string(&shown));
    }
    json_end_array(w);
    text_free(&shown);
}

static void put_knots(json_writer *w, const char *key, const axis_data *a, spline_style style) {
    style.round = style.exact_knots ? (rounding){0} : style.round;
    put_numbers(w, key, a->knots, a->knot_count, &style);
}

/* `count` arrays of `length` numbers. */
static void put_rows(json_writer *w, const char *key, json_layout layout, const fmpq *numbers,
                     slong count, slong length, const spline_style *style) {
    json_begin_array(w, key, layout);
    for (slong i = 0; i < count; i++) {
        put_numbers(w, NULL, numbers + i * length, length, style);
    }
    json_end_array(w);
}

static void put_curve(json_writer *w, const spline_data *data, const spline_style *style) {
    const axis_data *a = data->axis;
    if (a->weight_functions != NULL) {
        json_put_weight_functions(w, "weight_functions", a->weight_functions);
    } else {
        json_put_integer(w, "degree", a->degree);
    }
    if (a->periodic) {
        json_put_flag(w, "periodic", true);
    }
    put_knots(w, "knots", a, *style);
    if (data->points != NULL) {
        put_rows(w, "points", JSON_BLOCK, data->points, a->points, data->dimension, style);
    }
    if (data->weights != NULL) {
        put_numbers(w, "weights", data->weights, a->points, style);
    }
}

static void put_surface(json_writer *w, const spline_data *data, const spline_style *style) {
    const axis_data *u = data->axis;
    const axis_data *v = data->axis + 1;
    json_begin_array(w, "degree", JSON_ONE_LINE);
    json_put_integer(w, NULL, u->degree);
    json_put_integer(w, NULL, v->degree);
    json_end_array(w);
    if (u->weight_functions != NULL || v->weight_functions != NULL) {
        json_begin_array(w, "weight_functions", JSON_BLOCK);
        json_put_weight_functions(w, NULL, u->weight_functions);
        json_put_weight_functions(w, NULL, v->weight_functions);
        json_end_array(w);
    }
    if (u->periodic || v->periodic) {
        json_begin_array(w, "periodic", JSON_ONE_LINE);
        json_put_flag(w, NULL, u->periodic);
        json_put_flag(w, NULL, v->periodic);
        json_end_array(w);
    }
    json_begin_array(w, "knots", JSON_BLOCK);
    put_knots(w, NULL, u, *style);
    put_knots(w, NULL, v, *style);
    json_end_array(w);
    if (data->points != NULL) {
        json_begin_array(w, "points", JSON_BLOCK);
        for (slong i = 0; i < u->points; i++) {
            const fmpq *row = data->points + i * v->points * data->dimension;
            put_rows(w, NULL, JSON_ONE_LINE, row, v->points, data->dimension, style);
        }
        json_end_array(w);
    }
    if (data->weights != NULL) {
        put_rows(w, "weights", JSON_BLOCK, data->weights, u->points, v->points, style);
    }
}

void json_put_spline_members(json_writer *w, const kn_spline *spline, const spline_style *style) {
    if (style->comment != NULL) {
        json_put_string(w, "comment", style->comment);
    }
    spline_data data = spline_data_of(spline);
    (spline->axes == 1 ? put_curve : put_surface)(w, &data, style);
}

void json_put_spline(json_writer *w, const char *key, const kn_spline *spline,
                     const spline_style *style) {
    json_begin_object(w, key, JSON_BLOCK);
    json_put_spline_members(w, spline, style);
    json_end_object(w);
}
