/* The lock that keeps a second job from a results file. It dies with its process. The file says
 * which process that is, and its time of change shows that the job lives, for file systems whose
 * locks do not reach from one host to another. */
#ifndef DMC_STORE_LOCK_H
#define DMC_STORE_LOCK_H

#include "parallel/collective.h"

typedef struct dmc_lock_owner {
    long process; /* 0 for none */
    dmc_host host;
} dmc_lock_owner;

/* Creates and locks the file. Returns its descriptor, and in `former` the dead job that left it, if
 * any. Else -1 and errno, which is EWOULDBLOCK if `former` is at work. */
int dmc_lock_take(const char *path, dmc_lock_owner *former);

/* Shows that the job lives. Call it at least every DMC_LOCK_RENEWAL seconds. */
enum { DMC_LOCK_RENEWAL = 1 };
void dmc_lock_renew(int lock);

#endif
