/* Shaini, Rexhepi and Rufati's figures: what their captions and the text say of them, and the
 * figures drawn again. The knots of Figures 1 to 4 and the polygon of Figure 5 are ours. */
#include "operation/pieces.h"
#include "papers/paper_tools.h"

enum { STEPS = 24, PIECE_CASES = 60 };

/* The order of the lowest derivative that differs at x between the two pieces, which are unequal.
 */
static slong lowest_jump(const fmpq_poly_t left, const fmpq_poly_t right, const fmpq_t x) {
    fmpq_poly_t jump;
    fmpq_poly_init(jump);
    fmpq_poly_sub(jump, right, left);
    polynomial_about(jump, jump, x, &(fmpq){1, 1});
    slong order = 0;
    while (order < fmpq_poly_length(jump) && fmpz_is_zero(fmpq_poly_numref(jump) + order)) {
        order++;
    }
    fmpq_poly_clear(jump);
    return order;
}

typedef struct {
    slong pieces;
    bool full_degree; /* every piece has degree k - 1 */
    bool smooth;      /* at each node that occurs d times, derivative k - d is the first to jump */
} shape;

static shape shape_of(const paper_example *e, slong i, slong k) {
    const axis *a = e->curve->axis;
    shape found = {0, true, true};
    fmpq_poly_struct *left = polynomials_new(2);
    fmpq_poly_struct *right = left + 1;
    slong copies = 1;
    for (slong j = i; j <= i + k; j++, copies++) {
        if (j < i + k && span_is_empty(a, j)) {
            continue;
        }
        fmpq_poly_zero(right);
        if (j < i + k) {
            example_piece(right, e, i, k, j);
            found.pieces++;
            found.full_degree = found.full_degree && fmpq_poly_degree(right) == k - 1;
        }
        found.smooth = found.smooth && lowest_jump(left, right, a->knots + j) == k - copies;
        fmpq_poly_swap(left, right);
        copies = 0;
    }
    polynomials_free(left, 2);
    return found;
}

static void pieces_of_any_order(reproduction *r) {
    tally degree = {0};
    tally smooth = {0};
    for (slong index = 0; index < PIECE_CASES; index++) {
        paper_example e;
        example_init_random(&e, r, index, false);
        slong k = e.curve->axis[0].degree + 1;
        shape found = shape_of(&e, example_span(&e) - index % k, k);
        tally_add(&degree, found.full_degree);
        tally_add(&smooth, found.smooth);
        example_clear(&e);
    }
    r->place = "(8)";
    paper_identity(r, degree, "every piece has exactly the degree k - 1");
    r->place = "after (3)";
    paper_identity(r, smooth, "at a node of multiplicity d, B(i,k) jumps as (s - x)+^(k-d) does");
}

/* The B-spline whose knots the example has. With `apart`, each piece has a style of its own. */
static void draw_b_spline(chart *c, const paper_example *e, const char *name, slong style,
                          bool apart) {
    const axis *a = e->curve->axis;
    fmpq *x = rationals_new(2);
    fmpq_poly_t piece;
    fmpq_poly_init(piece);
    for (slong span = 0; span < a->functions; span++) {
        if (span_is_empty(a, span)) {
            continue;
        }
        example_piece(piece, e, 0, a->functions, span);
        chart_series *line = chart_add(c, name, SERIES_LINE, apart ? span : style);
        name = NULL;
        for (slong j = 0; j <= STEPS; j++) {
            example_inside_span(x, e, span, j - 1, STEPS - 1);
            fmpq_poly_evaluate_fmpq(x + 1, piece, x);
            series_add(line, fmpq_get_d(x), fmpq_get_d(x + 1));
        }
    }
    fmpq_poly_clear(piece);
    rationals_free(x, 2);
}

static chart *graph(reproduction *r, const char *title) {
    chart *c = paper_figure(r, title);
    c->x = (chart_axis){.label = "s", .whole = true};
    c->y.label = "value";
    return c;
}

static void figures_1_to_3(reproduction *r) {
    static const struct {
        const char *title; /* NULL for a figure's second part */
        const char *place, *name, *knots;
        slong pieces;
        const char *statement;
    } figures[] = {
        {"Fig. 1. Linear B-splines", "Fig. 1a", "single nodes", "0 1 2", 2,
         "order 2: two lines that meet"},
        {NULL, "Fig. 1b", "double node", "3 3 4", 1, "at a double node: one line, and a jump"},
        {"Fig. 2. Quadratic B-splines", "Fig. 2a", "single nodes", "0 1 2 3", 3,
         "order 3: three quadratics, of class C1"},
        {NULL, "Fig. 2b", "triple node", "4 4 4 5", 1,
         "at a triple node: one quadratic, C1 at the single node"},
        {"Fig. 3. The six pieces of a B-spline of order 6", "Fig. 3", NULL, "0 1 2 3 4 5 6", 6,
         "order 6: six polynomials of degree 5"}};
    chart *c = NULL;
    for (slong i = 0; i < LENGTH_OF(figures); i++) {
        paper_example e;
        example_init(&e, r, 0, figures[i].knots, NULL, NULL, "0");
        shape found = shape_of(&e, 0, e.curve->axis[0].functions);
        r->place = figures[i].place;
        paper_identity(
            r, tally_of(found.pieces == figures[i].pieces && found.full_degree && found.smooth),
            "%s", figures[i].statement);
        c = figures[i].title != NULL ? graph(r, figures[i].title) : c;
        draw_b_spline(c, &e, figures[i].name, i % 2, figures[i].name == NULL);
        example_clear(&e);
    }
}

