#include "text/source.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "number/memory.h"

enum { CHUNK = 1 << 16, SIGNATURE = 32 };

struct text_source {
    char *name;
    const limits *bounds;
    int descriptor;  /* -1 for bytes in memory */
    bool is_ours;    /* to close */
    slong file_size; /* 0 unless it is a regular file */
    off_t origin;    /* where reading began in it */
    const char *memory;
    size_t memory_left;

    unsigned char *raw; /* CHUNK bytes, of which raw_count are not yet decoded */
    size_t raw_count;
    size_t unit; /* bytes in a code unit; 0 until the start has been seen */
    bool big_endian;
    bool after_return;
    bool ended;
    bool is_binary;

    text decoded;
    slong start;   /* of the part not yet handed out */
    slong dropped; /* bytes before `decoded` */
    slong line;
};

const char *source_name_of(const char *path) {
    return strcmp(path, "-") == 0 ? "standard input" : path;
}

text_source *source_of_bytes(const char *bytes, size_t length, const char *name,
                             const limits *bounds) {
    text_source *input = allocate(1, sizeof *input);
    *input = (text_source){.name = string_copy(name),
                           .bounds = bounds,
                           .descriptor = -1,
                           .memory = bytes,
                           .memory_left = length,
                           .raw = flint_malloc(CHUNK)};
    return input;
}

static kn_status refuse_system(const char *name, const char *action, kn_error *error) {
    return FAIL(error, KN_IO, "%s: cannot %s it: %s", name, action, system_message(errno).text);
}

kn_status source_open(text_source **input, const char *path, const limits *bounds,
                      kn_error *error) {
    *input = NULL;
    const kn_input *lent = lent_input(bounds, path);
    if (lent != NULL && lent->spline != NULL) {
        return FAIL(error, KN_INVALID, "%s: here the content of a file is needed, not a spline",
                    path);
    }
    if (lent != NULL) {
        *input = source_of_bytes(lent->content, lent->length, source_name_of(path), bounds);
        return KN_OK;
    }
    bool is_ours = strcmp(path, "-") != 0;
    int descriptor = is_ours ? open(path, O_RDONLY | O_CLOEXEC) : STDIN_FILENO;
    if (descriptor < 0) {
        return refuse_system(path, "open", error);
    }
    *input = source_of_bytes(NULL, 0, source_name_of(path), bounds);
    (*input)->descriptor = descriptor;
    (*input)->is_ours = is_ours;
    struct stat about;
    if (fstat(descriptor, &about) == 0 && S_ISREG(about.st_mode)) {
        (*input)->file_size = about.st_size;
        (*input)->origin = lseek(descriptor, 0, SEEK_CUR);
    }
    return KN_OK;
}

void source_close(text_source *input) {
    if (input == NULL) {
        return;
    }
    if (input->is_ours) {
        (void)close(input->descriptor);
    }
    text_free(&input->decoded);
    flint_free(input->raw);
    flint_free(input->name);
    flint_free(input);
}

static kn_status read_raw(text_source *input, kn_error *error) {
    size_t count = CHUNK - input->raw_count;
    if (input->descriptor < 0) {
        count = FLINT_MIN(count, input->memory_left);
        if (count > 0) {
            memcpy(input->raw + input->raw_count, input->memory, count);
            input->memory += count;
            input->memory_left -= count;
        }
    } else {
        ssize_t got = 0;
        do {
            got = read(input->descriptor, input->raw + input->raw_count, count);
        } while (got < 0 && errno == EINTR);
        if (got < 0) {
            return refuse_system(input->name, "read", error);
        }
        count = (size_t)got;
    }
    input->raw_count += count;
    input->ended = count == 0;
    return KN_OK;
}

static void drop_raw(text_source *input, size_t count) {
    input->raw_count -= count;
    memmove(input->raw, input->raw + count, input->raw_count);
}

static bool raw_begins(const text_source *input, const char *bytes, size_t count) {
    return input->raw_count >= count && memcmp(input->raw, bytes, count) == 0;
}

static kn_status refuse_binary_formats(const text_source *input, kn_error *error) {
    static const char *const known[][2] = {
        {"\x1f\x8b", "compressed with gzip; unpack it first"},
        {"\xfd\x37zXZ", "compressed with xz; unpack it first"},
        {"PK\x03\x04", "a zip archive, such as .xlsx, .ods or .npz; unpack it, or save it as CSV"},
        {"\xd0\xcf\x11\xe0", "a binary Office file; save it as CSV"},
        {"\x93NUMPY", "a binary NumPy array, which can only be a table"},
        {"MATLAB 5.0 MAT", "a binary MATLAB file; write it with writematrix"},
        {"AutoCAD Binary DXF", "binary DXF; save it as ASCII DXF"},
        {"AC10", "a DWG drawing; save it as ASCII DXF"},
        {"3D Geometry File Format", "a Rhino 3dm file; export it as STEP or IGES"},
    };
    for (slong i = 0; i < LENGTH_OF(known); i++) {
        if (raw_begins(input, known[i][0], strlen(known[i][0]))) {
            return FAIL(error, KN_INVALID, "%s: it is %s", input->name, known[i][1]);
        }
    }
    return KN_OK;
}

