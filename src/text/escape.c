#include "text/escape.h"

#include <stdbool.h>
#include <string.h>

#define REPLACEMENT_CHARACTER "\xEF\xBF\xBD"

/* The length of the well-formed multi-byte sequence at s (Unicode, table 3-7), or 0. */
static size_t sequence_length(const unsigned char *s) {
    size_t length = s[0] > 0xF4 ? 0 : s[0] >= 0xF0 ? 4 : s[0] >= 0xE0 ? 3 : s[0] >= 0xC2 ? 2 : 0;
    int least = s[0] == 0xE0 ? 0xA0 : s[0] == 0xF0 ? 0x90 : 0x80;
    int most = s[0] == 0xED ? 0x9F : s[0] == 0xF4 ? 0x8F : 0xBF;
    for (size_t i = 1; i < length; i++, least = 0x80, most = 0xBF) {
        if (s[i] < least || s[i] > most) {
            return 0;
        }
    }
    return length;
}

typedef void ascii_writer(FILE *out, char character);

static ascii_writer write_xml_character;

/* `foreign` replaces every character beyond ASCII, unless it is NULL. */
static void write_escaped(FILE *out, const char *string, ascii_writer *write, const char *foreign) {
    const unsigned char *at = (const unsigned char *)string;
    while (*at != '\0') {
        if (*at < 0x80) {
            write(out, (char)*at++);
            continue;
        }
        size_t length = sequence_length(at);
        /* XML 1.0, production 2, has neither U+FFFE nor U+FFFF. */
        bool forbidden = write == write_xml_character && length == 3 && at[0] == 0xEF &&
                         at[1] == 0xBF && at[2] >= 0xBE;
        if (length > 0 && foreign == NULL && !forbidden) {
            (void)fwrite(at, 1, length, out);
        } else {
            (void)fputs(foreign != NULL ? foreign : REPLACEMENT_CHARACTER, out);
        }
        at += length > 0 ? length : 1;
    }
}

static bool is_control(char character) {
    return character < 0x20 || character == 0x7F;
}

static void write_json_character(FILE *out, char character) {
    if (is_control(character)) {
        (void)fprintf(out, "\\u%04x", (unsigned)character);
        return;
    }
    if (character == '"' || character == '\\') {
        (void)putc_unlocked('\\', out);
    }
    (void)putc_unlocked(character, out);
}

void write_json_string(FILE *out, const char *string) {
    (void)fputc('"', out);
    write_escaped(out, string, write_json_character, NULL);
    (void)fputc('"', out);
}

static void write_csv_character(FILE *out, char character) {
    if (character == '"') {
        (void)putc_unlocked('"', out);
    }
    (void)putc_unlocked(character, out);
}

static bool is_formula(const char *string) {
    if (string[0] == '-' || string[0] == '+') {
        return string[strspn(string, "0123456789abcdefxp+-./")] != '\0' &&
               strcmp(string + 1, "inf") != 0;
    }
    return string[0] != '\0' && strchr("=@\t\r", string[0]) != NULL;
}

void write_csv_cell(FILE *out, const char *string) {
    const char *quote = strpbrk(string, ",\"\r\n") != NULL ? "\"" : "";
    (void)fputs(quote, out);
    (void)fputs(is_formula(string) ? "'" : "", out);
    write_escaped(out, string, write_csv_character, NULL);
    (void)fputs(quote, out);
}

static void write_latex_character(FILE *out, char character) {
    if (strchr("#$%&", character) != NULL) {
        (void)fprintf(out, "\\%c", character);
    } else if (strchr("\\{}_^~<>|\"`", character) != NULL) {
        /* The default text font lacks these; the typewriter font has ASCII in place. */
        (void)fprintf(out, "\\texttt{\\char%d}", character);
    } else if (strchr("[]*-", character) != NULL) {
        /* Neither an argument of the line break before it, nor half a dash. */
        (void)fprintf(out, "{%c}", character);
    } else {
        (void)fputc(is_control(character) ? ' ' : character, out);
    }
}

void write_latex_text(FILE *out, const char *string) {
    write_escaped(out, string, write_latex_character, "?");
}

static void write_xml_character(FILE *out, char character) {
    if (strchr("&<>\"'\n\t", character) != NULL) {
        (void)fprintf(out, "&#%d;", character);
    } else {
        (void)fputc(is_control(character) ? '?' : character, out);
    }
}

void write_xml_text(FILE *out, const char *string) {
    write_escaped(out, string, write_xml_character, NULL);
}

static void write_terminal_character(FILE *out, char character) {
    (void)putc_unlocked(is_control(character) && character != '\n' ? '?' : character, out);
}

void write_terminal_text(FILE *out, const char *string) {
    write_escaped(out, string, write_terminal_character, NULL);
}
