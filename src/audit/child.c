#include "audit/child.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

extern char **environ;

enum { READ_END, WRITE_END, STREAMS = 3 };

void close_descriptor(int *descriptor) {
    if (*descriptor >= 0) {
        (void)close(*descriptor);
    }
    *descriptor = -1;
}

/* Above the standard streams, even if the command was started with some of those closed. */
static bool open_pipe(int ends[2]) {
    int low[2];
    if (pipe(low) != 0) {
        return false;
    }
    for (int i = 0; i < 2; i++) {
        ends[i] = fcntl(low[i], F_DUPFD_CLOEXEC, STREAMS);
        (void)close(low[i]);
    }
    return ends[READ_END] >= 0 && ends[WRITE_END] >= 0;
}

/* A signal handler could clean up after Ctrl-C, but not after SIGKILL. A process that waits for the
 * end of a pipe can do both. */
static bool start_guardian(child *self) {
    int line[2] = {-1, -1};
    pid_t guardian = open_pipe(line) ? fork() : -1;
    if (guardian == 0) {
        char byte = 0;
        (void)close(line[WRITE_END]);
        (void)setpgid(0, 0);
        while (read(line[READ_END], &byte, 1) < 0 && errno == EINTR) {
        }
        (void)kill(-getpid(), SIGKILL);
        _exit(1);
    }
    int reason = errno;
    close_descriptor(line + READ_END);
    if (guardian < 0) {
        close_descriptor(line + WRITE_END);
        errno = reason;
        return false;
    }
    (void)setpgid(guardian, guardian);
    self->guardian = guardian;
    self->lifeline = line[WRITE_END];
    return true;
}

/* Returns 0, or an error number. */
static int spawn(child *self, char *const *arguments, const int streams[STREAMS]) {
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    sigset_t ignored_here;
    (void)posix_spawn_file_actions_init(&actions);
    for (int i = 0; i < STREAMS; i++) {
        (void)posix_spawn_file_actions_adddup2(&actions, streams[i], i);
    }
    (void)sigemptyset(&ignored_here);
    (void)sigaddset(&ignored_here, SIGPIPE);
    (void)sigaddset(&ignored_here, SIGXFSZ);
    (void)posix_spawnattr_init(&attributes);
    (void)posix_spawnattr_setsigdefault(&attributes, &ignored_here);
    (void)posix_spawnattr_setpgroup(&attributes, self->guardian);
    (void)posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETPGROUP);
    pid_t program = 0;
    int reason = posix_spawnp(&program, arguments[0], &actions, &attributes, arguments, environ);
    self->program = reason == 0 ? program : 0;
    (void)posix_spawnattr_destroy(&attributes);
    (void)posix_spawn_file_actions_destroy(&actions);
    return reason;
}

kn_status child_start(child *self, char *const *arguments, kn_error *error) {
    *self = (child){.lifeline = -1, .input = -1, .output = -1, .errors = -1};
    (void)signal(SIGCHLD, SIG_DFL); /* if it were ignored, no exit status could be read */
#ifdef __linux__
    (void)prctl(PR_SET_CHILD_SUBREAPER, 1); /* so that orphans can be waited for too */
#endif
    int *ours[STREAMS] = {&self->input, &self->output, &self->errors};
    int theirs[STREAMS] = {-1, -1, -1};
    int reason = start_guardian(self) ? 0 : errno;
    for (int i = 0; reason == 0 && i < STREAMS; i++) {
        int ends[2] = {-1, -1};
        reason = open_pipe(ends) ? 0 : errno;
        *ours[i] = ends[i == STDIN_FILENO ? WRITE_END : READ_END];
        theirs[i] = ends[i == STDIN_FILENO ? READ_END : WRITE_END];
        (void)fcntl(*ours[i], F_SETFL, O_NONBLOCK);
    }
    reason = reason == 0 ? spawn(self, arguments, theirs) : reason;
    for (int i = 0; i < STREAMS; i++) {
        close_descriptor(theirs + i);
    }
    if (reason == 0) {
        return KN_OK;
    }
    child_stop(self);
    const char *advice = "";
    if (reason == EACCES || reason == ENOEXEC) {
        advice = "; if it is a script, name its interpreter first";
    } else if (reason == ENOENT && strchr(arguments[0], ' ') != NULL) {
        advice = "; no shell reads the command, so give its words apart, without quotes";
    } else if (reason == ENOENT && strchr(arguments[0], '/') == NULL &&
               access(arguments[0], F_OK) == 0) {
        advice = "; for the file in this folder, put ./ or its interpreter before it";
    }
    return FAIL(error, KN_IO, "cannot start '%s': %s%s",
                excerpt_of(arguments[0], strlen(arguments[0])).text, strerror(reason), advice);
}

bool child_has_ended(child *self) {
    self->ended = self->ended || waitpid(self->program, &self->wait_status, WNOHANG) > 0;
    return self->ended;
}

void child_describe_end(text *out, const child *self) {
    if (WIFSIGNALED(self->wait_status)) {
        int number = WTERMSIG(self->wait_status);
        text_printf(out, "was killed by signal %d (%s)", number, strsignal(number));
    } else {
        text_printf(out, "exited with status %d", WEXITSTATUS(self->wait_status));
    }
}

static void wait_for(pid_t which) {
    while (waitpid(which, NULL, 0) > 0 || errno == EINTR) {
    }
}

void child_stop(child *self) {
    if (!child_is_started(self)) {
        return;
    }
    (void)kill(-self->guardian, SIGKILL);
    if (self->program != 0 && !self->ended) {
        /* It may have made a group of its own, as timeout(1) does. */
        (void)kill(-self->program, SIGKILL);
        (void)kill(self->program, SIGKILL);
        wait_for(self->program);
        wait_for(-self->program);
    }
    wait_for(-self->guardian);
    close_descriptor(&self->lifeline);
    close_descriptor(&self->input);
    close_descriptor(&self->output);
    close_descriptor(&self->errors);
    *self = (child){0};
}
