#include <signal.h>
#include <unistd.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "api/commands.h"
#include "api/help.h"
#include "text/escape.h"
#include "text/output_file.h"

enum { EXIT_YES, EXIT_NO, EXIT_REFUSED, EXIT_UNDECIDED };
enum { KEPT_BYTES = 8 << 20 };

/* GMP and FLINT cannot recover from a failed allocation, and would abort. */
static void *checked(void *memory, size_t size) {
    static const char message[] = "knotary: out of memory\n";
    if (memory == NULL && size > 0) {
        (void)!write(STDERR_FILENO, message, sizeof message - 1);
        _exit(EXIT_REFUSED);
    }
    return memory;
}

static void *checked_malloc(size_t size) {
    return checked(malloc(size), size);
}

static void *checked_calloc(size_t count, size_t size) {
    return checked(calloc(count, size), FLINT_MIN(count, size));
}

static void *checked_realloc(void *memory, size_t size) {
    return checked(realloc(memory, size), size);
}

static void *checked_gmp_realloc(void *memory, size_t old_size, size_t size) {
    (void)old_size;
    return checked_realloc(memory, size);
}

static void prepare_process(void) {
    mp_set_memory_functions(checked_malloc, checked_gmp_realloc, NULL);
    __flint_set_memory_functions(checked_malloc, checked_calloc, checked_realloc, free);
#ifdef M_TRIM_THRESHOLD
    /* Otherwise glibc returns each evaluation's scratch to the kernel, where threads queue for it.
     */
    (void)mallopt(M_MMAP_THRESHOLD, KEPT_BYTES / 2);
    (void)mallopt(M_TRIM_THRESHOLD, KEPT_BYTES);
#endif
    /* A closed pipe or a full quota is then a failed write, which is reported. */
    (void)signal(SIGPIPE, SIG_IGN);
    (void)signal(SIGXFSZ, SIG_IGN);
    (void)setvbuf(stderr, NULL, _IOLBF, BUFSIZ);
}

static void show_note(void *context, const char *line) {
    (void)context;
    (void)fputs("knotary: ", stderr);
    write_terminal_text(stderr, line);
    (void)fputc('\n', stderr);
}

/* The context is the percentage that the terminal shows, or -1. */
static int show_progress(void *context, const char *label, size_t done, size_t total) {
    int *shown = context;
    int percent = done >= total ? -1 : (int)(100 * (double)done / (double)total);
    if (percent != *shown) {
        *shown = percent;
        (void)fputs("\r\033[K", stderr);
        if (percent >= 0) {
            (void)fprintf(stderr, "%s: %d%% (%zu of %zu)", label, percent, done, total);
        }
        (void)fflush(stderr);
    }
    return 0;
}

static kn_status dispatch(invocation *call, int count, char **arguments, kn_error *error) {
    if (strcmp(arguments[0], "--version") == 0) {
        (void)fprintf(call->out, "knotary %s (FLINT %s, MPFR %s, GMP %s)\n", KNOTARY_VERSION,
                      FLINT_VERSION, mpfr_get_version(), gmp_version);
        return KN_OK;
    }
    if (strcmp(arguments[0], "--help") == 0 || strcmp(arguments[0], "-h") == 0) {
        write_overview(call->out);
        return KN_OK;
    }
    bool wants_help = false;
    kn_status status = command_named(&call->what, arguments[0], error);
    if (status == KN_OK) {
        status = parse_arguments(call, &wants_help, count, arguments, error);
    }
    if (status == KN_OK && wants_help) {
        call->output_path = NULL;
        write_command_help(call->out, call->what);
        return KN_OK;
    }
    return status == KN_OK ? call->what->run(call, error) : status;
}

int main(int argc, char **argv) {
    prepare_process();
    if (argc < 2) {
        write_overview(stderr);
        return EXIT_REFUSED;
    }
    kn_error error = {{0}};
    output_buffer output;
    invocation call = {.settings = settings_default()};
    int percent = -1;
    kn_host host = {.size = sizeof host,
                    .context = &percent,
                    .note = show_note,
                    .progress = isatty(STDERR_FILENO) ? show_progress : NULL};
    call.settings.bounds.host = &host;
    kn_status status = output_open(&output, &error);
    if (status == KN_OK) {
        call.out = output.stream;
        status = dispatch(&call, argc - 1, argv + 1, &error);
    }
    if (status == KN_OK) {
        status = output_deliver(&output, call.output_path, &error);
    }
    if (status != KN_OK) {
        call_note(&call, "%s", error.message);
    }
    output_free(&output);
    settings_clear(&call.settings);
    for (int i = 0; i < MOST_OPTIONS; i++) {
        flint_free(call.values[i]);
    }
    flint_cleanup();
    if (status == KN_OK) {
        return (int)call.outcome;
    }
    return status == KN_UNDECIDED ? EXIT_UNDECIDED : EXIT_REFUSED;
}
