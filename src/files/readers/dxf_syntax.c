#include "files/readers/dxf_syntax.h"

#include <ctype.h>
#include <strings.h>

#include "number/memory.h"
#include "number/parse.h"
#include "number/text.h"

enum { CODE_COMMENT = 999, LONG_CODE = 255 };

static char *next_line(dxf_scanner *s) {
    if (*s->at == '\0') {
        return NULL;
    }
    char *start = s->at + strspn(s->at, " \t");
    char *end = start + length_until(start, '\n');
    s->at = end + (*end != '\0');
    s->place++;
    while (end > start && isspace((unsigned char)end[-1])) {
        end--;
    }
    *end = '\0';
    return start;
}

static kn_status next_ascii_group(dxf_scanner *s, kn_error *error) {
    char *code = next_line(s);
    while (code != NULL && *code == '\0') {
        code = next_line(s);
    }
    s->value = NULL;
    if (code == NULL) {
        return KN_OK;
    }
    char *end = NULL;
    s->code = strtol(code, &end, 10);
    if (*end != '\0') {
        return FAIL(error, KN_INVALID, "line %ld: expected a group code, but found '%s'", s->place,
                    excerpt_of(code, strlen(code)).text);
    }
    s->value = next_line(s);
    return KN_OK;
}

/* The next bytes, of which up to 8 make a little-endian integer. */
static kn_status take_bytes(uint64_t *bits, dxf_scanner *s, size_t count, kn_error *error) {
    if ((size_t)(s->end - s->at) < count) {
        return FAIL(error, KN_INVALID,
                    "byte %ld: this binary DXF has no EOF; is the file cut short? Save it again, "
                    "or as ASCII DXF",
                    (slong)(s->end - s->start));
    }
    *bits = 0;
    for (size_t i = 0; i < FLINT_MIN(count, sizeof *bits); i++) {
        *bits |= (uint64_t)(unsigned char)s->at[i] << 8 * i;
    }
    s->at += count;
    return KN_OK;
}

/* The code gives the value's type: a double, an integer, a chunk with its length, or a string. */
static kn_status next_binary_group(dxf_scanner *s, kn_error *error) {
    enum { CHUNK = 0, REAL = 9 };
    static const struct {
        short first, last, bytes;
    } types[] = {{10, 59, REAL},     {60, 79, 2},       {90, 99, 4},      {110, 149, REAL},
                 {160, 169, 8},      {170, 179, 2},     {210, 239, REAL}, {270, 289, 2},
                 {290, 299, 1},      {310, 319, CHUNK}, {370, 389, 2},    {400, 409, 2},
                 {420, 429, 4},      {440, 459, 4},     {460, 469, REAL}, {1004, 1004, CHUNK},
                 {1010, 1059, REAL}, {1060, 1070, 2},   {1071, 1071, 4}};
    uint64_t bits = 0;
    TRY(take_bytes(&bits, s, (size_t)s->code_bytes, error));
    TRY(s->code_bytes == 1 && bits == LONG_CODE ? take_bytes(&bits, s, 2, error) : KN_OK);
    s->code = (slong)bits;
    s->place = s->at - s->start;
    if (s->code > types[LENGTH_OF(types) - 1].last) {
        return FAIL(error, KN_INVALID, "byte %ld: DXF has no group code %ld", s->place, s->code);
    }
    slong i = 0;
    while (s->code > types[i].last) {
        i++;
    }
    s->value = s->code < types[i].first ? s->at : s->end;
    if (s->code < types[i].first) {
        return take_bytes(&bits, s, strlen(s->at) + 1, error);
    }
    if (types[i].bytes == CHUNK) {
        TRY(take_bytes(&bits, s, 1, error));
        return take_bytes(&bits, s, (size_t)bits, error);
    }
    TRY(take_bytes(&bits, s, FLINT_MIN((size_t)types[i].bytes, sizeof bits), error));
    s->number = (int16_t)bits; /* the integers that matter have two bytes */
    if (types[i].bytes == REAL) {
        memcpy(&s->number, &bits, sizeof bits);
    }
    return KN_OK;
}

kn_status dxf_next(dxf_scanner *s, kn_error *error) {
    do {
        TRY((s->code_bytes > 0 ? next_binary_group : next_ascii_group)(s, error));
    } while (s->code == CODE_COMMENT && s->value != NULL);
    return KN_OK;
}

kn_status dxf_open(dxf_scanner *s, char *content, size_t length, kn_error *error) {
    static const char sentinel[] = DXF_SIGNATURE "\r\n\x1a";
    *s = (dxf_scanner){.start = content, .at = content, .end = content + length, .unit = "line"};
    if (strncmp(content, DXF_SIGNATURE, strlen(DXF_SIGNATURE)) != 0) {
        return KN_OK;
    }
    if (length < sizeof sentinel || strcmp(content, sentinel) != 0) {
        return FAIL(error, KN_INVALID,
                    "the start of this binary DXF is damaged; was it copied as text?");
    }
    s->at += sizeof sentinel;
    s->unit = "byte";
    /* Before release 13 a code has one byte, so the first group's value follows at once. */
    s->code_bytes =
        s->at < s->end && (s->at[1] == 'S' || (unsigned char)*s->at == LONG_CODE) ? 1 : 2;
    return KN_OK;
}

kn_status dxf_add_number(number_list *list, const dxf_scanner *s, number_budget *budget,
                         kn_error *error) {
    if (s->code_bytes > 0) {
        if (!isfinite(s->number)) {
            return FAIL(error, KN_INVALID, "the value of group %ld is not finite", s->code);
        }
        TRY(number_list_add_integer(list, 0, 1, budget, error));
        rational_from_double(list->at + list->count - 1, s->number);
        return KN_OK;
    }
    char *comma = strchr(s->value, ','); /* from a writer that followed its locale */
    if (comma != NULL && strchr(s->value, '.') == NULL) {
        *comma = '.';
    }
    return number_list_parse(list, s->value, strlen(s->value), budget, error);
}

kn_status dxf_count(slong *count, const dxf_scanner *s, slong most, kn_error *error) {
    if (s->code_bytes == 0) {
        return parse_integer(count, s->value, strlen(s->value), 0, most, error);
    }
    *count = (slong)s->number;
    return *count >= 0 ? KN_OK
                       : FAIL(error, KN_INVALID, "the value of group %ld is negative", s->code);
}

bool dxf_recognises(const char *content) {
    for (;;) {
        char *end = NULL;
        slong code = strtol(content, &end, 10);
        if (end == content || end[strspn(end, " \t")] != '\n') {
            return false;
        }
        end += strspn(end, " \t") + 1;
        if (code != CODE_COMMENT) {
            return code == 0 && strncasecmp(end + strspn(end, " \t"), "SECTION", 7) == 0;
        }
        content = end + length_until(end, '\n');
    }
}
