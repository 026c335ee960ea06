/*
 * Each state of a junction (see turns.h) becomes a vertex. An edge whose junctions have only their
 * plain state is copied as it is, since turning round on it gains nothing.
 *
 * Any other edge gets a lane for each direction. A lane is entered from the states that may turn
 * onto it, has a vertex beside each place, and ends in the state that the vehicle is then in. A
 * place has one vertex that the lanes lead to, and another that leads to the lanes. So a leg can
 * end there and the next can go either way, but no path turns round there without stopping:
 *
 *      states ----> o ----------------> state
 *                  v ^
 *          arrival     vertex
 *                  ^ v
 *      state <----- o <---------------- states
 *
 * A vehicle that is inside a banned sequence has a lane of its own, which no place leads to. That
 * is how a stop ends a sequence.
 */
#include "network/lanes.h"

#include <assert.h>

#include "base/array.h"
#include "network/turns.h"

/* A place at which the edge at hand is cut. */
typedef struct {
    int node; /* the first one there */
    int vertex, arrival, passing;
    int unruled_vertex;
} Cut;

typedef struct {
    const Network *network;
    const StreetGraph *unruled;
    StreetGraph *graph;
    int vertex_count;
    int vertex_capacity, pair_capacity, part_capacity, unruled_part_capacity;

    int *vertex_of_state; /* plus 1; 0 if it has none yet */
    int *arrival_at;      /* each junction that has a stop and several states, likewise */

    /* The edge at hand, its first part in the graph without rules, and its cuts in order. */
    int edge, first_part;
    Cut *cuts;
    int cut_count, cut_capacity;
} Builder;

static int add_vertex(Builder *builder, int unruled_vertex)
{
    ARRAY_RESERVE(builder->network->host, builder->graph->unruled_vertex, builder->vertex_capacity,
                  (size_t)builder->vertex_count + 1);
    builder->graph->unruled_vertex[builder->vertex_count] = unruled_vertex;
    return builder->vertex_count++;
}

static void add_pair(Builder *builder, ArcPair pair, EdgePart part, int unruled_part)
{
    Host *host = builder->network->host;
    StreetGraph *graph = builder->graph;
    size_t count = (size_t)graph->part_count + 1;
    ARRAY_RESERVE(host, graph->pairs, builder->pair_capacity, count);
    ARRAY_RESERVE(host, graph->parts, builder->part_capacity, count);
    ARRAY_RESERVE(host, graph->unruled_part, builder->unruled_part_capacity, count);
    graph->pairs[graph->part_count] = pair;
    graph->parts[graph->part_count] = part;
    graph->unruled_part[graph->part_count++] = unruled_part;
    host_work(host, 15);
}

static void add_link(Builder *builder, int tail, int head)
{
    add_pair(builder, (ArcPair){{tail, head}, {0, INFINITY}},
             (EdgePart){NO_EDGE, {EDGE_END, EDGE_END}}, -1);
}

/* `junction` is the vertex of the state's junction in the graph without rules. */
static int vertex_of_state(Builder *builder, int state, int junction)
{
    if (state < builder->network->vertex_count)
        return junction;
    int *known = &builder->vertex_of_state[state - builder->network->vertex_count];
    if (!*known)
        *known = add_vertex(builder, junction) + 1;
    return *known - 1;
}

/* A stop at a junction can be reached in any state, and is left in the plain one. */
static int arrival_at_junction(Builder *builder, int junction, int vertex)
{
    const Network *network = builder->network;
    if (state_next(network, junction) == NO_STATE)
        return vertex;
    if (!builder->arrival_at[junction]) {
        int arrival = add_vertex(builder, vertex);
        builder->arrival_at[junction] = arrival + 1;
        for (int state = junction; state != NO_STATE; state = state_next(network, state))
            add_link(builder, vertex_of_state(builder, state, vertex), arrival);
    }
    return builder->arrival_at[junction] - 1;
}

static const Cut *cut_at(Builder *builder, int node)
{
    const Place *places = builder->graph->places;
    int last = builder->cut_count - 1;
    if (last >= 0 && places[builder->cuts[last].node].share == places[node].share)
        return &builder->cuts[last];
    ARRAY_RESERVE(builder->network->host, builder->cuts, builder->cut_capacity,
                  (size_t)builder->cut_count + 1);
    int unruled = builder->unruled->vertex[node];
    bool is_at_end = place_vertex(builder->network, &places[node]) != NO_VERTEX;
    int vertex = is_at_end ? add_vertex(builder, unruled) : unruled;
    builder->cuts[builder->cut_count] =
        (Cut){node, vertex, add_vertex(builder, unruled), NO_VERTEX, unruled};
    return &builder->cuts[builder->cut_count++];
}

/* Stretch i of the edge lies between cuts i - 1 and i. */
static EdgePart stretch(const Builder *builder, int index)
{
    return (EdgePart){builder->edge,
                      {index == 0 ? EDGE_END : builder->cuts[index - 1].node,
                       index == builder->cut_count ? EDGE_END : builder->cuts[index].node}};
}

static bool has_length(const Builder *builder, int index)
{
    EdgePart part = stretch(builder, index);
    return part_share(builder->graph, &part, 0) < part_share(builder->graph, &part, 1);
}

/* The part that a stretch with a length is in the graph without rules. */
static int unruled_part(const Builder *builder, int index)
{
    return builder->first_part + index - !has_length(builder, 0);
}

