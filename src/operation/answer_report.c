#include "operation/answer_report.h"

#include "number/memory.h"

kn_status mode_of_settings(operation_mode *mode, const settings *given, kn_error *error) {
    *mode = (operation_mode){.ar = given->ar,
                             .round = given->round,
                             .side = given->ask.side,
                             .outside = given->ask.outside,
                             .exact_points = given->arith_given,
                             .bounds = &given->bounds};
    if (rounding_is_set(given->round) && given->ar.kind != ARITH_EXACT) {
        return FAIL(error, KN_INVALID,
                    "--round gives the true result and --arith a computed one; choose one");
    }
    return KN_OK;
}

kn_status check_spline_format(const settings *given, kn_error *error) {
    if (given->format == OUTPUT_CSV || given->format == OUTPUT_LATEX) {
        return FAIL(error, KN_INVALID, "--format %s: the result is a spline file, which is JSON",
                    output_format_names[given->format]);
    }
    return KN_OK;
}

/* The rounding under which a number of this arithmetic reads back as itself. */
static rounding rounding_of(const arith *ar, rounding otherwise) {
    if (ar->kind == ARITH_MPFR) {
        return (rounding){.digits = (slong)mpfr_get_str_ndigits(10, ar->bits)};
    }
    return arith_is_floating(ar) ? (rounding){.format = arith_format(ar)} : otherwise;
}

static spline_style style_for(const operation_answer *answer, spline_style style) {
    const construction *made = &answer->made;
    style.round = rounding_of(&made->ar, style.round);
    if (made->ar.kind == ARITH_BALL) {
        style.computed_points = made->points;
        style.computed_weights = made->weights;
        style.ar = &made->ar;
    } else if (answer->inexact_points && !rounding_is_set(style.round)) {
        style.round.digits = IRRATIONAL_DIGITS;
        style.exact_knots = true;
        style.comment = answer->remark.length > 0 ? answer->remark.data : style.comment;
    }
    return style;
}

static const char *print_value(text *out, const operation_answer *answer, slong i,
                               rounding target) {
    target = rounding_of(&answer->made.ar, target);
    if (answer->balls != NULL) {
        print_ball(text_reset(out), answer->balls + i, answer->made.ar.bits);
    } else if (rounding_is_set(target) || answer->inexact[i]) {
        print_rounded(text_reset(out), answer->values + i,
                      mode_rounding(&(operation_mode){.round = target}));
    } else {
        print_rational(text_reset(out), answer->values + i);
    }
    return text_string(out);
}

static void put_values(json_writer *w, const operation_answer *answer, rounding target) {
    text shown = {0};
    json_begin_array(w, "values", JSON_ONE_LINE);
    for (slong i = 0; i < answer->count; i++) {
        json_put_string(w, NULL, print_value(&shown, answer, i, target));
    }
    json_end_array(w);
    text_free(&shown);
}

void json_put_answer(json_writer *w, const char *key, const operation_answer *answer,
                     const spline_style *style) {
    spline_style own = style_for(answer, *style);
    json_begin_object(w, key, JSON_BLOCK);
    if (answer->made.spline != NULL) {
        json_put_spline_members(w, answer->made.spline, &own);
    } else {
        put_values(w, answer, style->round);
    }
    json_end_object(w);
}

typedef struct {
    const operation_answer *answer;
    rounding round;
} shown_numbers;

/* As text they are bare rows, which `check` reads back. */
static void report_numbers(report *r, const void *result) {
    const shown_numbers *numbers = result;
    const operation_answer *answer = numbers->answer;
    if (report_json(r) != NULL) {
        put_values(report_json(r), answer, numbers->round);
        return;
    }
    bool is_table = report_format(r) != OUTPUT_TEXT;
    text shown = {0};
    text line = {0};
    if (is_table) {
        report_table_begin(r, "values", (const char *const[]){"value"}, 1);
    }
    for (slong i = 0; i < answer->count; i++) {
        const char *value = print_value(&shown, answer, i, numbers->round);
        if (is_table) {
            report_cell(r, value);
        } else if ((i + 1) % answer->width != 0) {
            text_printf(&line, "%s ", value);
        } else {
            report_line(r, "%s%s", text_string(&line), value);
            text_reset(&line);
        }
    }
    if (is_table) {
        report_table_end(r);
    }
    text_free(&shown);
    text_free(&line);
}

kn_status call_write_answer(invocation *call, const operation_answer *answer, kn_error *error) {
    call_note(call, "%s", text_string(&answer->remark));
    if (answer->made.spline == NULL) {
        call_report(call, report_numbers, &(shown_numbers){answer, call->settings.round});
        return KN_OK;
    }
    TRY(check_spline_format(&call->settings, error));
    spline_style style = style_for(answer, (spline_style){.round = call->settings.round});
    TRY(spline_write(call->out, answer->made.spline, &style, error));
    return KN_OK;
}