static void detect_encoding(text_source *input) {
    static const struct {
        const char *mark;
        size_t length, unit;
        bool big_endian;
    } marks[] = {{"\xef\xbb\xbf", 3, 1, false},
                 {"\xff\xfe\0\0", 4, 4, false},
                 {"\0\0\xfe\xff", 4, 4, true},
                 {"\xff\xfe", 2, 2, false},
                 {"\xfe\xff", 2, 2, true}};
    input->unit = 1;
    for (slong i = 0; i < LENGTH_OF(marks); i++) {
        if (raw_begins(input, marks[i].mark, marks[i].length)) {
            input->unit = marks[i].unit;
            input->big_endian = marks[i].big_endian;
            drop_raw(input, marks[i].length);
            return;
        }
    }
    /* Without a mark, UTF-16 shows in the zero halves of its first two characters. */
    const unsigned char *b = input->raw;
    if (input->raw_count >= 4 && (b[0] == 0) != (b[1] == 0) && (b[0] == 0) == (b[2] == 0) &&
        (b[1] == 0) == (b[3] == 0)) {
        input->unit = 2;
        input->big_endian = b[0] == 0;
    }
}

static uint32_t code_unit(const text_source *input, size_t offset) {
    uint32_t code = 0;
    for (size_t i = 0; i < input->unit; i++) {
        code = code << 8 | input->raw[offset + (input->big_endian ? i : input->unit - 1 - i)];
    }
    return code;
}

static void add_utf8(text *out, uint32_t code) {
    static const uint32_t leads[] = {0, 0xC0, 0xE0, 0xF0};
    if (code > 0x10FFFF || (code >= 0xD800 && code < 0xE000)) {
        code = 0xFFFD;
    }
    int tail = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    text_add_char(out, (char)(leads[tail] | code >> (6 * tail)), 1);
    while (tail-- > 0) {
        text_add_char(out, (char)(0x80 | (code >> (6 * tail) & 0x3F)), 1);
    }
}

static void decode_wide(text_source *input) {
    size_t used = 0;
    while (used + input->unit <= input->raw_count) {
        uint32_t code = code_unit(input, used);
        if (input->unit == 2 && code >> 10 == 0xD800 >> 10) {
            if (used + 4 > input->raw_count) {
                break;
            }
            uint32_t low = code_unit(input, used + 2);
            if (low >> 10 == 0xDC00 >> 10) {
                code = 0x10000 + ((code & 0x3FF) << 10 | (low & 0x3FF));
                used += 2;
            }
        }
        add_utf8(&input->decoded, code);
        used += input->unit;
    }
    drop_raw(input, used);
}

/* Makes CRLF and CR into LF, from an offset on. */
static void unify_line_ends(text_source *input, slong from) {
    text *t = &input->decoded;
    if (!input->after_return && memchr(t->data + from, '\r', (size_t)(t->length - from)) == NULL) {
        return;
    }
    char *out = t->data + from;
    bool after_return = input->after_return;
    for (const char *at = out, *end = t->data + t->length; at < end; at++) {
        char c = *at;
        if (c != '\n' || !after_return) {
            *out++ = (char)(c == '\r' ? '\n' : c);
        }
        after_return = c == '\r';
    }
    input->after_return = after_return;
    *out = '\0';
    t->length = out - t->data;
}

static kn_status refuse_nul(const text_source *input, const char *nul, kn_error *error) {
    slong line = input->line + 1;
    for (const char *at = input->decoded.data; at < nul; at++) {
        line += *at == '\n';
    }
    return FAIL(error, KN_INVALID, "%s: line %ld: there is a NUL byte, so this is not a text file",
                input->name, line);
}

static kn_status read_signature(text_source *input, kn_error *error) {
    while (!input->ended && input->raw_count < SIGNATURE) {
        TRY(read_raw(input, error));
    }
    return KN_OK;
}

kn_status source_is_binary(bool *is, text_source *input, const char *signature, kn_error *error) {
    TRY(read_signature(input, error));
    *is = raw_begins(input, signature, strlen(signature));
    if (*is) {
        input->is_binary = true;
        input->unit = 1;
    }
    return KN_OK;
}

