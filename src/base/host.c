/* Blocks are kept in one list, newest first, so that a mark is just a block's serial number. */
#include "base/host.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* Often enough for a limit of a millisecond, and seldom enough that reading the clock is free. */
#define POLL_TICKS 50000

/* Fresh pages are slow to touch, so large blocks are filled in slices with a poll after each. */
#define SLICE_BYTES ((size_t)1 << 20)
#define BYTES_PER_TICK 8

/* Methods stop at their deadlines by themselves; a step that runs this much longer is dropped. */
#define GRACE_SECONDS 0.015
#define GRACE_SHARE 0.01

/*
 * In seconds of work a second. No core is taken to be faster than twice the one that ticks were
 * calibrated on, nor to speed up by more than ticks are miscalibrated between one step and another.
 */
#define FASTEST_SPEED 2.0
#define SPEED_MARGIN 1.35

/* A stage's speed is measured at these shares of its work: it starts slowly, on fresh memory. */
#define FIRST_SPEED_SHARE 0.25
#define NEXT_SPEED_SHARE 0.05

/* AddressSanitizer would take an index of -1 for a use of the header, were there no gap. */
#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
#define GAP_BYTES 32
#else
#define ASAN_POISON_MEMORY_REGION(address, bytes)
#define GAP_BYTES 0
#endif
#define HEADER_BYTES (sizeof(HostBlock) + GAP_BYTES)

struct HostBlock {
    HostBlock *older, *newer;
    uint64_t serial;
    size_t bytes;
};

