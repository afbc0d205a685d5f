#include "text/escape.h"
#include "text/picture/frame.h"
#include "number/memory.h"

enum {
    WIDTH = 820,
    LEFT = 84,
    RIGHT = 24,
    ABOVE = 40,
    FRAME_HEIGHT = 340,
    BELOW = 52,
    LEGEND_LINE = 22,
    SAMPLE_LENGTH = 36, /* of a series in the legend */
    LETTER_WIDTH = 8
};

/* Okabe and Ito's palette for colour-blind readers, without its yellow; then darker ones. */
static const char *const colours[] = {"#0072b2", "#d55e00", "#009e73", "#000000", "#cc79a7",
                                      "#e69f00", "#56b4e9", "#882255", "#999933", "#332288",
                                      "#44aa99", "#8c510a", "#00a0c6", "#aa4499", "#b2182b",
                                      "#6a51a3", "#b8860b", "#f768a1", "#7f7f7f"};
static const char *const dashes[] = {"none", "9 4", "2 3", "11 3 2 3", "5 5", "14 5"};
static const char *const markers[] = {"m-3.2 0a3.2 3.2 0 1 0 6.4 0a3.2 3.2 0 1 0-6.4 0",
                                      "m-3-3h6v6h-6z", "m0-4l4 7h-8z",
                                      "m0-4.2l4.2 4.2l-4.2 4.2l-4.2-4.2z", "m0 4l4-7h-8z"};

static const char *colour_of(const chart_series *s) {
    return s->style == STYLE_GREY ? "#555555" : colours[s->style % LENGTH_OF(colours)];
}

static bool has_markers(const chart_series *s) {
    return s->kind == SERIES_DOTS || s->kind == SERIES_LINE_AND_DOTS ||
           s->kind == SERIES_LINE_AND_RINGS || s->kind == SERIES_POLYGON;
}

static const char *marker_of(const chart_series *s) {
    if (s->kind == SERIES_LINE_AND_RINGS) {
        return "m-5.5 0a5.5 5.5 0 1 0 11 0a5.5 5.5 0 1 0-11 0";
    }
    return markers[s->style == STYLE_GREY ? 1 : s->style % LENGTH_OF(markers)];
}

/* Each of these two leaves a path open for its data. */
static void begin_line(FILE *out, const chart_series *s) {
    bool heavy = s->kind == SERIES_LINE || s->kind == SERIES_LINE_AND_DOTS ||
                 s->kind == SERIES_LINE_AND_RINGS;
    const char *dash = s->kind == SERIES_BOUND                              ? "6 3"
                       : s->kind == SERIES_RULES || s->kind == SERIES_CITED ? "2 3"
                                                                            : "none";
    (void)fprintf(
        out, "<path fill=\"none\" stroke=\"%s\" stroke-width=\"%s\" stroke-dasharray=\"%s\" d=\"",
        colour_of(s), heavy && s->kind != SERIES_LINE_AND_RINGS ? "1.9" : "1",
        heavy && s->style >= 0 ? dashes[s->style % LENGTH_OF(dashes)] : dash);
}

static void begin_markers(FILE *out, const chart_series *s) {
    const char *open = s->kind == SERIES_POLYGON          ? "white"
                       : s->kind == SERIES_LINE_AND_RINGS ? "none"
                                                          : NULL;
    (void)fprintf(out, "<path fill=\"%s\" stroke=\"%s\" stroke-width=\"%s\" d=\"",
                  open != NULL ? open : colour_of(s), colour_of(s), open != NULL ? "1" : "0");
}

static void draw_line(FILE *out, const chart_series *s, const ruler rulers[2]) {
    begin_line(out, s);
    bool drawing = false;
    for (slong i = 0; i < s->count; i++) {
        double x = ruler_pixel(rulers, s->xy[2 * i]);
        double y = s->kind == SERIES_RULES ? ABOVE : ruler_pixel(rulers + 1, s->xy[2 * i + 1]);
        bool shown = !isnan(x) && !isnan(y);
        if (shown && s->kind == SERIES_RULES) {
            (void)fprintf(out, "M%.2f %dv%d", x, ABOVE, FRAME_HEIGHT);
        } else if (shown) {
            (void)fprintf(out, "%c%.2f %.2f", drawing ? 'L' : 'M', x, y);
        }
        drawing = shown;
    }
    (void)fputs("\"/>\n", out);
}

static void draw_markers(FILE *out, const chart_series *s, const ruler rulers[2]) {
    begin_markers(out, s);
    for (slong i = 0; i < s->count; i++) {
        double x = ruler_pixel(rulers, s->xy[2 * i]);
        double y = ruler_pixel(rulers + 1, s->xy[2 * i + 1]);
        if (!isnan(x) && !isnan(y)) {
            (void)fprintf(out, "M%.1f %.1f%s", x, y, marker_of(s));
        }
    }
    (void)fputs("\"/>\n", out);
}

static void draw_text(FILE *out, double x, double y, const char *attributes, const char *words) {
    (void)fprintf(out, "<text x=\"%.1f\" y=\"%.1f\" %s>", x, y, attributes);
    write_xml_text(out, words);
    (void)fputs("</text>\n", out);
}