/* Drops what has been handed out, and decodes one more chunk. */
static kn_status refill(text_source *input, kn_error *error) {
    text *t = &input->decoded;
    if (input->start > 0) {
        t->length -= input->start;
        memmove(t->data, t->data + input->start, (size_t)t->length + 1);
        input->dropped += input->start;
        input->start = 0;
    }
    if (input->unit == 0) {
        TRY(read_signature(input, error));
        TRY(refuse_binary_formats(input, error));
        detect_encoding(input);
    } else if (input->raw_count < CHUNK) {
        TRY(read_raw(input, error));
    }
    slong from = t->length;
    t->data = reserve(t->data, &t->capacity, from + 1, 1);
    t->data[from] = '\0';
    if (input->unit == 1) {
        text_add_bytes(t, (const char *)input->raw, input->raw_count);
        input->raw_count = 0;
    } else {
        decode_wide(input);
    }
    if (input->is_binary) {
        return KN_OK;
    }
    if (input->ended && input->raw_count > 0) {
        return FAIL(error, KN_INVALID, "%s: it ends in the middle of a UTF-%zu character",
                    input->name, 8 * input->unit);
    }
    unify_line_ends(input, from);
    if (input->ended && t->length > 0 && t->data[t->length - 1] == '\x1a') {
        t->data[--t->length] = '\0'; /* the end-of-file mark of DOS */
        from = FLINT_MIN(from, t->length);
    }
    const char *nul = memchr(t->data + from, '\0', (size_t)(t->length - from));
    return nul == NULL ? KN_OK : refuse_nul(input, nul, error);
}

static bool is_drained(const text_source *input) {
    return input->ended && input->raw_count == 0 && input->unit != 0;
}

static kn_status check_size(const text_source *input, slong size, const char *what,
                            kn_error *error) {
    if (size <= limit_of(input->bounds, LIMIT_FILE_SIZE)) {
        return KN_OK;
    }
    (void)limit_check(input->bounds, LIMIT_FILE_SIZE, WORD_MAX, what, error);
    return FAIL_AT(error, KN_LIMIT, "%s", input->name);
}

kn_status source_line(char **line, size_t *length, text_source *input, kn_error *error) {
    text *t = &input->decoded;
    *line = NULL;
    *length = 0;
    char *end = NULL;
    for (slong searched = 0;;) {
        slong left = t->length - input->start;
        if (left > searched) {
            end = memchr(t->data + input->start + searched, '\n', (size_t)(left - searched));
        }
        searched = end != NULL ? end - t->data - input->start : left;
        TRY(check_size(input, searched, "the length of a line", error));
        if (end != NULL || is_drained(input)) {
            if (left > 0) {
                *line = t->data + input->start;
                *length = (size_t)searched;
                (*line)[searched] = '\0';
                input->start += searched + (end != NULL);
                input->line++;
            }
            return KN_OK;
        }
        TRY(refill(input, error));
    }
}

kn_status source_whole(char **bytes, size_t *length, text_source *input, kn_error *error) {
    text *t = &input->decoded;
    *bytes = NULL;
    *length = 0;
    TRY(check_size(input, input->file_size, "its size in bytes", error));
    while (!is_drained(input)) {
        TRY(refill(input, error));
        TRY(check_size(input, t->length, "its size in bytes", error));
    }
    *bytes = t->data + input->start;
    *length = (size_t)(t->length - input->start);
    input->start = t->length;
    return KN_OK;
}

kn_status source_peek(const char **ahead, size_t *length, text_source *input, slong least,
                      kn_error *error) {
    while (input->decoded.length - input->start < least && !is_drained(input)) {
        TRY(refill(input, error));
    }
    *ahead = input->decoded.data + input->start;
    *length = (size_t)(input->decoded.length - input->start);
    return KN_OK;
}

void source_skip(text_source *input, size_t count) {
    for (; count > 0; count--) {
        input->line += input->decoded.data[input->start++] == '\n';
    }
}

kn_status source_bytes_at(void *bytes, slong *count, text_source *input, slong offset, bool onward,
                          kn_error *error) {
    if (input->file_size > 0) {
        ssize_t got = offset < input->file_size
                          ? pread(input->descriptor, bytes, (size_t)*count, input->origin + offset)
                          : 0;
        *count = got;
        return got < 0 ? refuse_system(input->name, "read", error) : KN_OK;
    }
    if (onward) {
        input->start = FLINT_MIN(offset - input->dropped, input->decoded.length);
    }
    slong before = offset - input->dropped - input->start;
    const char *ahead = NULL;
    size_t length = 0;
    TRY(check_size(input, before + *count, "the part to be held in memory", error));
    TRY(source_peek(&ahead, &length, input, before + *count, error));
    *count = FLINT_MAX(0, FLINT_MIN(*count, (slong)length - before));
    memcpy(bytes, ahead + FLINT_MIN(before, (slong)length), (size_t)*count);
    return KN_OK;
}

slong source_line_number(const text_source *input) {
    return input->line;
}

const char *source_name(const text_source *input) {
    return input->name;
}
