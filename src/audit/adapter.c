#include "audit/adapter.h"

#include <errno.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { KEPT_MESSAGES = 1500, CHUNK = 65536 };

/* In seconds: how often to look whether the program has ended, while something that it started
 * holds its pipes; and how long it gets to finish, once it is known what it is doing. */
#define TICK 0.05
#define GRACE 1.0

static void read_some(text *into, int *descriptor) {
    char bytes[CHUNK];
    ssize_t count = read(*descriptor, bytes, sizeof bytes);
    if (count > 0) {
        text_add_bytes(into, bytes, (size_t)count);
    } else if (count == 0 || (errno != EAGAIN && errno != EINTR)) {
        close_descriptor(descriptor);
    }
}

static void drop_start(text *t, slong count) {
    if (count > 0) {
        memmove(t->data, t->data + count, (size_t)(t->length - count) + 1);
        t->length -= count;
    }
}

static void write_some(adapter *self) {
    ssize_t count = write(self->process.input, self->request.data + self->sent,
                          (size_t)(self->request.length - self->sent));
    self->sent += FLINT_MAX(count, 0);
}

/* Moves whatever is ready, in all three pipes, so that none can block the others. False if nothing
 * was within so many seconds. */
static bool exchange(adapter *self, double seconds) {
    child *process = &self->process;
    struct pollfd pipes[] = {{self->sent < self->request.length ? process->input : -1, POLLOUT, 0},
                             {process->output, POLLIN, 0},
                             {process->errors, POLLIN, 0}};
    int ready = poll(pipes, 3, (int)ceil(1000 * fmax(fmin(seconds, TICK), 0)));
    if (pipes[0].revents != 0) {
        write_some(self);
    }
    if (pipes[1].revents != 0) {
        read_some(&self->received, &process->output);
    }
    if (pipes[2].revents != 0) {
        read_some(&self->messages, &process->errors);
        drop_start(&self->messages, self->messages.length - KEPT_MESSAGES);
    }
    return ready > 0;
}

/* Blank lines are passed over. */
static slong blank_start(const text *t, slong from) {
    return t->length > from ? (slong)strspn(t->data + from, " \t\r\n") : 0;
}

/* Where the first line that is not blank ends, or -1. */
static slong line_end(const text *t) {
    slong start = blank_start(t, 0);
    const char *end =
        start < t->length ? memchr(t->data + start, '\n', (size_t)(t->length - start)) : NULL;
    return end != NULL ? end - t->data : -1;
}

/* Goes on until the program has ended and all that it wrote is read, or for `seconds`, or until its
 * output is longer than `limit`; with `for_line`, also until there is a line or can be none. */
static void listen_for(adapter *self, double seconds, slong limit, bool for_line) {
    double deadline = elapsed_seconds() + seconds;
    while (self->received.length <= limit &&
           !(for_line && (line_end(&self->received) >= 0 || self->process.output < 0))) {
        double left = deadline - elapsed_seconds();
        bool ended = self->process.ended;
        bool closing = self->process.output < 0;
        if (!exchange(self, ended ? 0 : closing ? fmin(left, 0.001) : left)) {
            if (ended) {
                return;
            }
            (void)child_has_ended(&self->process);
        }
        if (left <= 0) {
            return;
        }
    }
}

static void report_flood(reply *result, const adapter *self, slong limit) {
    result->kind = REPLY_FLOOD;
    text_printf(text_reset(&result->detail),
                "It floods its output: it wrote more than %ld bytes for one request, from '%s' on.",
                limit, excerpt_of(self->received.data, (size_t)self->received.length).text);
}

static void read_line(reply *result, adapter *self, const question *ask) {
    slong limit = longest_reply(ask->asked);
    slong end = line_end(&self->received);
    slong start = blank_start(&self->received, 0);
    slong rest = end + blank_start(&self->received, end);
    self->received.data[end] = '\0';
    parse_reply(result, self->received.data + start, (size_t)(end - start), ask->asked,
                ask->grading);
    self->received.data[end] = '\n';
    if (rest == self->received.length && result->kind != REPLY_RUBBISH) {
        return;
    }
    if (result->kind != REPLY_RUBBISH) {
        result->kind = REPLY_RUBBISH;
        text_printf(
            &result->detail, "It wrote '%s' after its answer. Answer with one line, and no more.",
            excerpt_of(self->received.data + rest, (size_t)(self->received.length - rest)).text);
    }
    listen_for(self, rest < self->received.length ? TICK : 0, limit, false);
    if (self->received.length > limit) {
        report_flood(result, self, limit);
    }
}

static void report_end_of_output(reply *result, adapter *self, slong limit) {
    listen_for(self, GRACE, limit, false);
    result->kind = REPLY_CRASH;
    text_add(&result->detail, "It ");
    if (child_has_ended(&self->process)) {
        child_describe_end(&result->detail, &self->process);
    } else {
        text_add(&result->detail, "closed its output");
    }
    text_add(&result->detail, self->received.length > blank_start(&self->received, 0)
                                  ? " before it had ended its line."
                                  : " without answering.");
    if (self->process.ended && self->process.wait_status == 0) {
        text_add(&result->detail, " An adapter answers line after line, until its input ends.");
    }
}

