#include "files/spline_write.h"

#include "files/weight_functions_json.h"

/* Breaks and jumps of weight functions stay exact, so the knots that may meet them must too. */
static rounding rounding_of_knots(const axis_data *a, const spline_style *style) {
    bool exact = style->exact_knots;
    const weight_functions *all = a->weight_functions;
    for (slong k = 0; all != NULL && all->space == SPACE_UNNAMED && k < all->count; k++) {
        const weight_function *f = all->functions + k;
        exact = exact || f->pieces > 1 || f->bounded || f->jump_count > 0;
    }
    return exact ? (rounding){0} : style->round;
}

/* Then x is 0 or a normal number in f64 and f32, though not in every half. */
static bool is_moderate(const fmpq *x) {
    return fmpz_bits(fmpq_numref(x)) <= 120 && fmpz_bits(fmpq_denref(x)) <= 120;
}

/* With a relative error below 2^-50; or NaN. */
static double estimate(const fmpq *x) {
    return is_moderate(x) ? fmpz_get_d(fmpq_numref(x)) / fmpz_get_d(fmpq_denref(x)) : (double)NAN;
}

static kn_status check_range(const fmpq *numbers, slong count, const char *what, rounding target,
                             kn_error *error) {
    bool is_binary = target.digits == 0 && target.format != FORMAT_WRITTEN;
    for (slong i = 0; is_binary && numbers != NULL && i < count; i++) {
        if (target.format <= FORMAT_F32 && is_moderate(numbers + i)) {
            continue;
        }
        double rounded = round_binary(numbers + i, target.format);
        bool vanishes = rounded == 0 && !fmpq_is_zero(numbers + i) && strcmp(what, "weight") == 0;
        if (isinf(rounded) || vanishes) {
            return FAIL(error, KN_INVALID, "--round: the %s %s %s %s", what,
                        excerpt_of_rational(numbers + i).text,
                        vanishes ? "would become 0 in" : "overflows",
                        number_format_names[target.format]);
        }
    }
    return KN_OK;
}

static kn_status check_apart(const fmpq *low, const fmpq *high, rounding target, kn_error *error) {
    text lower = {0};
    text upper = {0};
    print_rounded(&lower, low, target);
    print_rounded(&upper, high, target);
    bool merge = target.digits > 0
                     ? strcmp(text_string(&lower), text_string(&upper)) == 0
                     : round_binary(low, target.format) == round_binary(high, target.format);
    if (merge) {
        error_set(error, "--round: the knots %s and %s would both become %s",
                  excerpt_of_rational(low).text, excerpt_of_rational(high).text,
                  text_string(&upper));
    }
    text_free(&lower);
    text_free(&upper);
    return merge ? KN_INVALID : KN_OK;
}

/* Rounding moves x by at most unit (|x| + the least normal number), so only knots as close as that
 * need an exact test. */
static kn_status check_knots_apart(const axis_data *a, rounding target, kn_error *error) {
    double unit =
        target.digits > 0 ? 5 * pow(10, -(double)target.digits) : unit_roundoff(target.format);
    double high = estimate(a->knots);
    for (slong i = 1; i < a->knot_count; i++) {
        double low = high;
        high = estimate(a->knots + i);
        double size = fabs(low) + fabs(high) + 2 * smallest_normal(target.format);
        bool is_clear = high - low > (unit + 0x1p-48) * size;
        if (!is_clear && !fmpq_equal(a->knots + i - 1, a->knots + i)) {
            TRY(check_apart(a->knots + i - 1, a->knots + i, target, error));
        }
    }
    return KN_OK;
}

static kn_status check_rounding(const kn_spline *spline, const spline_style *style,
                                kn_error *error) {
    spline_data data = spline_data_of(spline);
    for (const axis_data *a = data.axis; a < data.axis + data.axes; a++) {
        rounding target = rounding_of_knots(a, style);
        TRY(check_range(a->knots, a->knot_count, "knot", target, error));
        TRY(rounding_is_set(target) ? check_knots_apart(a, target, error) : KN_OK);
    }
    slong count = spline_point_count(spline);
    TRY(check_range(data.points, count * data.dimension, "coordinate", style->round, error));
    return check_range(data.weights, count, "weight", style->round, error);
}

