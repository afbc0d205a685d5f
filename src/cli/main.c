#include <signal.h>
#include <unistd.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "cli/commands.h"
#include "cli/help.h"
#include "format/output_file.h"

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
    kn_status status = output_open(&output, &error);
    if (status == KN_OK) {
        call.out = output.stream;
        status = dispatch(&call, argc - 1, argv + 1, &error);
    }
    if (status == KN_OK) {
        status = output_deliver(&output, call.output_path, &error);
    }
    if (status != KN_OK) {
        cli_note("%s", error.message);
    }
    output_free(&output);
    settings_clear(&call.settings);
    for (int i = 0; i < MOST_OPTIONS; i++) {
        flint_free(call.values[i]);
    }
    flint_cleanup();
    if (status == KN_OK) {
        return call.refuted ? EXIT_NO : EXIT_YES;
    }
    return status == KN_UNDECIDED ? EXIT_UNDECIDED : EXIT_REFUSED;
}
