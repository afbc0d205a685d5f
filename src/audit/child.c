#include "audit/child.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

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

/* Into the group of the guardian, or a new one if there is none. Returns 0, or an error number. */
static int spawn(pid_t *started, pid_t group, char *const *arguments, const int streams[STREAMS]) {
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    sigset_t signals;
    (void)posix_spawn_file_actions_init(&actions);
    for (int i = 0; i < STREAMS; i++) {
        (void)posix_spawn_file_actions_adddup2(&actions, streams[i], i);
    }
    (void)posix_spawnattr_init(&attributes);
    (void)sigemptyset(&signals);
    (void)posix_spawnattr_setsigmask(&attributes, &signals);
    (void)sigfillset(&signals);
    (void)posix_spawnattr_setsigdefault(&attributes, &signals);
    (void)posix_spawnattr_setpgroup(&attributes, group);
    (void)posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETSIGMASK |
                                                    POSIX_SPAWN_SETPGROUP);
    int reason = posix_spawnp(started, arguments[0], &actions, &attributes, arguments, environ);
    *started = reason == 0 ? *started : 0;
    (void)posix_spawnattr_destroy(&attributes);
    (void)posix_spawn_file_actions_destroy(&actions);
    return reason;
}

/* A signal handler could clean up after Ctrl-C, but not after SIGKILL. A process that waits for the
 * end of a pipe can do both. A fork would keep a copy of the host's memory and open files. */
static int start_guardian(child *self) {
    static char *const script[] = {"/bin/sh", "-c", "read line; kill -s KILL 0", NULL};
    int line[2] = {-1, -1};
    int reason = open_pipe(line) ? 0 : errno;
    const int streams[STREAMS] = {line[READ_END], line[READ_END], line[READ_END]};
    reason = reason == 0 ? spawn(&self->guardian, 0, script, streams) : reason;
    self->lifeline = line[WRITE_END];
    close_descriptor(line + READ_END);
    return reason;
}

kn_status child_start(child *self, char *const *arguments, kn_error *error) {
    *self = (child){.input = -1, .output = -1, .errors = -1};
    int *ours[STREAMS] = {&self->input, &self->output, &self->errors};
    int theirs[STREAMS] = {-1, -1, -1};
    int reason = start_guardian(self);
    if (reason != 0) {
        close_descriptor(&self->lifeline);
        return FAIL(error, KN_IO, "cannot start /bin/sh: %s", system_message(reason).text);
    }
    for (int i = 0; reason == 0 && i < STREAMS; i++) {
        int ends[2] = {-1, -1};
        reason = open_pipe(ends) ? 0 : errno;
        *ours[i] = ends[i == STDIN_FILENO ? WRITE_END : READ_END];
        theirs[i] = ends[i == STDIN_FILENO ? READ_END : WRITE_END];
        (void)fcntl(*ours[i], F_SETFL, O_NONBLOCK);
    }
    reason = reason == 0 ? spawn(&self->program, self->guardian, arguments, theirs) : reason;
    self->unread = theirs[STDIN_FILENO];
    close_descriptor(theirs + STDOUT_FILENO);
    close_descriptor(theirs + STDERR_FILENO);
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
                excerpt_of(arguments[0], strlen(arguments[0])).text, system_message(reason).text,
                advice);
}

bool child_has_ended(child *self) {
    pid_t found = self->ended ? 0 : waitpid(self->program, &self->wait_status, WNOHANG);
    self->wait_status = found < 0 ? -1 : self->wait_status;
    self->ended = self->ended || found != 0;
    return self->ended;
}

void child_describe_end(text *out, const child *self) {
    if (self->wait_status == -1) {
        text_add(out, "ended");
    } else if (WIFSIGNALED(self->wait_status)) {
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
    close_descriptor(&self->unread);
    close_descriptor(&self->input);
    close_descriptor(&self->output);
    close_descriptor(&self->errors);
    *self = (child){0};
}
