/*
 * As in Nagata's edge assembly crossover, the smallest subtour is joined to another by the cheapest
 * exchange of two legs, until one is left. Here a subtour that is not worth joining is dropped.
 */
#include "search/child.h"

#define FIRST_RELINKS 256

/* An exchange of the legs at one end of `inner` and one end of `outer`. */
typedef struct {
    int inner, inner_end, outer, outer_end;
    double length;
} Join;

Child child_new(const Graph *graph)
{
    Host *host = graph->host;
    Child child = {.relink_capacity = FIRST_RELINKS};
    child.links = host_alloc(host, (size_t)graph->count, sizeof(int[2]));
    child.relinks = HOST_NEW(host, Relink, FIRST_RELINKS);
    child.cuts = HOST_NEW(host, Keyed, graph->count);
    child.parts = HOST_NEW(host, Part, graph->count + 1);
    child.part_of = HOST_NEW(host, int, graph->count);
    child.subtour = HOST_NEW(host, int, graph->count);
    child.in_subtour = HOST_NEW(host, bool, graph->count);
    for (int node = 0; node < graph->count; node++)
        child.links[node][0] = child.links[node][1] = node;
    return child;
}

void child_attach(Child *child, const Tour *base)
{
    child->base = base;
    route_link(&base->route, child->links);
}

void child_detach(Child *child)
{
    const Route *route = &child->base->route;
    for (int place = 0; place < route->count; place++)
        child->links[route->nodes[place]][0] = child->links[route->nodes[place]][1] =
            route->nodes[place];
    host_work(child->base->graph->host, 2 * (uint64_t)route->count);
}

static void relink(Child *child, int node, int end, int other)
{
    if (child->relink_count == child->relink_capacity) {
        child->relinks = host_resize(child->base->graph->host, child->relinks,
                                     2 * (size_t)child->relink_capacity, sizeof(Relink));
        child->relink_capacity *= 2;
    }
    child->relinks[child->relink_count++] = (Relink){node, end, child->links[node][end], other};
    child->links[node][end] = other;
}

/* Changes the end of `node` that holds `old`. On directed legs only `end` can be meant. */
static void replace_link(Child *child, int node, int end, int old, int other)
{
    relink(child, node, child->base->graph->directed ? end : child->links[node][0] != old, other);
}

void child_revert(Child *child)
{
    host_work(child->base->graph->host, 12 * (uint64_t)child->relink_count);
    while (child->relink_count > 0) {
        const Relink *undone = &child->relinks[--child->relink_count];
        child->links[undone->node][undone->end] = undone->before;
    }
}

static int root_of(Child *child, int part)
{
    Part *parts = child->parts;
    while (parts[part].parent != part)
        part = parts[part].parent = parts[parts[part].parent].parent;
    return part;
}

static void unite(Child *child, int a, int b)
{
    a = root_of(child, a);
    b = root_of(child, b);
    if (a == b)
        return;
    /* The lower part stays the root, so part 0 is always that of the subtour through START. */
    child->parts[a < b ? b : a].parent = a < b ? a : b;
    child->parts[a < b ? a : b].size = child->parts[a].size + child->parts[b].size;
}

static int add_part(Child *child, int size, int member)
{
    child->parts[child->part_count] = (Part){child->part_count, size, member};
    return child->part_of[member] = child->part_count++;
}

static void cut_base_legs(Child *child, const Cycle *const *cycles, int count)
{
    const Tour *base = child->base;
    child->cut_count = 0;
    for (int c = 0; c < count; c++) {
        for (const int *leg = cycles[c]->nodes; leg < cycles[c]->nodes + cycles[c]->length;
             leg += 2) {
            replace_link(child, leg[0], 1, leg[1], NO_NODE);
            replace_link(child, leg[1], 0, leg[0], NO_NODE);
            int place = base->place[base->place[leg[0]] < base->place[leg[1]] ? leg[0] : leg[1]];
            if (leg[0] != leg[1])
                child->cuts[child->cut_count++] = (Keyed){place, place};
        }
    }
    sort_keyed(base->graph->host, child->cuts, (size_t)child->cut_count);

    child->part_count = 0;
    for (int cut = 0, first = 0; cut <= child->cut_count; cut++) {
        int last = cut < child->cut_count ? child->cuts[cut].item : base->route.count - 1;
        child->part_of[base->route.nodes[last]] =
            add_part(child, last - first + 1, base->route.nodes[first]);
        first = last + 1;
    }
    unite(child, 0, child->cut_count);
}

static void add_donor_legs(Child *child, const Cycle *const *cycles, int count)
{
    for (int c = 0; c < count; c++)
        for (int i = 0; i < cycles[c]->length; i += 2)
            if (cycles[c]->nodes[i] == cycles[c]->nodes[i + 1])
                add_part(child, 1, cycles[c]->nodes[i]);

    for (int c = 0; c < count; c++) {
        for (int i = 1; i < cycles[c]->length; i += 2) {
            int to = cycles[c]->nodes[i];
            int from = cycles[c]->nodes[i + 1 < cycles[c]->length ? i + 1 : 0];
            replace_link(child, from, 1, NO_NODE, to);
            replace_link(child, to, 0, NO_NODE, from);
            if (from == to)
                child->parts[child->part_of[from]].size = 0;
            else
                unite(child, child->part_of[from], child->part_of[to]);
        }
    }
}

