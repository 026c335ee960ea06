/* The host's memory, faults and clock. */
#include <string.h>

#include "support/test.h"

#define LIMIT 10000

typedef struct {
    Host host;
    size_t count, size;
} Request;

static void allocate_twice(void *argument)
{
    Request *request = argument;
    host_alloc(&request->host, 1, 1);
    host_alloc(&request->host, request->count, request->size);
}

static Fault try_request(Request *request, size_t count, size_t size)
{
    request->count = count;
    request->size = size;
    return host_try(&request->host, allocate_twice, request);
}

static void a_refusal_states_the_need_and_frees_the_step(Host *host)
{
    (void)host;
    Request request;
    host_open(&request.host, NULL, LIMIT);
    CHECK(try_request(&request, LIMIT / 2, 1) == FAULT_NONE);
    size_t used = request.host.memory_used;
    CHECK(try_request(&request, LIMIT / 2, 1) == FAULT_MEMORY_LIMIT);
    CHECK(request.host.memory_used == used);
    CHECK(request.host.memory_wanted > LIMIT);
    CHECK(strstr(request.host.message, "the limit is 9 kB"), "%s", request.host.message);
    CHECK(try_request(&request, SIZE_MAX / 2, 4) == FAULT_MEMORY_LIMIT);
    host_close(&request.host);
    CHECK(request.host.memory_used == 0);
}

static void a_resized_block_keeps_its_contents_and_its_age(Host *host)
{
    int contents = 0;
    HostMark before = host_mark(host);
    size_t used = host->memory_used;
    int **block = HOST_NEW(host, int *, 1);
    *block = &contents;

    HostMark after = host_mark(host);
    block = host_resize(host, block, 100, sizeof(int *));
    host_release(host, after);
    CHECK(block[0] == &contents && block[99] == NULL);
    CHECK(host->memory_used > used + 100 * sizeof(int *));

    host_release(host, before);
    CHECK(host->memory_used == used);
}

static void work_for_ever(void *host)
{
    for (;;)
        host_work(host, 1000);
}

static void a_time_limit_ends_a_step(Host *host)
{
    (void)host;
    Host timed;
    host_open(&timed, NULL, LIMIT);
    host_cut_off_at(&timed, 0);
    CHECK(host_try(&timed, work_for_ever, &timed) == FAULT_TIME);
    host_close(&timed);
}

static void without_a_limit_the_clock_counts_work(Host *host)
{
    host_work(host, 2 * (uint64_t)TICKS_PER_SECOND);
    CHECK(host_now(host) == 2);
    host_restart_count(host);
    CHECK(host_now(host) == 0);
}

int main(void)
{
    RUN(a_refusal_states_the_need_and_frees_the_step);
    RUN(a_resized_block_keeps_its_contents_and_its_age);
    RUN(a_time_limit_ends_a_step);
    RUN(without_a_limit_the_clock_counts_work);
    return test_finish();
}
