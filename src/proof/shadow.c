/*
 * A route is no shorter than its projection on an axis, which has to go to both ends of an
 * interval, and collects no more than lies over that interval. Two cursors try every interval. The
 * other bounds are at their weakest on a line, where they need a cut for each point.
 */
#include "proof/shadow.h"

#include <float.h>

#include "core/sort.h"

typedef struct {
    Host *host;
    const Problem *problem;
    Keyed *nodes;   /* by their place on the axis, on which the start is 0 */
    double *before; /* the prize of the nodes before each */
    double finish;
    double length_error, prize_error;
} Shadow;

static int farthest_from(Host *host, const Problem *problem, int origin)
{
    Keyed farthest = {0, origin};
    for (int node = 0; node < problem->node_count; node++) {
        double chord = problem_chord(problem, origin, node);
        farthest = chord > farthest.key ? (Keyed){chord, node} : farthest;
        host_work(host, 3 + (uint64_t)problem->dimensions);
    }
    return farthest.item;
}

static Shadow cast(Host *host, const Problem *problem, int from, int to)
{
    int count = problem->node_count;
    double width = problem_chord(problem, from, to);
    double axis[MAX_DIMENSIONS] = {0};
    for (int i = 0; i < problem->dimensions; i++)
        axis[i] = (problem_point(problem, to)[i] - problem_point(problem, from)[i]) / width;

    Shadow shadow = {host, problem, .nodes = HOST_NEW(host, Keyed, count)};
    for (int node = 0; node < count; node++) {
        shadow.nodes[node].item = node;
        for (int i = 0; i < problem->dimensions; i++)
            shadow.nodes[node].key +=
                axis[i] * (problem_point(problem, node)[i] - problem_point(problem, START)[i]);
        host_work(host, 3 + (uint64_t)problem->dimensions);
    }
    shadow.finish = shadow.nodes[FINISH].key;
    sort_keyed(host, shadow.nodes, (size_t)count);

    shadow.before = HOST_NEW(host, double, count + 1);
    for (int i = 0; i < count; i++) {
        shadow.before[i + 1] = shadow.before[i] + problem->prize[shadow.nodes[i].item];
        host_work(host, 5);
    }
    /* No node is further than `width` from the start. */
    shadow.length_error = 16 * (problem->dimensions + 4) * DBL_EPSILON * width;
    shadow.prize_error = 2 * (count + 1) * DBL_EPSILON * shadow.before[count];
    return shadow;
}

/* Of a route that visits the nodes from `first` to before `end`. */
static double least_cost(const Shadow *shadow, int first, int end)
{
    double low = fmin(shadow->nodes[first].key, fmin(0, shadow->finish));
    double high = fmax(shadow->nodes[end - 1].key, fmax(0, shadow->finish));
    double length = shadow->problem->free_finish ? high - low + fmin(-low, high)
                                                 : 2 * (high - low) - fabs(shadow->finish);
    host_work(shadow->host, 10);
    return (length - shadow->length_error) / shadow->problem->speed;
}

static double most_prize(const Shadow *shadow, int first, int end)
{
    return shadow->before[end] - shadow->before[first] + shadow->prize_error;
}

static double bound_on_prize(const Shadow *shadow)
{
    int count = shadow->problem->node_count;
    double budget = problem_loose_budget(shadow->problem);
    double bound = 0;
    for (int first = 0, end = 0; first < count; first++) {
        end = end > first ? end : first;
        while (end < count && least_cost(shadow, first, end + 1) <= budget)
            end++;
        bound = fmax(bound, most_prize(shadow, first, end));
    }
    return bound;
}

static double bound_on_length(const Shadow *shadow)
{
    int count = shadow->problem->node_count;
    double bound = INFINITY;
    for (int first = 0, end = 1; first < count; first++) {
        end = end > first ? end : first + 1;
        while (end <= count && most_prize(shadow, first, end) < shadow->problem->quota)
            end++;
        if (end > count)
            break;
        bound = fmin(bound, least_cost(shadow, first, end));
    }
    return isinf(bound) ? bound : problem_least_measure(shadow->problem, bound);
}

void shadow_prove(Standing *standing)
{
    Host *host = standing->host;
    const Problem *problem = standing->problem;
    if (!problem_is_metric(problem) || problem->path_count > 1)
        return;
    int from = farthest_from(host, problem, START);
    int to = farthest_from(host, problem, from);

    /* Below this, squares lose digits, and the axis might be longer than 1. */
    if (problem_chord(problem, from, to) < sqrt(DBL_MIN / DBL_EPSILON))
        return;
    Shadow shadow = cast(host, problem, from, to);
    standing_prove(standing, problem->goal == GOAL_PRIZE ? bound_on_prize(&shadow)
                                                         : bound_on_length(&shadow));
}
