#include "positive/split_report.h"

#include "positive/algebraic_report.h"
#include "files/spline_write.h"
#include "number/memory.h"
#include "positive/checker.h"
#include "positive/segment.h"

/* A report that may end in a spline. */
typedef struct {
    report *r;
    FILE *out;
    const kn_spline *spline; /* or NULL */
    rounding round;          /* under which its numbers print */
    FILE *comments;          /* where the report goes first, if the output is to be a spline file */
    char *held;
    size_t held_length;
} document;

static void put_points(const document *d) {
    const kn_spline *curve = d->spline;
    const axis *a = curve->axis;
    slong count = curve->dimension + 4;
    excerpt *names = allocate(count, sizeof(excerpt));
    const char **columns = allocate(count, sizeof(char *));
    for (slong c = 0; c < count; c++) {
        static const char *const first[] = {"from", "to", "j", "weight"};
        (void)snprintf(names[c].text, sizeof names[c].text, "c%ld", c - 4);
        columns[c] = c < 4 ? first[c] : names[c].text;
    }
    report_table_begin(d->r, "points", columns, count);
    for (slong l = next_span(a, a->degree - 1); l < a->functions; l = next_span(a, l)) {
        for (slong i = l - a->degree; i <= l; i++) {
            report_cell_rounded(d->r, a->knots + l, d->round);
            report_cell_rounded(d->r, a->knots + l + 1, d->round);
            report_cell_integer(d->r, i - l + a->degree);
            report_cell_rounded(d->r, curve->weights + i, d->round);
            for (slong c = 0; c < curve->dimension; c++) {
                report_cell_rounded(d->r, curve->points + i * curve->dimension + c, d->round);
            }
        }
    }
    report_table_end(d->r);
    flint_free(columns);
    flint_free(names);
}

static void document_begin(document *d, output_format format) {
    if (d->spline != NULL && format == OUTPUT_TEXT) {
        d->comments = open_memstream(&d->held, &d->held_length);
    }
    d->r = report_begin(d->comments != NULL ? d->comments : d->out, format);
    if (d->spline != NULL && format == OUTPUT_CSV) {
        put_points(d);
    }
}

static void document_end(document *d) {
    output_format format = report_format(d->r);
    spline_style style = {.round = d->round, .strings = format == OUTPUT_JSON};
    if (d->spline != NULL && format == OUTPUT_JSON) {
        json_put_spline(report_json(d->r), "spline", d->spline, &style);
    } else if (d->spline != NULL && format == OUTPUT_LATEX) {
        report_gap(d->r);
        put_points(d);
    }
    report_end(d->r);
    if (d->comments != NULL && fclose(d->comments) == 0) {
        for (const char *line = d->held; *line != '\0';) {
            size_t length = strcspn(line, "\n");
            (void)fprintf(d->out, "#%s%.*s\n", length > 0 ? " " : "", (int)length, line);
            line += length + (line[length] != '\0');
        }
    }
    free(d->held);
    if (d->spline != NULL && format == OUTPUT_TEXT) {
        json_put_spline(&(json_writer){.out = d->out}, NULL, d->spline, &style);
    }
}

static void put_signs(const document *d) {
    static const char *const columns[] = {"from", "to", "signs", "least_weight"};
    const axis *a = d->spline->axis;
    text shown = {0};
    report_gap(d->r);
    report_table_begin(d->r, "pieces", columns, LENGTH_OF(columns));
    for (slong l = next_span(a, a->degree - 1); l < a->functions; l = next_span(a, l)) {
        const fmpq *least = d->spline->weights + l;
        text_reset(&shown);
        for (const fmpq *w = least - a->degree; w <= d->spline->weights + l; w++) {
            text_add_char(&shown, "-0+"[fmpq_sgn(w) + 1], 1);
            least = fmpq_cmp(w, least) < 0 ? w : least;
        }
        report_cell_rounded(d->r, a->knots + l, d->round);
        report_cell_rounded(d->r, a->knots + l + 1, d->round);
        report_cell(d->r, text_string(&shown));
        report_cell_rounded(d->r, least, (rounding){.digits = 6});
    }
    report_table_end(d->r);
    text_free(&shown);
}

static void put_cancelled(report *r, const span_list *spans) {
    json_writer *w = report_json(r);
    text line = {0};
    if (w != NULL) {
        json_begin_array(w, "cancelled", JSON_BLOCK);
    }
    for (slong place = 0; place < spans->count; place++) {
        const reduced_span *span = spans->at + place;
        if (fmpz_poly_is_one(span->cancelled)) {
            continue;
        }
        print_polynomial(text_reset(&line), span->cancelled);
        report_line(r, "cancelled on [%s, %s]: the common factor %s, which makes no pole",
                    excerpt_of_rational(span->from).text, excerpt_of_rational(span->to).text,
                    text_string(&line));
        if (w != NULL) {
            json_begin_object(w, NULL, JSON_ONE_LINE);
            json_put_rational(w, "from", span->from);
            json_put_rational(w, "to", span->to);
            json_put_polynomial(w, "factor", span->cancelled);
            json_end_object(w);
        }
    }
    if (w != NULL) {
        json_end_array(w);
    }
    text_free(&line);
}

