#include "text/output_file.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "number/text.h"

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
    free(buffer->bytes);
    *buffer = (output_buffer){0};
}

/* Each of these returns 0 or an errno. */
static int write_all(int file, const output_buffer *buffer) {
    for (size_t done = 0; done < buffer->length;) {
        ssize_t written = write(file, buffer->bytes + done, buffer->length - done);
        if (written < 0 && errno != EINTR) {
            return errno;
        }
        done += (size_t)FLINT_MAX(written, 0);
    }
    return 0;
}

static int write_and_close(int file, const output_buffer *buffer) {
    if (file < 0) {
        return errno;
    }
    int cause = write_all(file, buffer);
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

kn_status output_deliver(output_buffer *buffer, const char *path, kn_error *error) {
    kn_status status = output_settle(buffer, error);
    if (status != KN_OK) {
        return status;
    }
    bool standard = path == NULL || strcmp(path, "-") == 0;
    int cause = standard ? write_all(STDOUT_FILENO, buffer) : write_path(path, buffer);
    if (cause != 0) {
        return FAIL(error, KN_IO, "cannot write to %s: %s", standard ? "standard output" : path,
                    strerror(cause));
    }
    return KN_OK;
}
