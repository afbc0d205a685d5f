/* Which of its copies a cluster's launcher has made this process. */
#ifndef STABILITY_LAUNCHER_H
#define STABILITY_LAUNCHER_H

#include "number/error.h"
#include "number/flint.h"

typedef struct {
    slong rank;
    slong size;           /* 0 without a launcher */
    const char *variable; /* that gave the rank */
} launch;

/* From the environment of Open MPI, MPICH or Slurm. */
kn_status read_launch(launch *found, kn_error *error);

#endif
