/*
 * The host: everything the solver needs from the program around it. It owns all memory, counts
 * work, keeps the clock and polls for cancel.
 *
 * Any call that takes a Host may leave by longjmp: to the innermost host_try on a fault (there must
 * be one), or out of the solver altogether when the poll hook cancels. So the solver holds no
 * resource that the host does not know of, and host_close frees whatever is left.
 */
#ifndef ORIENTEERING_BASE_HOST_H
#define ORIENTEERING_BASE_HOST_H

#include <math.h>
#include <setjmp.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/*
 * A tick is about a nanosecond of work on the machine of docs/benchmarks.md. Each loop reports a
 * constant for each of its steps, which is calibrated thus: run a call without time_limit in which
 * that loop dominates, divide the processor time by the ticks counted, and scale the constant until
 * the quotient is 1 ns within about a third. A constant that is off changes how long a call takes
 * and how soon it sees a cancel, but never whether its answer is right or repeatable.
 */
#define TICKS_PER_SECOND 1e9

typedef enum {
    FAULT_NONE,
    FAULT_MEMORY_LIMIT,  /* the host's own cap; Host.memory_wanted holds the need */
    FAULT_OUT_OF_MEMORY, /* the allocate hook refused */
    FAULT_TIME,          /* the time limit passed in the middle of a step */
    FAULT_UNSUPPORTED,   /* the method does not take this problem */
    FAULT_RANGE,         /* numbers too large or too small to compute with */
    FAULT_CHECK          /* a result failed the independent check */
} Fault;

/* Any hook may be NULL: memory then comes from malloc, and nothing cancels or listens. */
typedef struct {
    void *(*allocate)(void *context, size_t bytes); /* NULL when there is none */
    void (*release)(void *context, void *block);
    void (*poll)(void *context); /* cancels by longjmp; the caller then calls host_close */
    void (*progress)(void *context, double seconds, double value, double bound);
    void *context;
    void (*stage)(void *context, const char *name);
} HostHooks;

/* A stage of a replay. Times are in seconds of work. */
typedef struct {
    double deadline;
    bool may_end_early; /* as a proof may; a search runs to its deadline */
    double closing;     /* the work that has to follow it within the time limit */
    double share;       /* if it is hurried, it gets this much of the real time that is left */
} Pace;

typedef struct {
    bool running;
    bool hurried; /* the clock has been pushed on, so this is no longer the default call's course */
    Pace pace;
    double work_began, wall_began, processor_began;
    double speed, speed_due; /* the most work a second that it may yet do; when to measure again */
    double work_at_hurry, wall_at_hurry, wall_due;
} Replay;

typedef struct HostBlock HostBlock;

typedef struct {
    HostHooks hooks;
    HostBlock *newest_block;
    uint64_t blocks_made;
    size_t memory_limit, memory_used, memory_peak, memory_wanted;
    uint64_t ticks, next_poll;
    bool timed;           /* host_now is the wall clock: there is a time limit, and no replay */
    double time_limit;    /* negative if there is none */
    bool waits_for_prize; /* nothing gives up before the final incumbent has some */
    Replay replay;
    double opened_at, polled_at; /* wall clock; polled_at counts from opened_at */
    double give_up_at;           /* host_work raises FAULT_TIME after this wall time */
    uint64_t ticks_per_stop;     /* work that the caller has for each stop, within the time limit */
    const char *stage;           /* the technique that began last */
    jmp_buf *handler;
    Fault fault;
    char message[200];
} Host;

void host_open(Host *host, const HostHooks *hooks, size_t memory_limit);
void host_close(Host *host);

/* The real seconds since host_open. The deadline of a call is in these. */
double host_elapsed(const Host *host);
#define NO_DEADLINE INFINITY
void host_set_deadline(Host *host, double deadline);

/* Zeroed memory. */
void *host_alloc(Host *host, size_t count, size_t size);
#define HOST_NEW(host, type, count) ((type *)host_alloc(host, (size_t)(count), sizeof(type)))
/* Keeps the contents and the block's place among marks; a new tail is zeroed. NULL allocates. */
void *host_resize(Host *host, void *block, size_t count, size_t size);
void host_free(Host *host, void *block);
size_t host_memory_left(const Host *host);

/* host_release frees every block made since the mark. */
typedef uint64_t HostMark;
HostMark host_mark(const Host *host);
void host_release(Host *host, HostMark mark);

/* Runs `step`. On a fault, frees the blocks that it made and returns the fault. Nests. */
Fault host_try(Host *host, void (*step)(void *argument), void *argument);
_Noreturn void host_fail(Host *host, Fault fault, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/*
 * Runs a step that the call can do without, and frees what it made. If it runs out of memory,
 * the call goes on; any other fault is passed on.
 */
void host_attempt(Host *host, void (*step)(void *argument), void *argument);

/* Passes on a fault that host_try returned, with its message. */
_Noreturn void host_rethrow(Host *host, Fault fault);

/* While enforced, host_work raises FAULT_TIME soon after `reserve` seconds before the limit. */
void host_enforce_time_limit(Host *host, double reserve);
void host_relax_time_limit(Host *host);

/*
 * A call with a time limit must never do worse than the same call without one, if it has the time
 * for that call's work. So it begins by replaying that call: `timed` is off, host_now counts work,
 * and all code takes the very same steps, however busy the machine is. The limit is still enforced.
 *
 *     if (host_begin_replay(host, effort)) {
 *         host_pace(host, (Pace){.deadline = host_now(host) + effort, .share = 1});
 *         ... what a call without a limit does ...
 *         host_end_replay(host);
 *     }
 *     ... more, on the wall clock, until host->time_limit ...
 *
 * Returns false, and changes nothing, if the host is not timed or if `work` seconds of work cannot
 * be done in the time left even by a fast core. A reading of host_now from before either call
 * means nothing after it.
 */
bool host_begin_replay(Host *host, double work);
void host_end_replay(Host *host);

/*
 * Announces the next stage of a replay, and does nothing outside one. Once the stage cannot end in
 * time even with a core to itself, it is hurried: host_now runs ahead of the work, and reaches the
 * stage's deadline when its share of the time is up. So it winds down as it was planned to.
 */
void host_pace(Host *host, Pace pace);

/* Forgets the work so far, so that what follows does not depend on it. */
void host_restart_count(Host *host);

void host_poll(Host *host);

/* Every long loop reports its work here, which is also the check for cancel. */
static inline void host_work(Host *host, uint64_t ticks)
{
    host->ticks += ticks;
    if (host->ticks >= host->next_poll)
        host_poll(host);
}

/*
 * Seconds since host_open: real ones if the host is timed, else work done. Deadlines are in these.
 */
static inline double host_now(const Host *host)
{
    return host->timed ? host->polled_at : (double)host->ticks / TICKS_PER_SECOND;
}

/* `name` lasts as long as the program. */
void host_begin_stage(Host *host, const char *name);

void host_report(Host *host, double value, double bound);

#endif