static int part_holding(const Child *child, int node)
{
    int place = child->base->place[node];
    if (place < 0)
        return child->part_of[node];
    int low = 0;
    for (int high = child->cut_count; low < high;) {
        int middle = (low + high) / 2;
        if (child->cuts[middle].item < place)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* The end by which a walk that came from `previous` leaves a node. */
static int onward_end(const Child *child, int node, int previous)
{
    return child->base->graph->directed || child->links[node][0] == previous;
}

/* Lists and marks a subtour. Returns whether it may be dropped. */
static bool mark_subtour(Child *child, const Part *part)
{
    bool droppable = true;
    for (int i = 0, node = part->member, previous = child->links[node][0]; i < part->size; i++) {
        child->subtour[i] = node;
        child->in_subtour[node] = true;
        droppable &= !child->base->graph->pinned[node];
        int next = child->links[node][onward_end(child, node, previous)];
        previous = node;
        node = next;
    }
    return droppable;
}

/* The leg at one end of a node, in the direction of travel. */
static double leg_at(const Graph *graph, int node, int end, int other)
{
    return end ? graph_cost(graph, node, other) : graph_cost(graph, other, node);
}

static void weigh_joins(const Child *child, int inner, const Arc *arc, Join *best)
{
    const Graph *graph = child->base->graph;
    int outer = arc->node;
    for (int inner_end = 0; inner_end < 2; inner_end++) {
        int inner_next = child->links[inner][inner_end];
        double opened = arc->cost[!inner_end] - leg_at(graph, inner, inner_end, inner_next);
        for (int outer_end = 0; outer_end < 2; outer_end++) {
            int outer_next = child->links[outer][outer_end];
            if ((graph->directed && outer_end == inner_end) || graph->tied[outer] == outer_next ||
                graph->tied[inner] == inner_next)
                continue;
            double length = opened - leg_at(graph, outer, outer_end, outer_next) +
                            leg_at(graph, outer_next, inner_end, inner_next);
            if (length < best->length)
                *best = (Join){inner, inner_end, outer, outer_end, length};
        }
    }
}

static Join cheapest_join(const Child *child, int size)
{
    const Graph *graph = child->base->graph;
    Join best = {.length = INFINITY};
    uint64_t steps = 2 * (uint64_t)size;
    for (int i = 0; i < size; i++) {
        int inner = child->subtour[i];
        for (const Arc *arc = graph_arcs(graph, inner); arc < graph_arcs_end(graph, inner); arc++) {
            if (child->in_subtour[arc->node] || child->links[arc->node][0] == arc->node)
                continue;
            weigh_joins(child, inner, arc, &best);
            steps += 4;
        }
    }
    host_work(graph->host, steps * graph->step_ticks);
    return best;
}

static void make_join(Child *child, int part, const Join *join)
{
    int inner_next = child->links[join->inner][join->inner_end];
    int outer_next = child->links[join->outer][join->outer_end];
    relink(child, join->inner, join->inner_end, join->outer);
    relink(child, join->outer, join->outer_end, join->inner);
    replace_link(child, inner_next, !join->inner_end, join->inner, outer_next);
    replace_link(child, outer_next, !join->outer_end, join->outer, inner_next);
    child->change.length += join->length;
    unite(child, part, part_holding(child, join->outer));
}

static Totals loss_of_subtour(const Child *child, int size)
{
    const Graph *graph = child->base->graph;
    Totals change = {0};
    for (int i = 0, previous = child->subtour[size - 1]; i < size; previous = child->subtour[i++]) {
        int node = child->subtour[i];
        change.prize -= graph->prize[node];
        change.length -= graph_cost(graph, previous, node) + graph->service[node];
    }
    return change;
}

static bool mend_subtour(Child *child, const Objective *objective, int part)
{
    int size = child->parts[part].size;
    bool droppable = mark_subtour(child, &child->parts[part]);
    Join join = cheapest_join(child, size);
    for (int i = 0; i < size; i++)
        child->in_subtour[child->subtour[i]] = false;

    Totals now = totals_add(child->base->totals, child->change);
    Totals dropped = droppable ? loss_of_subtour(child, size) : (Totals){0};
    if (isfinite(join.length) &&
        (!droppable || objective_gain(objective, now, (Totals){0, join.length}) >=
                           objective_gain(objective, now, dropped))) {
        make_join(child, part, &join);
        return true;
    }
    for (int i = 0; droppable && i < size; i++)
        for (int end = 0; end < 2; end++)
            relink(child, child->subtour[i], end, child->subtour[i]);
    child->change = totals_add(child->change, dropped);
    child->parts[part].size = 0;
    return droppable;
}

bool child_make(Child *child, const Objective *objective, const Cycle *const *cycles, int count)
{
    child->change = (Totals){0};
    for (int c = 0; c < count; c++)
        child->change = totals_add(child->change, cycles[c]->change);
    cut_base_legs(child, cycles, count);
    add_donor_legs(child, cycles, count);

    for (;;) {
        int smallest = 0;
        for (int part = 1; part < child->part_count; part++)
            if (child->parts[part].parent == part && child->parts[part].size > 0 &&
                (smallest == 0 || child->parts[part].size < child->parts[smallest].size))
                smallest = part;
        host_work(child->base->graph->host, 20 + (uint64_t)child->part_count);
        if (smallest == 0)
            return true;
        if (!mend_subtour(child, objective, smallest))
            return false;
    }
}

bool child_route(const Child *child, Route *route)
{
    const Graph *graph = child->base->graph;
    int terminals = problem_first_site(graph->problem);
    int next_terminal = 0;
    route->count = 0;
    for (int node = START, previous = graph->tied[START]; next_terminal < terminals;) {
        if (node < terminals && node != next_terminal++)
            return false;
        route->nodes[route->count++] = node;
        int next = child->links[node][onward_end(child, node, previous)];
        previous = node;
        node = next;
    }
    host_work(graph->host, 3 * (uint64_t)route->count);
    return true;
}
