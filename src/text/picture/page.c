#include "text/picture/page.h"

#include "text/escape.h"
#include "text/output_file.h"

static void write_html(FILE *out, const picture_page *page) {
    (void)fputs("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                "<meta name=\"viewport\" content=\"width=device-width\">\n<title>",
                out);
    write_xml_text(out, page->title);
    (void)fputs("</title>\n<style>\n"
                "body { font: 15px/1.45 Helvetica, Arial, sans-serif; max-width: 72em; margin: 2em "
                "auto; padding: 0 1em }\n"
                "p { margin: 0.15em 0; white-space: pre-wrap; overflow-wrap: anywhere }\n"
                "body > svg { max-width: 100%; height: auto; display: block; margin: 1em 0 }\n"
                "table { border-collapse: collapse; display: block; overflow-x: auto; margin: "
                "0.5em 0; font-size: 14px }\n"
                "th, td { padding: 0.2em 0.7em; text-align: left; white-space: nowrap; "
                "border-bottom: 1px solid #ddd }\n"
                "</style>\n</head>\n<body>\n<h1>",
                out);
    write_xml_text(out, page->title);
    (void)fputs("</h1>\n", out);
    for (slong i = 0; i < page->count; i++) {
        write_svg(out, page->charts + i, 1);
    }
    report *r = report_begin(out, OUTPUT_HTML);
    page->describe(r, page->result);
    report_end(r);
    (void)fputs("</body>\n</html>\n", out);
}

static void write_picture(FILE *out, const picture_page *page) {
    write_svg(out, page->charts, page->count);
}

static kn_status save(const char *path, void (*write)(FILE *, const picture_page *),
                      const picture_page *page, kn_error *error) {
    if (path == NULL) {
        return KN_OK;
    }
    output_buffer buffer;
    TRY(output_open(&buffer, error));
    write(buffer.stream, page);
    kn_status status = output_deliver(&buffer, path, error);
    output_free(&buffer);
    return status;
}

kn_status save_pictures(const picture_page *page, const char *svg_path, const char *html_path,
                        kn_error *error) {
    TRY(save(svg_path, write_picture, page, error));
    return save(html_path, write_html, page, error);
}
