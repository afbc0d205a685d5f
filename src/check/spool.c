#include "check/spool.h"

#include <errno.h>

enum { MEMORY_BYTES = 1 << 21 };

static kn_status fail_on_file(kn_error *error) {
    return FAIL(error, KN_IO, "cannot keep the failing rows in a temporary file: %s",
                system_message(errno).text);
}

kn_status spool_write(spool *self, const void *bytes, size_t count, kn_error *error) {
    if (self->memory.length < MEMORY_BYTES) {
        text_add_bytes(&self->memory, bytes, count);
        return KN_OK;
    }
    self->file = self->file != NULL ? self->file : tmpfile();
    return self->file != NULL && fwrite(bytes, 1, count, self->file) == count ? KN_OK
                                                                              : fail_on_file(error);
}

kn_status spool_read(void *bytes, spool *self, size_t count, kn_error *error) {
    if (count == 0) {
        return KN_OK;
    }
    if (self->position < self->memory.length) { /* reads mirror writes, so none straddles the two */
        memcpy(bytes, self->memory.data + self->position, count);
        self->position += (slong)count;
        return KN_OK;
    }
    if (!self->reading && fseek(self->file, 0, SEEK_SET) != 0) {
        return fail_on_file(error);
    }
    self->reading = true;
    return fread(bytes, 1, count, self->file) == count ? KN_OK : fail_on_file(error);
}

void spool_clear(spool *self) {
    text_free(&self->memory);
    if (self->file != NULL) {
        (void)fclose(self->file);
    }
    *self = (spool){0};
}
