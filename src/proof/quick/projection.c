/*
 * A route is no shorter than its projection on an axis, which has to go to both ends of an
 * interval, and collects no more than lies over that interval. Two cursors try every interval. The
 * other bounds are at their weakest on a line, where they need a cut for each point.
 */
#include "proof/quick/projection.h"

#include <float.h>

#include "base/sort.h"

typedef struct {
    Host *host;
    const Problem *problem;
    Keyed *nodes;   /* by their place on the axis, on which the start is 0 */
    double *before; /* the prize of the nodes before each */
    double finish;
    double length_error, prize_error;
} Projection;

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

static Projection project_on_axis(Host *host, const Problem *problem, int from, int to)
{
    int count = problem->node_count;
    double width = problem_chord(problem, from, to);
    double axis[MAX_DIMENSIONS] = {0};
    for (int i = 0; i < problem->dimensions; i++)
        axis[i] = (problem_point(problem, to)[i] - problem_point(problem, from)[i]) / width;

    Projection projection = {host, problem, .nodes = HOST_NEW(host, Keyed, count)};
    for (int node = 0; node < count; node++) {
        projection.nodes[node].item = node;
        for (int i = 0; i < problem->dimensions; i++)
            projection.nodes[node].key +=
                axis[i] * (problem_point(problem, node)[i] - problem_point(problem, START)[i]);
        host_work(host, 3 + (uint64_t)problem->dimensions);
    }
    projection.finish = problem_has_free_finish(problem) ? 0 : projection.nodes[FINISH].key;
    sort_keyed(host, projection.nodes, (size_t)count);

    projection.before = HOST_NEW(host, double, count + 1);
    for (int i = 0; i < count; i++) {
        projection.before[i + 1] = projection.before[i] + problem->prize[projection.nodes[i].item];
        host_work(host, 5);
    }
    /* No node is further than `width` from the start. */
    projection.length_error = 16 * (problem->dimensions + 4) * DBL_EPSILON * width;
    projection.prize_error = 2 * (count + 1) * DBL_EPSILON * projection.before[count];
    return projection;
}

/* Returns a lower bound on the cost of a route that visits the nodes from `first` to `end` - 1. */
static double least_cost(const Projection *projection, int first, int end)
{
    double low = fmin(projection->nodes[first].key, fmin(0, projection->finish));
    double high = fmax(projection->nodes[end - 1].key, fmax(0, projection->finish));
    double length = problem_has_free_finish(projection->problem)
                        ? high - low + fmin(-low, high)
                        : 2 * (high - low) - fabs(projection->finish);
    host_work(projection->host, 10);
    return (length - projection->length_error) / problem_speed(projection->problem);
}

static double most_prize(const Projection *projection, int first, int end)
{
    return projection->before[end] - projection->before[first] + projection->prize_error;
}

static double bound_on_prize(const Projection *projection)
{
    int count = projection->problem->node_count;
    double budget = problem_loose_budget(projection->problem);
    double bound = 0;
    for (int first = 0, end = 0; first < count; first++) {
        end = end > first ? end : first;
        while (end < count && least_cost(projection, first, end + 1) <= budget)
            end++;
        bound = fmax(bound, most_prize(projection, first, end));
    }
    return bound;
}

static double bound_on_length(const Projection *projection)
{
    int count = projection->problem->node_count;
    double bound = INFINITY;
    for (int first = 0, end = 1; first < count; first++) {
        end = end > first ? end : first + 1;
        while (end <= count && most_prize(projection, first, end) < projection->problem->quota)
            end++;
        if (end > count)
            break;
        bound = fmin(bound, least_cost(projection, first, end));
    }
    return isinf(bound) ? bound : problem_least_measure(projection->problem, bound);
}

static const Technique technique = {"projection bound",
                                    FEATURES_OF_METRIC_TOURS & ~FEATURE_SEVERAL_VEHICLES};

void projection_prove(Incumbent *incumbent)
{
    Host *host = incumbent->host;
    const Problem *problem = incumbent->problem;
    if (!technique_begin(host, &technique, problem))
        return;
    int from = farthest_from(host, problem, START);
    int to = farthest_from(host, problem, from);

    /* Below this, squares lose digits, and the axis might be longer than 1. */
    if (problem_chord(problem, from, to) < sqrt(DBL_MIN / DBL_EPSILON))
        return;
    Projection projection = project_on_axis(host, problem, from, to);
    incumbent_prove(incumbent, problem->goal == GOAL_PRIZE ? bound_on_prize(&projection)
                                                           : bound_on_length(&projection));
}
