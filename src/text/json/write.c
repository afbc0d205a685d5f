#include "text/json/write.h"

#include "text/escape.h"
#include "number/print.h"

static void new_line(const json_writer *w) {
    (void)fprintf(w->out, "\n%*s", 2 * w->depth, "");
}

static void begin_member(json_writer *w, const char *key) {
    if (w->depth > 0) {
        (void)fputs(!w->after_member ? "" : w->one_line_depth > 0 ? ", " : ",", w->out);
        if (w->one_line_depth == 0) {
            new_line(w);
        }
    }
    if (key != NULL) {
        write_json_string(w->out, key);
        (void)fputs(": ", w->out);
    }
    w->after_member = true;
}

static void begin(json_writer *w, const char *key, json_layout layout, char bracket) {
    begin_member(w, key);
    (void)fputc(bracket, w->out);
    w->depth++;
    w->after_member = false;
    if (layout == JSON_ONE_LINE && w->one_line_depth == 0) {
        w->one_line_depth = w->depth;
    }
}

static void end(json_writer *w, char bracket) {
    w->depth--;
    if (w->one_line_depth == 0 && w->after_member) {
        new_line(w);
    }
    if (w->one_line_depth > w->depth) {
        w->one_line_depth = 0;
    }
    (void)fputc(bracket, w->out);
    w->after_member = true;
    if (w->depth == 0) {
        (void)fputc('\n', w->out);
    }
}

void json_begin_object(json_writer *w, const char *key, json_layout layout) {
    begin(w, key, layout, '{');
}

void json_end_object(json_writer *w) {
    end(w, '}');
}

void json_begin_array(json_writer *w, const char *key, json_layout layout) {
    begin(w, key, layout, '[');
}

void json_end_array(json_writer *w) {
    end(w, ']');
}

void json_put_raw(json_writer *w, const char *key, const char *json) {
    begin_member(w, key);
    (void)fputs(json, w->out);
}

void json_put_string(json_writer *w, const char *key, const char *value) {
    if (value == NULL) {
        json_put_raw(w, key, "null");
        return;
    }
    begin_member(w, key);
    write_json_string(w->out, value);
}

void json_put_integer(json_writer *w, const char *key, slong value) {
    begin_member(w, key);
    (void)fprintf(w->out, "%ld", value);
}

void json_put_flag(json_writer *w, const char *key, bool value) {
    json_put_raw(w, key, value ? "true" : "false");
}

void json_put_double(json_writer *w, const char *key, double value) {
    text shown = {0};
    print_binary(&shown, value, FORMAT_F64);
    (isfinite(value) ? json_put_raw : json_put_string)(w, key, text_string(&shown));
    text_free(&shown);
}

void json_put_rational(json_writer *w, const char *key, const fmpq_t value) {
    text shown = {0};
    print_rational(&shown, value);
    json_put_string(w, key, text_string(&shown));
    text_free(&shown);
}
