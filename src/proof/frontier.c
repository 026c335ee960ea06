#include "proof/frontier.h"

#define BISECTIONS 60

#define IMPROVER_SHARE 0.15
#define IMPROVER_SECONDS_PER_STOP 2e-5

Frontier frontier_new(Standing *standing, const Improver *improver, double deadline)
{
    return (Frontier){.standing = standing,
                      .improver = improver,
                      .began = host_now(standing->host),
                      .deadline = deadline,
                      .open = heap_new(standing->host),
                      .closed = -INFINITY};
}

bool frontier_is_over(const Frontier *frontier)
{
    return standing_is_settled(frontier->standing) ||
           host_now(frontier->standing->host) >= frontier->deadline;
}

bool frontier_settles(const Frontier *frontier, double bound)
{
    const Standing *standing = frontier->standing;
    return standing_would_settle(standing, signed_value(standing->problem, bound), standing->delta);
}

double frontier_route_value(const Frontier *frontier)
{
    const Standing *standing = frontier->standing;
    if (!standing->found)
        return -INFINITY;
    return standing->problem->goal == GOAL_PRIZE ? standing->prize : -standing->length;
}

double frontier_cutoff(const Frontier *frontier, double bound, double floor)
{
    double low = frontier->standing->found ? frontier_route_value(frontier) : floor;
    for (int i = 0; i < BISECTIONS && bound > low; i++) {
        double middle = low / 2 + bound / 2;
        *(frontier_settles(frontier, middle) ? &low : &bound) = middle;
    }
    host_work(frontier->standing->host, (uint64_t)15 * BISECTIONS);
    return low;
}

void frontier_open(Frontier *frontier, void *branch, double bound)
{
    if (frontier->branch_count == frontier->branch_room) {
        frontier->branch_room = 2 * frontier->branch_room + 64;
        frontier->branches = host_resize(frontier->standing->host, frontier->branches,
                                         (size_t)frontier->branch_room, sizeof(void *));
    }
    frontier->branches[frontier->branch_count] = branch;
    heap_push(&frontier->open, -bound, frontier->branch_count++);
}

void frontier_close(Frontier *frontier, double bound)
{
    frontier->closed = fmax(frontier->closed, bound);
}

void *frontier_take(Frontier *frontier)
{
    if (frontier->open.count == 0 || frontier_is_over(frontier))
        return NULL;
    return frontier->branches[heap_pop(&frontier->open).item];
}

void frontier_publish(Frontier *frontier, double taken)
{
    double bound = fmax(fmax(taken, frontier->closed), frontier_route_value(frontier));
    if (frontier->open.count > 0)
        bound = fmax(bound, -frontier->open.entries[0].key);
    standing_prove(frontier->standing, signed_value(frontier->standing->problem, bound));
}

bool frontier_wants_hint(const Frontier *frontier)
{
    double spent = host_now(frontier->standing->host) - frontier->began;
    return frontier->improver && frontier->improving < IMPROVER_SHARE * spent &&
           !frontier_is_over(frontier);
}

void frontier_hint(Frontier *frontier, const Route *hint)
{
    const Host *host = frontier->standing->host;
    double now = host_now(host);
    frontier->improver->improve(
        frontier->improver->context, hint,
        fmin(now + IMPROVER_SECONDS_PER_STOP * hint->count, frontier->deadline));
    frontier->improving += host_now(host) - now;
}
