#include "operation/construction_write.h"

#include "files/spline_write.h"

kn_status check_spline_output(const settings *given, kn_error *error) {
    if (given->format == OUTPUT_CSV || given->format == OUTPUT_LATEX) {
        return FAIL(error, KN_INVALID, "--format %s: the result is a spline file, which is JSON",
                    output_format_names[given->format]);
    }
    if (rounding_is_set(given->round) && given->ar.kind != ARITH_EXACT) {
        return FAIL(error, KN_INVALID,
                    "--round gives the true result and --arith a computed one; choose one");
    }
    return KN_OK;
}

static void put_balls(json_writer *w, const char *key, const void *balls, slong first, slong count,
                      const arith *ar) {
    text shown = {0};
    json_begin_array(w, key, JSON_ONE_LINE);
    for (slong i = first; i < first + count; i++) {
        values_print(text_reset(&shown), balls, i, ar);
        json_put_string(w, NULL, text_string(&shown));
    }
    json_end_array(w);
    text_free(&shown);
}

static void put_ball_points(json_writer *w, const char *key, const construction *made, slong first,
                            slong count) {
    json_begin_array(w, key, JSON_BLOCK);
    for (slong i = first; i < first + count; i++) {
        put_balls(w, NULL, made->points, i * made->dimension, made->dimension, &made->ar);
    }
    json_end_array(w);
}

static void put_ball_spline(json_writer *w, const construction *made) {
    kn_spline frame = *made->spline;
    frame.points = frame.weights = NULL;
    slong columns = frame.axis[1].points;
    json_begin_object(w, NULL, JSON_BLOCK);
    json_put_spline_members(w, &frame, &(spline_style){0});
    if (made->points != NULL && frame.axes == 1) {
        put_ball_points(w, "points", made, 0, made->point_count);
    } else if (made->points != NULL) {
        json_begin_array(w, "points", JSON_BLOCK);
        for (slong first = 0; first < made->point_count; first += columns) {
            put_ball_points(w, NULL, made, first, columns);
        }
        json_end_array(w);
    }
    if (made->weights != NULL && frame.axes == 1) {
        put_balls(w, "weights", made->weights, 0, made->point_count, &made->ar);
    } else if (made->weights != NULL) {
        json_begin_array(w, "weights", JSON_BLOCK);
        for (slong first = 0; first < made->point_count; first += columns) {
            put_balls(w, NULL, made->weights, first, columns, &made->ar);
        }
        json_end_array(w);
    }
    json_end_object(w);
}

static kn_status check_knots_stay_apart(const axis_data *a, rounding target, kn_error *error) {
    text shown[2] = {{0}, {0}};
    kn_status status = KN_OK;
    for (slong i = 0; status == KN_OK && i < a->knot_count; i++) {
        print_rounded(text_reset(shown + i % 2), a->knots + i, target);
        if (i > 0 && strcmp(text_string(shown), text_string(shown + 1)) == 0 &&
            !fmpq_equal(a->knots + i - 1, a->knots + i)) {
            status = FAIL(error, KN_INVALID, "the knots %s and %s would both become %s",
                          excerpt_of_rational(a->knots + i - 1).text,
                          excerpt_of_rational(a->knots + i).text, text_string(shown));
        }
    }
    text_free(shown);
    text_free(shown + 1);
    return status;
}

static kn_status check_rounding(const kn_spline *spline, rounding target, kn_error *error) {
    spline_data data = spline_data_of(spline);
    kn_spline *rounded = NULL;
    kn_status status = KN_OK;
    for (int a = 0; status == KN_OK && a < spline->axes; a++) {
        status = check_knots_stay_apart(data.axis + a, target, error);
    }
    if (status != KN_OK || target.digits > 0) {
        return status;
    }
    status = spline_read_as(&rounded, spline, target.format, error);
    for (slong i = 0; status == KN_OK && data.weights != NULL && i < spline_point_count(spline);
         i++) {
        if (fmpq_is_zero(rounded->weights + i) && !fmpq_is_zero(data.weights + i)) {
            status = FAIL(error, KN_INVALID, "the weight %s would become 0",
                          excerpt_of_rational(data.weights + i).text);
        }
    }
    spline_free(rounded);
    return status;
}

kn_status write_construction(FILE *out, const construction *made, rounding target,
                             kn_error *error) {
    json_writer w = {.out = out};
    switch (made->ar.kind) {
    case ARITH_BALL:
        put_ball_spline(&w, made);
        return KN_OK;
    case ARITH_MPFR:
        target = (rounding){.digits = (slong)mpfr_get_str_ndigits(10, made->ar.bits)};
        break;
    case ARITH_F64:
    case ARITH_F32:
        target = (rounding){.format = made->ar.kind == ARITH_F64 ? FORMAT_F64 : FORMAT_F32};
        break;
    default:
        if (rounding_is_set(target) && check_rounding(made->spline, target, error) != KN_OK) {
            return FAIL_AT(error, KN_INVALID, "--round");
        }
    }
    json_put_spline(&w, NULL, made->spline, &(spline_style){.round = target});
    return KN_OK;
}