static void draw_axis(FILE *out, const ruler *r, bool upright) {
    tick ticks[MOST_TICKS];
    int count = ruler_ticks(ticks, r);
    for (const tick *t = ticks; t < ticks + count; t++) {
        if (upright) {
            (void)fprintf(out,
                          "<path stroke=\"#e2e2e2\" d=\"M%d %.1fH%d\"/><text x=\"%d\" y=\"%.1f\" "
                          "text-anchor=\"end\">",
                          LEFT, t->pixel, WIDTH - RIGHT, LEFT - 6, t->pixel + 4);
        } else {
            (void)fprintf(out,
                          "<path stroke=\"#e2e2e2\" d=\"M%.1f %dv%d\"/><text x=\"%.1f\" y=\"%d\" "
                          "text-anchor=\"middle\">",
                          t->pixel, ABOVE, FRAME_HEIGHT, t->pixel, ABOVE + FRAME_HEIGHT + 19);
        }
        (void)fprintf(out, "%s%s%s</text>\n",
                      t->is_power ? "10<tspan dy=\"-5\" font-size=\"10\">" : "", t->label,
                      t->is_power ? "</tspan>" : "");
    }
    double middle = r->start + r->length / 2;
    if (upright) {
        draw_text(out, -middle, 18, "text-anchor=\"middle\" transform=\"rotate(-90)\"",
                  r->axis.label);
    } else {
        draw_text(out, middle, ABOVE + FRAME_HEIGHT + 40, "text-anchor=\"middle\"", r->axis.label);
    }
}

/* The legend runs in lines below the frame. Returns the chart's height; with no stream, draws
 * nothing. */
static int draw_legend(FILE *out, const chart *c) {
    int x = LEFT;
    int y = ABOVE + FRAME_HEIGHT + (c->x.label != NULL ? BELOW : 8) + LEGEND_LINE / 2;
    for (const chart_series *s = c->series; s != NULL && s < c->series + c->count; s++) {
        if (s->name == NULL) {
            continue;
        }
        int width = SAMPLE_LENGTH + 22 + LETTER_WIDTH * (int)strnlen(s->name, WIDTH);
        if (x > LEFT && x + width > WIDTH) {
            x = LEFT;
            y += LEGEND_LINE;
        }
        if (out != NULL && s->kind != SERIES_DOTS) {
            begin_line(out, s);
            (void)fprintf(out, "M%d %dh%d\"/>\n", x, y, SAMPLE_LENGTH);
        }
        if (out != NULL && has_markers(s)) {
            begin_markers(out, s);
            (void)fprintf(out, "M%d %d%s\"/>\n", x + SAMPLE_LENGTH / 2, y, marker_of(s));
        }
        if (out != NULL) {
            draw_text(out, x + SAMPLE_LENGTH + 6, y + 4, "", s->name);
        }
        x += width;
    }
    return y + LEGEND_LINE;
}

static void draw_chart(FILE *out, const chart *c) {
    enum { FRAME_WIDTH = WIDTH - LEFT - RIGHT };
    ruler rulers[2] = {{.start = LEFT, .length = FRAME_WIDTH},
                       {.start = ABOVE + FRAME_HEIGHT, .length = -FRAME_HEIGHT}};
    fit_rulers(rulers, c);
    draw_text(out, LEFT, ABOVE - 14, "font-size=\"15\" font-weight=\"bold\"",
              c->title != NULL ? c->title : "");
    for (int along = 0; along < 2; along++) {
        if (rulers[along].axis.label != NULL) {
            draw_axis(out, rulers + along, along == 1);
        }
    }
    /* An inner <svg> clips, and unlike a clip path needs no identifier that a page could repeat. */
    (void)fprintf(
        out,
        "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" fill=\"none\" stroke=\"#444444\"/>\n"
        "<svg x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" viewBox=\"%d %d %d %d\">\n",
        LEFT, ABOVE, FRAME_WIDTH, FRAME_HEIGHT, LEFT, ABOVE, FRAME_WIDTH, FRAME_HEIGHT, LEFT, ABOVE,
        FRAME_WIDTH, FRAME_HEIGHT);
    for (const chart_series *s = c->series; s != NULL && s < c->series + c->count; s++) {
        if (s->kind != SERIES_DOTS) {
            draw_line(out, s, rulers);
        }
        if (has_markers(s)) {
            draw_markers(out, s, rulers);
        }
    }
    (void)fputs("</svg>\n", out);
}

void write_svg(FILE *out, const chart *charts, slong count) {
    int height = 0;
    for (slong i = 0; i < count; i++) {
        height += draw_legend(NULL, charts + i);
    }
    (void)fprintf(out,
                  "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
                  "viewBox=\"0 0 %d %d\" "
                  "font-family=\"Helvetica, Arial, sans-serif\" font-size=\"13\" "
                  "stroke-linejoin=\"round\" role=\"img\">\n<title>",
                  WIDTH, height, WIDTH, height);
    write_xml_text(out, count > 0 && charts->title != NULL ? charts->title : "");
    (void)fputs("</title>\n<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n", out);
    int top = 0;
    for (slong i = 0; i < count; i++) {
        (void)fprintf(out, "<g transform=\"translate(0 %d)\">\n", top);
        draw_chart(out, charts + i);
        top += draw_legend(out, charts + i);
        (void)fputs("</g>\n", out);
    }
    (void)fputs("</svg>\n", out);
}
