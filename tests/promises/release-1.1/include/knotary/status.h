/* How every function of Knotary reports failure. */
#ifndef KNOTARY_STATUS_H
#define KNOTARY_STATUS_H

#if defined(__GNUC__)
#define KN_PUBLIC __attribute__((visibility("default")))
#define KN_CHECKED __attribute__((warn_unused_result))
#else
#define KN_PUBLIC
#define KN_CHECKED
#endif

typedef enum {
    KN_OK = 0,
    KN_INVALID = 1,   /* malformed input, or options that do not go together */
    KN_UNDEFINED = 2, /* a pole, a scheme's 0/0, or a parameter outside the domain */
    KN_LIMIT = 3,     /* past a limit that the option "limit" can raise */
    KN_UNDECIDED = 4, /* not decided at the precision allowed */
    KN_IO = 5,        /* the operating system refused a read or a write */
    KN_STOPPED = 6    /* by a function of the caller's */
} kn_status;

/* The cause of a failure, as one line of text. Functions take a pointer to it last, accept NULL,
 * and promise its content only when they return something other than KN_OK. */
typedef struct {
    char message[1024];
} kn_error;

#endif
