#include "text/output_file.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "number/text.h"

enum { MOST_IN_MEMORY = 4 << 20, CHUNK = 1 << 16 };

static kn_status fail_for_memory(kn_error *error) {
    return FAIL(error, KN_LIMIT, "out of memory for the output");
}

kn_status output_open(output_buffer *buffer, kn_error *error) {
    *buffer = (output_buffer){0};
    buffer->stream = open_memstream(&buffer->bytes, &buffer->length);
    return buffer->stream != NULL ? KN_OK : fail_for_memory(error);
}

kn_status output_settle(output_buffer *buffer, kn_error *error) {
    return fflush(buffer->stream) == 0 && !ferror(buffer->stream) ? KN_OK : fail_for_memory(error);
}

void output_free(output_buffer *buffer) {
    if (buffer->stream != NULL) {
        (void)fclose(buffer->stream);
    }
    if (buffer->earlier != NULL) {
        (void)fclose(buffer->earlier);
    }
    free(buffer->bytes);
    *buffer = (output_buffer){0};
}

/* In TMPDIR, which tmpfile ignores, and without a name, so that nothing is left however we end. */
static FILE *open_temporary(void) {
    const char *folder = getenv("TMPDIR");
    text path = {0};
    text_printf(&path, "%s/knotary-XXXXXX", folder != NULL && folder[0] != '\0' ? folder : "/tmp");
    int file = mkstemp(path.data);
    if (file >= 0) {
        (void)unlink(path.data);
    }
    text_free(&path);
    return file >= 0 ? fdopen(file, "w+") : NULL;
}

kn_status output_spill(output_buffer *buffer, kn_error *error) {
    if (ftell(buffer->stream) < MOST_IN_MEMORY) {
        return KN_OK;
    }
    TRY(output_settle(buffer, error));
    buffer->earlier = buffer->earlier != NULL ? buffer->earlier : open_temporary();
    if (buffer->earlier == NULL) {
        return KN_OK; /* memory may yet do */
    }
    int file = fileno(buffer->earlier);
    int cause = write_to_descriptor(&file, buffer->bytes, buffer->length);
    if (cause != 0) {
        return FAIL(error, KN_IO,
                    "cannot hold the output in a temporary file: %s; TMPDIR says where",
                    system_message(cause).text);
    }
    rewind(buffer->stream);
    return KN_OK;
}

/* This and the following return 0 or an errno. */
int write_to_descriptor(void *context, const char *bytes, size_t length) {
    for (size_t done = 0; done < length;) {
        ssize_t written = write(*(const int *)context, bytes + done, length - done);
        if (written < 0 && errno != EINTR) {
            return errno;
        }
        done += (size_t)FLINT_MAX(written, 0);
    }
    return 0;
}

static int write_all(output_sink *take, void *context, const output_buffer *buffer) {
    char chunk[CHUNK];
    ssize_t count = buffer->earlier != NULL;
    for (off_t done = 0; count > 0; done += count) {
        count = pread(fileno(buffer->earlier), chunk, sizeof chunk, done);
        int cause = count < 0 ? errno : take(context, chunk, (size_t)count);
        if (cause != 0) {
            return cause;
        }
    }
    return take(context, buffer->bytes, buffer->length);
}

static int write_and_close(int file, const output_buffer *buffer) {
    if (file < 0) {
        return errno;
    }
    int cause = write_all(write_to_descriptor, &file, buffer);
    return close(file) != 0 && cause == 0 ? errno : cause;
}

static int replace_file(const char *path, mode_t mode, const output_buffer *buffer) {
    text draft = {0};
    text_printf(&draft, "%s.%ld.part", path, (long)getpid());
    int file = open(text_string(&draft), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    int cause = write_and_close(file, buffer);
    if (cause == 0 && rename(text_string(&draft), path) != 0) {
        cause = errno;
    }
    if (cause != 0 && file >= 0) {
        (void)unlink(text_string(&draft));
    }
    text_free(&draft);
    return cause;
}

static int write_path(const char *path, const output_buffer *buffer) {
    struct stat existing;
    if (stat(path, &existing) != 0) {
        return replace_file(path, 0666, buffer);
    }
    if (!S_ISREG(existing.st_mode)) { /* a device or a pipe must not be replaced */
        return write_and_close(open(path, O_WRONLY | O_CLOEXEC), buffer);
    }
    char *target = realpath(path, NULL); /* nor a symbolic link */
    int cause = replace_file(target != NULL ? target : path, existing.st_mode & 0777U, buffer);
    free(target);
    return cause;
}

static kn_status status_of(int cause, const char *where, kn_error *error) {
    return cause == 0
               ? KN_OK
               : FAIL(error, KN_IO, "cannot write to %s: %s", where, system_message(cause).text);
}

kn_status output_hand_over(output_buffer *buffer, output_sink *take, void *context,
                           kn_error *error) {
    TRY(output_settle(buffer, error));
    return status_of(write_all(take, context, buffer), "standard output", error);
}

kn_status output_deliver(output_buffer *buffer, const char *path, kn_error *error) {
    if (strcmp(path, "-") == 0) {
        return output_hand_over(buffer, write_to_descriptor, &(int){STDOUT_FILENO}, error);
    }
    TRY(output_settle(buffer, error));
    return status_of(write_path(path, buffer), path, error);
}