static void put_poles(report *r, const root_list *poles, rounding round) {
    report_gap(r);
    report_line(r, "The curve has %ld pole%s, so it has no form with positive weights.",
                poles->count, poles->count == 1 ? "" : "s");
    report_root_table(r, "poles", poles, ROOTS_AS_POLES, root_style_for(poles, round));
}

static void put_obstacles_as_json(json_writer *w, const root_list *ends, root_style style) {
    text shown = {0};
    for (slong k = 1; k < ends->count; k++) {
        json_begin_object(w, NULL, JSON_ONE_LINE);
        for (int side = 0; side < 2; side++) {
            real_root *end = ends->at + k - 1 + side;
            print_root(text_reset(&shown), end, style);
            json_put_string(w, side ? "to" : "from", text_string(&shown));
            if (!root_is_exact(end)) {
                json_begin_object(w, side ? "to_exactly" : "from_exactly", JSON_ONE_LINE);
                json_put_root_members(w, end, style, style.round.digits);
                json_end_object(w);
            }
        }
        json_end_object(w);
    }
    text_free(&shown);
}

static void put_obstacles_as_text(report *r, const root_list *ends, root_style style) {
    text line = {0};
    for (slong k = 1; k < ends->count; k++) {
        print_roots(text_reset(&line), &(root_list){.at = ends->at + k - 1, .count = 2}, style);
        report_line(r, "  [%s]", text_string(&line));
    }
    text_free(&line);
    if (!all_rational(ends)) {
        report_line(r, "The case is tight: these ends were proved in algebraic numbers, which the "
                       "checker does not read.");
        report_root_table(r, NULL, ends, ROOTS_IF_IRRATIONAL, style);
    }
}

static void put_certificate(report *r, const split_result *result) {
    json_writer *w = report_json(r);
    bool checked = result->checked;
    if (w != NULL) {
        json_begin_array(w, "certificate", JSON_BLOCK);
    }
    report_gap(r);
    report_line(r, result->pieces.count == result->spans.count
                       ? "No span needs a breakpoint."
                       : "Fewer pieces cannot do. On each of these intervals a weight is not "
                         "positive, so each needs a breakpoint:");
    for (slong place = 0; place < result->spans.count; place++) {
        const root_list *ends = result->obstacles + place;
        root_style style = root_style_for(ends, (rounding){0});
        checked = checked && all_rational(ends);
        if (w != NULL) {
            put_obstacles_as_json(w, ends, style);
        } else {
            put_obstacles_as_text(r, ends, style);
        }
    }
    if (w != NULL) {
        json_end_array(w);
        json_put_flag(w, "certificate_checked", checked);
    }
}

/* Three digits, and never below the bound. */
static void print_upper_bound(text *out, const mag_t bound) {
    if (mag_is_inf(bound)) {
        text_add(out, "inf");
        return;
    }
    fmpq *x = rationals_new(1);
    mag_get_fmpq(x, bound);
    fmpq_mul(x, x, &(fmpq){101, 100});
    print_digits(out, x, 3);
    rationals_free(x, 1);
}

/* Near a pole the curve is huge, and so is any distance. */
static void put_distance(report *r, const split_result *result) {
    const kn_spline *spline = result->spline;
    text shown = {0};
    print_upper_bound(&shown, result->distance);
    report_string(r, "distance", "distance from the true curve, at most", text_string(&shown));
    fmpq *size = rationals_new(2);
    for (slong i = 0; i < spline->axis[0].points * spline->dimension; i++) {
        fmpq_abs(size + 1, spline->points + i);
        if (fmpq_cmp(size + 1, size) > 0) {
            fmpq_swap(size, size + 1);
        }
    }
    print_digits(text_reset(&shown), size, 3);
    report_string(r, "largest_coordinate", "largest coordinate, for scale", text_string(&shown));
    rationals_free(size, 2);
    text_free(&shown);
}

static void put_rounding(report *r, const split_result *result) {
    report_flag(r, "rounded", NULL, rounding_is_set(result->round));
    if (!rounding_is_set(result->round)) {
        return;
    }
    text shown = {0};
    if (result->round.digits > 0) {
        text_printf(&shown, "%ld digit%s", result->round.digits,
                    result->round.digits > 1 ? "s" : "");
    } else {
        text_add(&shown, number_format_names[result->round.format]);
    }
    report_string(r, "rounded_to", "the spline is rounded to", text_string(&shown));
    if (result->pieces.dimension > 0) {
        put_distance(r, result);
    }
    report_integer(r, "dropped_pieces",
                   result->dropped > 0 ? "pieces dropped, since their ends round alike" : NULL,
                   result->dropped);
    text_free(&shown);
}