void json_put_numbers(json_writer *w, const char *key, const fmpq *numbers, slong count,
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

/* The points or the weights. */
typedef struct {
    const kn_spline *spline;
    const spline_style *style;
    const fmpq *numbers;
    const void *computed;
    int depth; /* of the arrays: the axes, and for points one more */
} net;

/* Item `index` among the arrays at this level. */
static void put_net(json_writer *w, const char *key, const net *n, int level, slong index) {
    const kn_spline *spline = n->spline;
    slong count = level < spline->axes ? spline->axis[level].points : spline->dimension;
    bool innermost = level == n->depth - 1;
    if (innermost && n->computed == NULL) {
        json_put_numbers(w, key, n->numbers + index * count, count, n->style);
        return;
    }
    text shown = {0};
    bool is_block = !innermost && (level == 0 || level < spline->axes - 1);
    json_begin_array(w, key, is_block ? JSON_BLOCK : JSON_ONE_LINE);
    for (slong i = index * count; i < (index + 1) * count; i++) {
        if (innermost) {
            values_print(text_reset(&shown), n->computed, i, n->style->ar);
            json_put_string(w, NULL, text_string(&shown));
        } else {
            put_net(w, NULL, n, level + 1, i);
        }
    }
    json_end_array(w);
    text_free(&shown);
}

typedef enum { DEGREE, WEIGHT_FUNCTIONS, PERIODIC, KNOTS } axis_member;

/* One value on a curve, and otherwise an array with one for each axis. */
static void put_axes(json_writer *w, axis_member member, const spline_data *data,
                     const spline_style *style) {
    static const char *const keys[] = {"degree", "weight_functions", "periodic", "knots"};
    const char *key = data->axes == 1 ? keys[member] : NULL;
    if (key == NULL) {
        json_begin_array(w, keys[member],
                         member == DEGREE || member == PERIODIC ? JSON_ONE_LINE : JSON_BLOCK);
    }
    for (const axis_data *a = data->axis; a < data->axis + data->axes; a++) {
        if (member == DEGREE) {
            json_put_integer(w, key, a->degree);
        } else if (member == WEIGHT_FUNCTIONS) {
            json_put_weight_functions(w, key, a->weight_functions);
        } else if (member == PERIODIC) {
            json_put_flag(w, key, a->periodic);
        } else {
            spline_style of_knots = {.round = rounding_of_knots(a, style),
                                     .strings = style->strings};
            json_put_numbers(w, key, a->knots, a->knot_count, &of_knots);
        }
    }
    if (key == NULL) {
        json_end_array(w);
    }
}

void json_put_spline_members(json_writer *w, const kn_spline *spline, const spline_style *style) {
    if (style->comment != NULL) {
        json_put_string(w, "comment", style->comment);
    }
    spline_data data = spline_data_of(spline);
    bool needed[] = {[KNOTS] = true};
    for (const axis_data *a = data.axis; a < data.axis + data.axes; a++) {
        needed[DEGREE] |= data.axes > 1 || a->weight_functions == NULL;
        needed[WEIGHT_FUNCTIONS] |= a->weight_functions != NULL;
        needed[PERIODIC] |= a->periodic;
    }
    for (axis_member member = DEGREE; member <= KNOTS; member++) {
        if (needed[member]) {
            put_axes(w, member, &data, style);
        }
    }
    if (data.points != NULL) {
        put_net(w, "points",
                &(net){spline, style, data.points, style->computed_points, data.axes + 1}, 0, 0);
    }
    if (data.weights != NULL) {
        put_net(w, "weights",
                &(net){spline, style, data.weights, style->computed_weights, data.axes}, 0, 0);
    }
}

kn_status spline_write(FILE *out, const kn_spline *spline, const spline_style *style,
                       kn_error *error) {
    TRY(check_rounding(spline, style, error));
    json_put_spline(&(json_writer){.out = out}, NULL, spline, style);
    return KN_OK;
}

void json_put_spline(json_writer *w, const char *key, const kn_spline *spline,
                     const spline_style *style) {
    json_begin_object(w, key, JSON_BLOCK);
    json_put_spline_members(w, spline, style);
    json_end_object(w);
}