/* A program that keeps its answer in a buffer, or reads all of its input first, gives the answer up
 * when its input ends. One that is stuck does not. */
static void report_silence(reply *result, adapter *self, double waited, slong limit) {
    slong before = self->received.length - blank_start(&self->received, 0);
    bool unread = self->sent < self->request.length;
    close_descriptor(&self->process.input);
    listen_for(self, fmin(GRACE, waited / 4), limit, true);
    bool flushed = self->received.length - blank_start(&self->received, 0) > before;
    result->kind = !unread && (flushed || before > 0) ? REPLY_UNFLUSHED : REPLY_HANG;
    if (result->kind == REPLY_HANG && before == 0 && self->received.length > 0) {
        text_add(&result->detail, "It wrote an empty line, which is no answer, and then nothing.");
    } else if (result->kind == REPLY_HANG) {
        text_add(&result->detail, "It hangs. If it is only slow, raise --timeout.");
    } else if (flushed) {
        text_add(&result->detail, "It answered only once its input was closed. Read one line at a "
                                  "time, and flush the output after each answer.");
    } else {
        text_add(&result->detail, "It began its answer, but did not end the line. Print a line "
                                  "end after each answer, and flush the output.");
    }
}

/* A new process has the whole time-out to start in, however brief the wait for its answer is to be.
 * It has started once it reads its input. */
static void wait_until_read(adapter *self, double timeout, slong limit) {
    double deadline = elapsed_seconds() + timeout;
    int unread = 0;
    while (ioctl(self->process.unread, FIONREAD, &unread) == 0 && unread > 0 &&
           self->received.length <= limit && line_end(&self->received) < 0 &&
           !child_has_ended(&self->process) && elapsed_seconds() < deadline) {
        (void)exchange(self, TICK / 10);
    }
}

static kn_status ask_process(reply *result, void *context, question ask, kn_error *error) {
    adapter *self = context;
    bool fresh = !child_is_started(&self->process);
    TRY(fresh ? child_start(&self->process, self->arguments, error) : KN_OK);
    print_request(text_reset(&self->request), ask.asked, true);
    text_add(&self->request, "\n");
    self->sent = 0;
    text_reset(&self->received);
    text_reset(&self->messages);
    slong limit = longest_reply(ask.asked);
    write_some(self);
    bool restarted = fresh && ask.for_answer < ask.for_start;
    if (restarted) {
        wait_until_read(self, ask.for_start, limit);
        ask.for_answer += 2 * self->warm_up;
    }
    double start = elapsed_seconds();
    listen_for(self, ask.for_answer, limit, true);
    if (line_end(&self->received) >= 0) {
        read_line(result, self, &ask);
    } else if (self->received.length > limit) {
        report_flood(result, self, limit);
    } else if (self->process.output < 0 || child_has_ended(&self->process)) {
        report_end_of_output(result, self, limit);
    } else {
        report_silence(result, self, ask.for_answer, limit);
    }
    /* An answer may come before the whole request is read, as `skip` may. The rest must follow. */
    while (!is_breakdown(result->kind) && self->sent < self->request.length &&
           !child_has_ended(&self->process) && self->received.length <= limit &&
           elapsed_seconds() < start + ask.for_answer) {
        (void)exchange(self, TICK);
    }
    if (is_breakdown(result->kind)) {
        text_add(&result->messages, text_string(&self->messages));
        child_stop(&self->process);
    } else if (restarted) {
        self->warm_up = elapsed_seconds() - start;
    }
    return KN_OK;
}

static void restart(void *context) {
    child_stop(&((adapter *)context)->process);
}

static kn_status ask_host(reply *result, void *context, question ask, kn_error *error) {
    adapter *self = context;
    print_request(text_reset(&self->request), ask.asked, true);
    const char *line = self->host->answer(self->host->context, text_string(&self->request));
    if (line == NULL) {
        return FAIL(error, KN_STOPPED, "the adapter stopped the run");
    }
    parse_reply(result, line, strlen(line), ask.asked, ask.grading);
    return KN_OK;
}

kn_status adapter_subject(subject *program, adapter *self, kn_error *error) {
    bool is_process = self->arguments[0] != NULL;
    *program = is_process ? (subject){ask_process, restart, self} : (subject){ask_host, NULL, self};
    if (!is_process && (self->host == NULL || self->host->answer == NULL)) {
        return FAIL(error, KN_INVALID, "too few arguments: name the adapter, as in -- COMMAND...");
    }
    return KN_OK;
}

void adapter_clear(adapter *self) {
    if (child_is_started(&self->process)) {
        close_descriptor(&self->process.input);
        listen_for(self, GRACE, self->received.length + CHUNK, false);
        child_stop(&self->process);
    }
    text_free(&self->request);
    text_free(&self->received);
    text_free(&self->messages);
}
