/* A result's pictures as files: an SVG, and an HTML page that needs nothing else. */
#ifndef TEXT_PICTURE_PAGE_H
#define TEXT_PICTURE_PAGE_H

#include "text/picture/chart.h"
#include "text/report.h"

typedef struct {
    const char *title;
    const chart *charts;
    slong count;
    /* Writes the page's prose and tables, in the format OUTPUT_HTML. */
    void (*describe)(report *r, const void *result);
    const void *result;
} picture_page;

/* Each file is whole or absent. Either path may be NULL. */
kn_status save_pictures(const picture_page *page, const char *svg_path, const char *html_path,
                        kn_error *error);

#endif
