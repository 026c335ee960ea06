/*
 * The route grows by shortest paths over the nodes that it has not used: to the nearest required
 * stop while any is left, and then to the finish. It can wall itself in, and then jumps.
 */
#include "search/thread.h"

#define NEAREST_REQUIRED (-1)

typedef struct {
    Host *host;
    const Problem *problem;
    Route *route;
    bool *used;
    int required_left;

    /* Dijkstra's algorithm. */
    int *open, *previous;
    double *cost;
} Thread;

static bool is_goal(const Thread *thread, int node, int goal)
{
    return goal == NEAREST_REQUIRED ? problem_requires(thread->problem, node) : node == goal;
}

/* Returns the goal that it reached. One out of reach is led to by a leg that is absent. */
static int find_way(Thread *thread, int origin, int goal)
{
    const Problem *problem = thread->problem;
    int count = 0;
    for (int node = goal == FINISH ? FINISH : FINISH + 1; node < problem->node_count; node++) {
        thread->cost[node] = INFINITY;
        thread->previous[node] = origin;
        if (!thread->used[node])
            thread->open[count++] = node;
    }

    thread->cost[origin] = 0;
    for (int last = origin;;) {
        double leaving = thread->cost[last] + problem_service(problem, last);
        int nearest = 0;
        for (int i = 0; i < count; i++) {
            int node = thread->open[i];
            double cost = leaving + problem_leg(problem, last, node);
            if (cost < thread->cost[node]) {
                thread->cost[node] = cost;
                thread->previous[node] = last;
            }
            nearest = thread->cost[node] < thread->cost[thread->open[nearest]] ? i : nearest;
        }
        host_work(thread->host, 5 * (uint64_t)problem->node_count);
        last = thread->open[nearest];
        thread->open[nearest] = thread->open[--count];
        if (is_goal(thread, last, goal))
            return last;
    }
}

static void go_to(Thread *thread, int goal)
{
    Route *route = thread->route;
    int origin = route->nodes[route->count - 1];
    int reached = find_way(thread, origin, goal);
    for (int node = reached; node != origin; node = thread->previous[node])
        route->count++;
    for (int node = reached, place = route->count; node != origin; node = thread->previous[node]) {
        route->nodes[--place] = node;
        thread->used[node] = true;
        thread->required_left -= problem_requires(thread->problem, node);
    }
}

void thread_route(Host *host, const Problem *problem, int first, Route *route)
{
    HostMark mark = host_mark(host);
    Thread thread = {.host = host, .problem = problem, .route = route};
    thread.used = HOST_NEW(host, bool, problem->node_count);
    thread.open = HOST_NEW(host, int, problem->node_count);
    thread.previous = HOST_NEW(host, int, problem->node_count);
    thread.cost = HOST_NEW(host, double, problem->node_count);
    for (int site = FINISH + 1; site < problem->node_count; site++)
        thread.required_left += problem_requires(problem, site);

    route->nodes[0] = START;
    route->count = 1;
    if (first > FINISH)
        go_to(&thread, first);
    while (thread.required_left > 0)
        go_to(&thread, NEAREST_REQUIRED);
    go_to(&thread, FINISH);
    host_release(host, mark);
}
