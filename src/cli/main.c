/* The command line: words in, a call of kn_run, and its output, notes and progress out. */
#include <signal.h>
#include <time.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include <knotary/run.h>

#include "number/text.h"
#include "text/escape.h"
#include "text/output_file.h"

enum { EXIT_REFUSED = 2, EXIT_UNDECIDED = 3 };
enum { FIRST_LOG_SECONDS = 10, LOG_SECONDS = 60 };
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
    /* So that the exit status of an adapter can be read, and its orphans waited for. */
    (void)signal(SIGCHLD, SIG_DFL);
#ifdef __linux__
    (void)prctl(PR_SET_CHILD_SUBREAPER, 1);
#endif
    (void)setvbuf(stderr, NULL, _IOLBF, BUFSIZ);
}

typedef struct {
    FILE *output;
    bool is_terminal;
    int percent; /* that the terminal shows, or -1 */
    time_t next_log;
} console;

static void erase_progress(console *self) {
    if (self->percent >= 0) {
        (void)fputs("\r\033[K", stderr);
        self->percent = -1;
    }
}

static void show_note(void *context, const char *line) {
    erase_progress(context);
    (void)fputs("knotary: ", stderr);
    write_terminal_text(stderr, line);
    (void)fputc('\n', stderr);
}

/* A terminal gets a counter; a batch job's log gets a line now and then. */
static int show_progress(void *context, const char *label, size_t done, size_t total) {
    console *self = context;
    int percent = done >= total ? -1 : (int)(100 * (double)done / (double)total);
    if (self->is_terminal && percent != self->percent) {
        erase_progress(self);
        self->percent = percent;
        if (percent >= 0) {
            (void)fprintf(stderr, "%s: %d%% (%zu of %zu)", label, percent, done, total);
        }
        (void)fflush(stderr);
    } else if (!self->is_terminal && percent >= 0 && time(NULL) >= self->next_log) {
        self->next_log = time(NULL) + LOG_SECONDS;
        (void)fprintf(stderr, "knotary: %s: %d%% done\n", label, percent);
    }
    return 0;
}

static int show_output(void *context, const char *bytes, size_t length) {
    console *self = context;
    erase_progress(self);
    (void)fflush(stderr);
    return write_to_descriptor(&(int){fileno(self->output)}, bytes, length);
}

int main(int argc, char **argv) {
    prepare_process();
    bool is_bare = argc < 2;
    console screen = {is_bare ? stderr : stdout, isatty(STDERR_FILENO) != 0, -1,
                      time(NULL) + FIRST_LOG_SECONDS};
    kn_host host = {.size = sizeof host,
                    .context = &screen,
                    .note = show_note,
                    .progress = show_progress,
                    .write = show_output};
    const char *const *words = is_bare ? (const char *[]){"--help"} : (const char **)argv + 1;
    kn_report *outcome = NULL;
    kn_error error = {{0}};
    kn_status status = kn_run(&outcome, words, is_bare ? 1 : (size_t)argc - 1, &host, &error);
    for (char *rest = error.message; status != KN_OK && rest != NULL;) {
        show_note(&screen, cut_at(&rest, '\n'));
    }
    int code = status == KN_UNDECIDED ? EXIT_UNDECIDED : kn_report_status(outcome);
    kn_report_free(outcome);
    kn_thread_end();
    return is_bare ? EXIT_REFUSED : code;
}