static double read_clock(clockid_t clock)
{
    struct timespec now = {0};
    clock_gettime(clock, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static double wall_clock(void)
{
    return read_clock(CLOCK_MONOTONIC);
}

void host_open(Host *host, const HostHooks *hooks, size_t memory_limit)
{
    *host = (Host){.memory_limit = memory_limit,
                   .time_limit = -1,
                   .opened_at = wall_clock(),
                   .give_up_at = INFINITY};
    if (hooks)
        host->hooks = *hooks;
}

double host_elapsed(const Host *host)
{
    return wall_clock() - host->opened_at;
}

void host_set_deadline(Host *host, double deadline)
{
    host->timed = deadline < NO_DEADLINE;
    host->time_limit = host->timed ? fmax(deadline, 0) : -1;
    if (host->timed)
        host->polled_at = host_elapsed(host);
}

void host_close(Host *host)
{
    host_release(host, 0);
    host->handler = NULL;
}

void host_enforce_time_limit(Host *host, double reserve)
{
    double grace = fmax(GRACE_SECONDS, GRACE_SHARE * host->time_limit);
    host->give_up_at = host->time_limit >= 0 && !host->waits_for_prize
                           ? fmax(host->time_limit - reserve, 0) + grace
                           : INFINITY;
}

void host_relax_time_limit(Host *host)
{
    host->give_up_at = INFINITY;
}

size_t host_memory_left(const Host *host)
{
    return host->memory_limit - host->memory_used;
}

static void require_room(Host *host, size_t bytes)
{
    if (bytes <= host_memory_left(host))
        return;
    if (__builtin_add_overflow(host->memory_used, bytes, &host->memory_wanted))
        host->memory_wanted = SIZE_MAX;
    host_fail(host, FAULT_MEMORY_LIMIT, "the solver needs at least %zu kB, and the limit is %zu kB",
              host->memory_wanted / 1024 + 1, host->memory_limit / 1024);
}

static void count_memory(Host *host, size_t bytes)
{
    host->memory_used += bytes;
    if (host->memory_used > host->memory_peak)
        host->memory_peak = host->memory_used;
}

static HostBlock *header_of(void *block)
{
    return (HostBlock *)((char *)block - HEADER_BYTES);
}

static char *contents_of(HostBlock *header)
{
    return (char *)header + HEADER_BYTES;
}

static HostBlock *new_block(Host *host, size_t count, size_t size)
{
    size_t bytes = 0;
    if (__builtin_mul_overflow(count, size, &bytes) ||
        __builtin_add_overflow(bytes, HEADER_BYTES, &bytes))
        bytes = SIZE_MAX;
    require_room(host, bytes);

    HostBlock *block = NULL;
    if (bytes < SIZE_MAX / 2)
        block =
            host->hooks.allocate ? host->hooks.allocate(host->hooks.context, bytes) : malloc(bytes);
    if (!block)
        host_fail(host, FAULT_OUT_OF_MEMORY, "failed on a request of %zu bytes", bytes);

    *block =
        (HostBlock){.older = host->newest_block, .serial = ++host->blocks_made, .bytes = bytes};
    ASAN_POISON_MEMORY_REGION(block + 1, GAP_BYTES);
    if (block->older)
        block->older->newer = block;
    host->newest_block = block;
    count_memory(host, bytes);
    return block;
}

/* Copies from `source`, or writes zeros if there is none. */
static void fill(Host *host, char *target, const char *source, size_t bytes)
{
    for (size_t done = 0; done < bytes; done += SLICE_BYTES) {
        size_t slice = bytes - done < SLICE_BYTES ? bytes - done : SLICE_BYTES;
        if (source)
            memcpy(target + done, source + done, slice);
        else
            memset(target + done, 0, slice);
        if (slice == SLICE_BYTES)
            host_work(host, SLICE_BYTES / BYTES_PER_TICK);
    }
}

static void unlink_block(Host *host, const HostBlock *block)
{
    if (block->older)
        block->older->newer = block->newer;
    if (block->newer)
        block->newer->older = block->older;
    else
        host->newest_block = block->older;
}

void *host_alloc(Host *host, size_t count, size_t size)
{
    char *block = contents_of(new_block(host, count, size));
    fill(host, block, NULL, count * size);
    return block;
}

void *host_resize(Host *host, void *block, size_t count, size_t size)
{
    if (!block)
        return host_alloc(host, count, size);

    HostBlock *old = header_of(block);
    HostBlock *fresh = new_block(host, count, size);
    size_t kept = (old->bytes < fresh->bytes ? old->bytes : fresh->bytes) - HEADER_BYTES;
    fill(host, contents_of(fresh), block, kept);
    fill(host, contents_of(fresh) + kept, NULL, count * size - kept);

    /* Step into the old block's place in the list, and take over what it stood for. */
    unlink_block(host, fresh);
    size_t bytes = fresh->bytes;
    *fresh = *old;
    fresh->bytes = bytes;
    fresh->older = old;
    if (old->newer)
        old->newer->older = fresh;
    else
        host->newest_block = fresh;
    old->newer = fresh;
    host_free(host, block);
    return contents_of(fresh);
}

void host_free(Host *host, void *block)
{
    if (!block)
        return;
    HostBlock *header = header_of(block);
    unlink_block(host, header);
    host->memory_used -= header->bytes;
    if (host->hooks.release)
        host->hooks.release(host->hooks.context, header);
    else
        free(header);
}

HostMark host_mark(const Host *host)
{
    return host->blocks_made;
}

void host_release(Host *host, HostMark mark)
{
    /* NOLINTNEXTLINE(clang-analyzer-unix.Malloc): host_free unlinks what it frees */
    for (HostBlock *block = host->newest_block; block && block->serial > mark;) {
        HostBlock *older = block->older;
        host_free(host, contents_of(block));
        block = older;
    }
}

Fault host_try(Host *host, void (*step)(void *argument), void *argument)
{
    jmp_buf handler;
    jmp_buf *outer = host->handler;
    HostMark mark = host_mark(host);

    if (setjmp(handler) != 0) {
        host->handler = outer;
        host_release(host, mark);
        return host->fault;
    }
    host->handler = &handler;
    step(argument);
    host->handler = outer;
    return FAULT_NONE;
}

void host_attempt(Host *host, void (*step)(void *argument), void *argument)
{
    HostMark mark = host_mark(host);
    Fault fault = host_try(host, step, argument);
    if (fault == FAULT_NONE)
        host_release(host, mark);
    else if (fault != FAULT_MEMORY_LIMIT && fault != FAULT_OUT_OF_MEMORY)
        host_rethrow(host, fault);
}

void host_fail(Host *host, Fault fault, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    /* NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized) */
    (void)vsnprintf(host->message, sizeof host->message, format, arguments);
    va_end(arguments);
    host_rethrow(host, fault);
}

void host_rethrow(Host *host, Fault fault)
{
    host->fault = fault;
    longjmp(*host->handler, 1);
}

void host_restart_count(Host *host)
{
    host->ticks = host->next_poll = 0;
}

bool host_begin_replay(Host *host, double work)
{
    if (!host->timed)
        return false;
    host_poll(host);
    if (work > FASTEST_SPEED * (host->time_limit - host->polled_at))
        return false;
    host->timed = false;
    host->replay = (Replay){.running = true};
    return true;
}

void host_end_replay(Host *host)
{
    host->timed |= host->replay.running;
    host->replay.running = false;
}

void host_pace(Host *host, Pace pace)
{
    if (!host->replay.running)
        return;
    double now = host_now(host);
    host->replay = (Replay){.running = true,
                            .pace = pace,
                            .work_began = now,
                            .wall_began = host->polled_at,
                            .processor_began = read_clock(CLOCK_THREAD_CPUTIME_ID),
                            .speed = FASTEST_SPEED,
                            .speed_due = now + FIRST_SPEED_SHARE * (pace.deadline - now)};
}

/* By processor time, as other processes may give the core back at any moment. */
static void measure_speed(Replay *replay, double now, double wall)
{
    double busy = fmin(read_clock(CLOCK_THREAD_CPUTIME_ID) - replay->processor_began,
                       wall - replay->wall_began);
    replay->speed = busy > 0 ? SPEED_MARGIN * (now - replay->work_began) / busy : FASTEST_SPEED;
    replay->speed_due = now + NEXT_SPEED_SHARE * (replay->pace.deadline - replay->work_began);
}

static void keep_pace(Host *host)
{
    Replay *replay = &host->replay;
    const Pace *pace = &replay->pace;
    double now = host_now(host);
    double wall = host->polled_at;
    if (now >= pace->deadline)
        return;
    if (!replay->hurried) {
        if (now >= replay->speed_due)
            measure_speed(replay, now, wall);
        double needed = pace->closing / FASTEST_SPEED +
                        (pace->may_end_early ? 0 : (pace->deadline - now) / replay->speed);
        if (needed <= host->time_limit - wall)
            return;
        replay->hurried = true;
        replay->work_at_hurry = now;
        replay->wall_at_hurry = wall;
        replay->wall_due = wall + pace->share * (host->time_limit - pace->closing - wall);
    }
    double spent = wall < replay->wall_due
                       ? (wall - replay->wall_at_hurry) / (replay->wall_due - replay->wall_at_hurry)
                       : 1;
    double due = replay->work_at_hurry + spent * (pace->deadline - replay->work_at_hurry);
    if (due > now) {
        host->ticks = (uint64_t)(due * TICKS_PER_SECOND) + 1;
        host->next_poll = host->ticks + POLL_TICKS;
    }
}

void host_poll(Host *host)
{
    host->next_poll = host->ticks + POLL_TICKS;
    if (host->hooks.poll)
        host->hooks.poll(host->hooks.context);
    if (host->time_limit < 0)
        return;
    host->polled_at = wall_clock() - host->opened_at;
    if (host->replay.running)
        keep_pace(host);
    if (host->polled_at > host->give_up_at)
        host_fail(host, FAULT_TIME, "the time limit passed");
}

void host_begin_stage(Host *host, const char *name)
{
    host->stage = name;
    if (host->hooks.stage)
        host->hooks.stage(host->hooks.context, name);
}

void host_report(Host *host, double value, double bound)
{
    if (host->hooks.progress)
        host->hooks.progress(host->hooks.context, wall_clock() - host->opened_at, value, bound);
}