static void put_balls(report *r, split_result *result, slong bits) {
    static const char *const columns[] = {"piece", "j", "weight", "certainly_positive"};
    const piece_list *pieces = &result->pieces;
    arb_ptr rows = _arb_vec_init(piece_size(pieces));
    text shown = {0};
    report_gap(r);
    report_table_begin(r, "balls", columns, LENGTH_OF(columns));
    for (slong i = 0; i < pieces->count; i++) {
        split_piece_balls(rows, result, i, bits);
        for (slong j = 0; j <= pieces->degree; j++) {
            arb_srcptr weight = rows + j * (pieces->dimension + 1) + pieces->dimension;
            print_ball(text_reset(&shown), weight, bits);
            report_cell_integer(r, i);
            report_cell_integer(r, j);
            report_cell(r, text_string(&shown));
            report_cell_flag(r, arb_is_positive(weight));
        }
    }
    report_table_end(r);
    text_free(&shown);
    _arb_vec_clear(rows, piece_size(pieces));
}

static void put_success(const document *d, split_result *result, const split_style *style) {
    report *r = d->r;
    root_style shown = {result->round, rounding_is_set(style->round)};
    report_integer(r, "count", "pieces", result->pieces.count);
    report_root_values(r, "breakpoints", &result->breakpoints, shown);
    report_flag(r, "positive", "all weights positive", result->spline->weights_positive);
    report_flag(r, "checked", result->checked ? "verified by rational subdivision" : NULL,
                result->checked);
    put_rounding(r, result);
    if (result->spans.curve->axis[0].periodic) {
        report_line(r, "The curve is periodic; the spline is one period of it, clamped.");
    }
    put_signs(d);
    if (!all_rational(&result->breakpoints)) {
        report_gap(r);
        report_line(r, "The irrational breakpoints, exactly:");
        report_root_table(r, "irrational_breakpoints", &result->breakpoints, ROOTS_IF_IRRATIONAL,
                          shown);
    }
    if (result->obstacles != NULL) {
        put_certificate(r, result);
    }
    if (style->ball_bits > 0) {
        put_balls(r, result, style->ball_bits);
    }
}

void write_split(FILE *out, split_result *result, const split_style *style) {
    document d = {.out = out,
                  .spline = result->spline,
                  .round = result->exact_knots ? (rounding){0} : result->round};
    document_begin(&d, style->format);
    report_string(d.r, "method", "method", split_method_names[result->method]);
    report_string(d.r, "inputs", "inputs", number_format_names[style->inputs]);
    put_cancelled(d.r, &result->spans);
    if (d.spline == NULL) {
        put_poles(d.r, &result->poles, style->round);
    } else {
        put_success(&d, result, style);
    }
    document_end(&d);
}

/* Decimals that read back to the arithmetic's numbers. */
static rounding rounding_of(const arith *ar) {
    if (ar->kind == ARITH_MPFR) {
        return (rounding){.digits = (slong)mpfr_get_str_ndigits(10, ar->bits)};
    }
    return (rounding){.format = FLINT_MAX(arith_format(ar), (number_format)FORMAT_F64)};
}

static void put_float_pieces(const document *d, const float_split *result) {
    const piece_list *pieces = &result->pieces;
    root_list breakpoints = {0};
    root_set_rational(root_list_add(&breakpoints), pieces->at[0].from);
    for (slong i = 0; i < pieces->count; i++) {
        root_set_rational(root_list_add(&breakpoints), pieces->at[i].to);
    }
    report_integer(d->r, "count", "pieces", pieces->count);
    report_root_values(d->r, "breakpoints", &breakpoints, (root_style){d->round, true});
    root_list_clear(&breakpoints);
    report_integer(d->r, "computed_not_positive", "weights not positive, as computed",
                   result->computed_not_positive);
    report_integer(d->r, "truly_not_positive", "weights not positive, in truth",
                   result->truly_not_positive);
    if (!result->missed_pole) {
        report_integer(d->r, "extra_pieces", "extra pieces, over the exact method",
                       result->extra_pieces);
    }
    put_signs(d);
}

void write_float_split(FILE *out, float_split *result, const split_style *style) {
    document d = {.out = out, .spline = result->spline, .round = rounding_of(&result->ar)};
    document_begin(&d, style->format);
    report *r = d.r;
    report_string(r, "method", "method", split_method_names[result->exact.method]);
    report_string(r, "arith", "arithmetic", arith_name(&result->ar).text);
    report_string(r, "inputs", "inputs", arith_name(&result->ar).text);
    report_string(r, "outcome", "the program's outcome", float_outcome_names[result->outcome]);
    if (result->outcome != FLOAT_FINISHED) {
        text shown = {0};
        print_rounded(&shown, result->stopped_at, d.round);
        report_string(r, "stopped_at", "it stopped at", text_string(&shown));
        text_free(&shown);
    }
    report_string(r, "verdict", "verdict of the exact splitting", float_split_verdict(result));
    report_flag(r, "missed_pole", NULL, result->missed_pole);
    report_flag(r, "false_pole", NULL, result->false_pole);
    put_cancelled(r, &result->exact.spans);
    if (result->exact.poles.count == 0) {
        report_integer(r, "exact_count", "pieces of the exact method", result->exact.pieces.count);
    }
    if (d.spline != NULL) {
        put_float_pieces(&d, result);
    }
    if (result->exact.poles.count > 0) {
        put_poles(r, &result->exact.poles, (rounding){0});
    }
    document_end(&d);
}