static void figure_4(reproduction *r) {
    paper_example e;
    example_init(&e, r, 0, "0 1 2 3 4", NULL, NULL, "0");
    chart *c = graph(r, "Fig. 4. The two factors of (5) are positive where B(0,4) lives");
    draw_b_spline(c, &e, "B(0,4)", 0, false);
    fmpq_t ratio;
    fmpq_init(ratio);
    for (int second = 0; second < 2; second++) {
        chart_series *line =
            chart_add(c, second ? "1 - rho(1,4)" : "rho(0,4)", SERIES_LINE, 1 + second);
        for (slong x = 0; x <= 4; x += 4) {
            fmpq_set_si(e.x, x, 1);
            example_ratio(ratio, &e, second ? 4 : 0, second ? 1 : 3);
            series_add(line, (double)x, fmpq_get_d(ratio));
        }
    }
    fmpq_clear(ratio);
    example_clear(&e);
}

/* Adds a level of the pyramid, whose points have two coordinates. */
static void draw_level(chart_series *series, const tableau *pyramid, slong level) {
    for (slong i = level; i <= 3; i++) {
        const tableau_entry *entry = tableau_find(pyramid, "P", level, i);
        if (entry != NULL) {
            const fmpq *point = entry->values;
            series_add(series, fmpq_get_d(point), fmpq_get_d(point + 1));
        }
    }
}

/* Only P6 to P9 count on the span of 7.6, and (17) gives them the knots 4 to 11. */
static void figure_5(reproduction *r) {
    static const char *const levels[] = {"P6 to P9", "step 1", "step 2", "the point at 7.6"};
    static const char knots[] = "4 5 6 7 8 9 10 11";
    paper_example e;
    example_init(&e, r, 3, knots, "0 0 2 6 9 7 12 1", NULL, "7.6");
    chart *c = paper_figure(r, "Fig. 5. The construction of Example 2");
    c->equal_scales = true;
    tableau pyramid = example_tableau(&e, "de-boor-tau");
    fmpq_t value;
    fmpq_init(value);
    example_value(value, &e, "cox-de-boor");
    tally steps = tally_of(fmpq_equal(value, tableau_number(&pyramid, "P", 3, 3)));
    for (slong level = 0; level <= 3; level++) {
        series_kind kind = level < 3 ? SERIES_POLYGON : SERIES_DOTS;
        draw_level(chart_add(c, levels[level], kind, level > 0 ? level : STYLE_GREY), &pyramid,
                   level);
        if (level > 0) {
            tally_add(&steps, example_level_is_convex(&e, &pyramid, level));
        }
    }
    chart_series *curve = chart_add(c, "the curve from 7 to 8", SERIES_LINE, 0);
    for (slong j = 0; j <= STEPS; j++) {
        tableau_free(&pyramid);
        axis_grid_point(e.x, e.curve->axis, j, STEPS + 1);
        pyramid = example_tableau(&e, "de-boor-tau");
        draw_level(curve, &pyramid, 3);
    }
    r->place = "Fig. 5";
    paper_identity(r, steps, "each step cuts the legs before it, and ends on the curve");
    fmpq_clear(value);
    tableau_free(&pyramid);
    example_clear(&e);
}

static bool caption_gives_the_degree(erratum_case *c) {
    paper_example e;
    example_init(&e, c->r, 0, "0 1 2", NULL, NULL, "0");
    fmpq_poly_t piece;
    fmpq_poly_init(piece);
    example_piece(piece, &e, 0, c->corrected ? 2 : 1, 0);
    bool holds = erratum_equal(c, &(fmpq){1, 1}, &(fmpq){fmpq_poly_degree(piece), 1});
    fmpq_poly_clear(piece);
    example_clear(&e);
    return holds;
}

static bool limit_is_the_value(erratum_case *c) {
    paper_example e;
    example_init(&e, c->r, 0, "-1 0 0 0 1", NULL, NULL, "0");
    fmpq *value = rationals_new(2);
    fmpq_poly_t piece;
    fmpq_poly_init(piece);
    example_piece(piece, &e, 1, 3, c->corrected ? 3 : 0);
    fmpq_poly_evaluate_fmpq(value, piece, e.x);
    example_b_spline(value + 1, &e, 1, 3);
    bool holds = erratum_equal(c, value, value + 1);
    fmpq_poly_clear(piece);
    rationals_free(value, 2);
    example_clear(&e);
    return holds;
}

static void reproduce(reproduction *r) {
    pieces_of_any_order(r);
    figures_1_to_3(r);
    figure_4(r);
    figure_5(r);
    r->place = "Figs. 1 and 2";
    paper_erratum(
        r, caption_gives_the_degree,
        "Their captions give the degree as the order: the linear B-spline has order 2, as "
        "(6) says. Take the degree of a piece of order 1.");
    r->place = "after (7)";
    paper_erratum(r, limit_is_the_value,
                  "At a triple knot it jumps, and is continuous on the right only. On the knots 0, "
                  "0, 0, 1, take B(0,3) at 0, against its limit from the left.");
}

const paper_part shaini_figures_parts[] = {{"shaini", NULL, reproduce}, {0}};
