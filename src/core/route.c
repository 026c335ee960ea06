#include "core/route.h"

#include <string.h>

Route route_new(Host *host, const Problem *problem)
{
    return (Route){.nodes = HOST_NEW(host, int, problem->node_count)};
}

void route_copy(Route *target, const Route *source)
{
    memmove(target->nodes, source->nodes, (size_t)source->count * sizeof(int));
    target->count = source->count;
}

void route_set_direct(Route *route, const Problem *problem)
{
    route->count = problem_first_site(problem);
    for (int terminal = 0; terminal < route->count; terminal++)
        route->nodes[terminal] = terminal;
}

void route_link(const Route *route, int (*links)[2])
{
    for (int place = 0, previous = route->nodes[route->count - 1]; place < route->count; place++) {
        int node = route->nodes[place];
        links[node][0] = previous;
        links[previous][1] = node;
        previous = node;
    }
}

double route_length(Host *host, const Problem *problem, const Route *route)
{
    uint64_t ticks = problem_leg_ticks(problem);
    double total = 0;
    double path = 0;
    for (int i = 0; i < route->count; i++) {
        int node = route->nodes[i];
        if (problem_is_start(problem, node)) {
            total += path;
            path = problem_service(problem, node);
        } else {
            path +=
                problem_leg(problem, route->nodes[i - 1], node) + problem_service(problem, node);
        }
        host_work(host, ticks);
    }
    return total + path;
}

/* A compensated sum, so that the order of the visits does not show in the last digits. */
double route_prize(const Problem *problem, const Route *route)
{
    double sum = 0;
    double lost = 0;
    for (int i = 0; i < route->count; i++) {
        double prize = problem->prize[route->nodes[i]];
        double next = sum + prize;
        lost += sum >= prize ? (sum - next) + prize : (prize - next) + sum;
        sum = next;
    }
    return sum + lost;
}