static void add_stretch(Builder *builder, int index, int direction, int tail, int head,
                        double turn_cost)
{
    EdgePart part = stretch(builder, index);
    ArcPair pair = {.cost = {INFINITY, INFINITY}};
    pair.ends[direction] = tail;
    pair.ends[!direction] = head;
    double cost = turn_cost + part_cost(builder->graph, &part, direction);
    pair.cost[direction] = cost;
    if (cost <= builder->graph->limit)
        add_pair(builder, pair, part,
                 has_length(builder, index) ? unruled_part(builder, index) : -1);
}

/* `ends` are the edge's vertices in the graph without rules, and `after` the lane's last state. */
static void add_lane(Builder *builder, int direction, const int *ends, int after)
{
    const Network *network = builder->network;
    int arc = 2 * builder->edge + direction;
    int count = builder->cut_count;
    for (int step = 0, tail = NO_VERTEX; step <= count; step++) {
        int index = direction == FORWARD ? step : count - step;
        Cut *cut = step < count ? &builder->cuts[index - (direction == BACKWARD)] : NULL;
        int head = cut ? add_vertex(builder, cut->unruled_vertex)
                       : vertex_of_state(builder, after, ends[!direction]);
        if (step > 0)
            add_stretch(builder, index, direction, tail, head, 0);
        for (int state = arc_tail(network, arc); step == 0 && state != NO_STATE;
             state = state_next(network, state)) {
            Turn turn = state_turn_onto(network, state, arc);
            if (turn.cost < INFINITY && turn.state == after)
                add_stretch(builder, index, direction,
                            vertex_of_state(builder, state, ends[direction]), head, turn.cost);
            host_work(network->host, 10);
        }
        if (cut)
            add_link(builder, head, cut->arrival);
        if (cut && after == state_after(network, arc)) {
            add_link(builder, cut->vertex, head);
            cut->passing = head;
        }
        tail = head;
    }
}

static void add_lanes(Builder *builder, const int *ends)
{
    const Network *network = builder->network;
    for (int arc = 2 * builder->edge; arc < 2 * builder->edge + 2; arc++) {
        if (!arc_is_open(network, arc))
            continue;
        int usual = state_after(network, arc);
        add_lane(builder, arc % 2, ends, usual);
        for (int state = state_next(network, arc_head(network, arc)); state != NO_STATE;
             state = state_next(network, state), host_work(network->host, 3))
            if (state != usual && state_at(network, state)->arc == arc)
                add_lane(builder, arc % 2, ends, state);
    }
}

/* The edge has these nodes, and the parts from builder->first_part to `last_part`. */
static void add_edge(Builder *builder, int last_part, const Keyed *nodes, int count)
{
    const Network *network = builder->network;
    const StreetGraph *unruled = builder->unruled;
    StreetGraph *graph = builder->graph;
    if (!edge_meets_rules(network, builder->edge)) {
        for (int part = builder->first_part; part <= last_part; part++)
            add_pair(builder, unruled->pairs[part], unruled->parts[part], part);
        return;
    }

    builder->cut_count = 0;
    for (int i = 0; i < count; i++, host_work(network->host, 20)) {
        int node = nodes[i].item;
        int junction = place_junction(network, &graph->places[node]);
        if (junction != NO_VERTEX) {
            graph->arrival[node] = arrival_at_junction(builder, junction, graph->vertex[node]);
        } else {
            const Cut *cut = cut_at(builder, node);
            graph->vertex[node] = cut->vertex;
            graph->arrival[node] = cut->arrival;
        }
    }
    add_lanes(builder, (int[]){unruled->pairs[builder->first_part].ends[0],
                               unruled->pairs[last_part].ends[1]});
    for (int i = 0, cut = 0; i < count; i++, host_work(network->host, 5)) {
        int node = nodes[i].item;
        if (place_junction(network, &graph->places[node]) != NO_VERTEX)
            continue;
        cut += builder->cuts[cut].vertex != graph->vertex[node];
        graph->passing[node] = builder->cuts[cut].passing;
        assert(graph->passing[node] != NO_VERTEX);
    }
}

StreetGraph street_graph_with_turns(const StreetGraph *unruled, PlacedNodes placed)
{
    const Network *network = unruled->network;
    Host *host = network->host;
    StreetGraph graph = {network, unruled->places, unruled->limit, .unruled = unruled};
    graph.vertex = array_copy(host, unruled->vertex, (size_t)placed.node_count, sizeof(int));
    graph.arrival = array_copy(host, unruled->vertex, (size_t)placed.node_count, sizeof(int));
    graph.passing = array_copy(host, unruled->vertex, (size_t)placed.node_count, sizeof(int));
    Builder builder = {network, unruled, .graph = &graph, .cuts = HOST_NEW(host, Cut, 0)};
    builder.vertex_of_state = HOST_NEW(host, int, state_count(network) - network->vertex_count);
    builder.arrival_at = HOST_NEW(host, int, network->vertex_count);
    for (int vertex = 0; vertex < unruled->digraphs->vertex_count; vertex++, host_work(host, 2))
        add_vertex(&builder, vertex);

    for (int part = 0, node = 0; part < unruled->part_count; part++) {
        builder.edge = unruled->parts[part].edge;
        builder.first_part = part;
        while (unruled->parts[part].nodes[1] != EDGE_END)
            part++;
        int first_node = node;
        while (node < placed.count && placed.nodes[node].key == builder.edge)
            node++;
        add_edge(&builder, part, placed.nodes + first_node, node - first_node);
    }
    host_free(host, builder.cuts);
    host_free(host, builder.arrival_at);
    host_free(host, builder.vertex_of_state);
    graph.digraphs->vertex_count = builder.vertex_count;
    return graph;
}
