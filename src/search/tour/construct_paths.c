/*
 * The route grows by shortest paths over the nodes that it has not used: to the nearest required
 * stop while any is left, and then to the finish. If the used nodes block every way on, it takes an
 * absent leg.
 */
#include "search/tour/construct_paths.h"

#include "model/dense_dijkstra.h"

#define NEAREST_REQUIRED (-1)

typedef struct {
    const Problem *problem;
    Solution *solution;
    bool *used;
    int required_left;
    DenseDijkstra search;
} PathBuilder;

static bool is_goal(const PathBuilder *builder, int node, int goal)
{
    return goal == NEAREST_REQUIRED ? problem_requires(builder->problem, node) : node == goal;
}

/* Returns the goal that it reached. If none is in reach, the way there has an absent leg. */
static int find_way(PathBuilder *builder, int origin, int goal)
{
    builder->used[FINISH] = goal != FINISH;
    dense_dijkstra_start(&builder->search, origin, builder->used);
    while (!is_goal(builder, dense_dijkstra_next(&builder->search), goal))
        continue;
    return builder->search.last;
}

static void go_to(PathBuilder *builder, int goal)
{
    Solution *solution = builder->solution;
    int origin = solution->nodes[solution->count - 1];
    int reached = find_way(builder, origin, goal);
    for (int node = reached; node != origin; node = builder->search.previous[node])
        solution->count++;
    for (int node = reached, position = solution->count; node != origin;
         node = builder->search.previous[node]) {
        solution->nodes[--position] = node;
        builder->used[node] = true;
        builder->required_left -= problem_requires(builder->problem, node);
    }
}

void construct_by_paths(Host *host, const Problem *problem, int first, Solution *solution)
{
    HostMark mark = host_mark(host);
    PathBuilder builder = {.problem = problem, .solution = solution};
    builder.used = HOST_NEW(host, bool, problem->node_count);
    builder.used[START] = true;
    builder.search = dense_dijkstra_new(host, problem, false);
    builder.required_left = problem_count_required(problem);

    solution->nodes[0] = START;
    solution->count = 1;
    if (first > FINISH)
        go_to(&builder, first);
    while (builder.required_left > 0)
        go_to(&builder, NEAREST_REQUIRED);
    go_to(&builder, FINISH);
    host_release(host, mark);
}
