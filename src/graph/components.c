/*
 * Tarjan's algorithm (1972), with a stack of its own in place of recursion. A depth-first search
 * notes for each vertex the earliest open vertex that it can get back to. If that is the vertex
 * itself, it closes a component with all that were opened after it.
 */
#include "graph/components.h"

#include "base/array.h"

#define OPEN (-1)

typedef struct {
    Host *host;
    const Digraph *graph;
    Components found;
    int member_count;

    int *rank, *earliest, ranks; /* a rank of 0 is for a vertex that has not been seen */
    int *next_arc;
    int *path, path_count;
    int *open, open_count;
} Tarjan;

static void enter(Tarjan *tarjan, int vertex)
{
    tarjan->rank[vertex] = tarjan->earliest[vertex] = ++tarjan->ranks;
    tarjan->found.of[vertex] = OPEN;
    tarjan->path[tarjan->path_count++] = tarjan->open[tarjan->open_count++] = vertex;
}

static void note_earlier(Tarjan *tarjan, int vertex, int rank)
{
    if (rank < tarjan->earliest[vertex])
        tarjan->earliest[vertex] = rank;
}

static void leave(Tarjan *tarjan, int vertex)
{
    tarjan->path_count--;
    if (tarjan->earliest[vertex] < tarjan->rank[vertex]) {
        note_earlier(tarjan, tarjan->path[tarjan->path_count - 1], tarjan->earliest[vertex]);
        return;
    }
    for (int member = NO_VERTEX; member != vertex; host_work(tarjan->host, 4)) {
        member = tarjan->open[--tarjan->open_count];
        tarjan->found.of[member] = tarjan->found.count;
        tarjan->found.members[tarjan->member_count++] = member;
    }
    tarjan->found.count++;
}

static void search_from(Tarjan *tarjan, int root)
{
    const Digraph *graph = tarjan->graph;
    for (enter(tarjan, root); tarjan->path_count > 0; host_work(tarjan->host, 10)) {
        int vertex = tarjan->path[tarjan->path_count - 1];
        if (tarjan->next_arc[vertex] == graph->first[vertex + 1]) {
            leave(tarjan, vertex);
            continue;
        }
        int head = graph->arcs[tarjan->next_arc[vertex]++].head;
        if (tarjan->rank[head] == 0)
            enter(tarjan, head);
        else if (tarjan->found.of[head] == OPEN)
            note_earlier(tarjan, vertex, tarjan->rank[head]);
    }
}

Components components_find(Host *host, const Digraph *graph)
{
    int count = graph->vertex_count;
    Tarjan tarjan = {.host = host, .graph = graph};
    tarjan.found.of = HOST_NEW(host, int, count);
    tarjan.found.members = HOST_NEW(host, int, count);

    HostMark mark = host_mark(host);
    tarjan.rank = HOST_NEW(host, int, count);
    tarjan.earliest = HOST_NEW(host, int, count);
    tarjan.next_arc = array_copy(host, graph->first, (size_t)count, sizeof(int));
    tarjan.path = HOST_NEW(host, int, count);
    tarjan.open = HOST_NEW(host, int, count);
    for (int vertex = 0; vertex < count; vertex++, host_work(host, 1))
        if (tarjan.rank[vertex] == 0)
            search_from(&tarjan, vertex);
    host_release(host, mark);
    return tarjan.found;
}
