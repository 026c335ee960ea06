#include "network/check_path.h"

#include "network/turn_rules.h"
#include "network/turns.h"

static void verify(Host *host, bool holds, const char *fault)
{
    if (!holds)
        host_fail(host, FAULT_CHECK, "the result failed its check: %s", fault);
}

double check_path(const StreetGraph *graph, const int *arcs, int count)
{
    const Network *network = graph->network;
    Host *host = network->host;
    int *passed =
        HOST_NEW(host, int, count); /* the arcs of the network, from junction to junction */
    int passed_count = 0;
    double cost = 0;
    double share = 0;     /* of the last edge, at which the vehicle is */
    bool on_edge = false; /* it is at a place, and has not come to the edge's junction */
    for (int i = 0; i < count; i++, host_work(host, 20)) {
        const EdgePart *part = &graph->parts[arcs[i] / 2];
        if (part->edge == NO_EDGE)
            continue;
        int direction = arcs[i] % 2;
        int arc = 2 * part->edge + direction;
        bool enters = part->nodes[direction] == EDGE_END;
        verify(host, arc_is_open(network, arc), "a street that is driven the wrong way");
        verify(host, passed_count == 0 || enters != on_edge, "a line with a gap");
        if (enters || passed_count == 0) {
            passed[passed_count++] = arc;
        } else {
            int last = passed[passed_count - 1];
            verify(host, last / 2 == part->edge && share == part_share(graph, part, direction),
                   "a line with a gap");
            verify(host, last == arc || !edge_meets_rules(network, part->edge),
                   "a U-turn between junctions");
            if (last != arc) {
                cost += turns_check(network, passed, passed_count);
                passed_count = 1;
                passed[0] = arc;
            }
        }
        cost += part_cost(graph, part, direction);
        share = part_share(graph, part, !direction);
        on_edge = part->nodes[!direction] != EDGE_END;
    }
    cost += turns_check(network, passed, passed_count);
    verify(host, cost < INFINITY, "a turn that is banned");
    host_free(host, passed);
    return cost;
}
