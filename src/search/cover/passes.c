#include "search/cover/passes.h"

#include <assert.h>

#include "base/array.h"

/* Costs are cut to so many bits of the budget. Sums up to eight times the budget are then exact. */
#define COST_BITS 49

static double round_cost_up(double cost, double budget)
{
    if (!isnormal(budget) || cost > budget)
        return cost;
    int shift = COST_BITS - ilogb(budget);
    return ldexp(ceil(ldexp(cost, shift)), -shift);
}

static inline void change_degree(Passes *passes, int vertex, int by)
{
    if (passes->degree[vertex] == 0) {
        passes->position[vertex] = passes->visited_count;
        passes->visited[passes->visited_count++] = vertex;
    }
    passes->degree[vertex] += by;
    if (passes->degree[vertex] == 0) {
        int last = passes->visited[--passes->visited_count];
        passes->visited[passes->position[last] = passes->position[vertex]] = last;
    }
}

Passes passes_new(Host *host, const Cover *cover)
{
    Passes passes = {.host = host,
                     .cover = cover,
                     .links = HOST_NEW(host, LinkPasses, cover->link_count),
                     .pieces = HOST_NEW(host, PiecePasses, cover->piece_count + 1),
                     .end = NO_VERTEX,
                     .degree = HOST_NEW(host, int, cover->vertex_count),
                     .visited = HOST_NEW(host, int, cover->vertex_count),
                     .position = HOST_NEW(host, int, cover->vertex_count)};
    for (int dart = 0; dart < 2 * cover->link_count; dart++, host_work(host, 20)) {
        passes.links[dart / 2].cost[dart % 2] =
            round_cost_up(dart_cost(cover, dart), cover->budget);
        passes.links[dart / 2].piece = dart_piece(cover, dart);
    }
    change_degree(&passes, cover->start, 1);
    return passes;
}

void passes_clear(Passes *passes)
{
    const Cover *cover = passes->cover;
    while (passes->visited_count > 0) {
        int vertex = passes->visited[--passes->visited_count];
        passes->degree[vertex] = 0;
        for (int i = cover->first[vertex]; i < cover->first[vertex + 1]; i++) {
            LinkPasses *link = &passes->links[cover->exits[i].dart / 2];
            link->count[0] = link->count[1] = passes->pieces[link->piece].count = 0;
            host_work(passes->host, 6);
        }
    }
    passes->end = NO_VERTEX;
    passes->total = (Tally){0, 0};
    passes->pass_count = 0;
    change_degree(passes, cover->start, 1);
}

void passes_set_prizes(Passes *passes, const double *prizes, double unit)
{
    passes->total.prize = 0;
    for (int i = 0; i < passes->cover->piece_count; i++, host_work(passes->host, 2)) {
        passes->pieces[i].prize = prizes[i] / unit;
        passes->total.prize += passes->pieces[i].count > 0 ? passes->pieces[i].prize : 0;
    }
}

void passes_change(Passes *passes, Change change)
{
    LinkPasses *link = &passes->links[change.dart >> 1];
    passes->total = tally_add(passes->total, passes_predict(passes, change));
    link->count[change.dart & 1] += change.by;
    passes->pieces[link->piece].count += change.by;
    passes->pass_count += change.by;
    assert(link->count[change.dart & 1] >= 0 && link->cost[change.dart & 1] < INFINITY);
    change_degree(passes, dart_tail(passes->cover, change.dart), change.by);
    change_degree(passes, dart_head(passes->cover, change.dart), change.by);
    host_work(passes->host, 18);
}

void passes_set_end(Passes *passes, int vertex)
{
    change_degree(passes, vertex, 1);
    if (passes->end != NO_VERTEX)
        change_degree(passes, passes->end, -1);
    passes->end = vertex;
}

void passes_load(Passes *passes, const Solution *walk)
{
    const Cover *cover = passes->cover;
    passes_clear(passes);
    for (int i = 0; i < walk->count; i++)
        passes_change(passes, (Change){walk->nodes[i], 1});
    passes_set_end(passes,
                   walk->count > 0 ? dart_head(cover, walk->nodes[walk->count - 1]) : cover->start);
}

bool passes_are_balanced(const Passes *passes)
{
    const Cover *cover = passes->cover;
    for (int i = 0; i < passes->visited_count; i++) {
        int vertex = passes->visited[i];
        int surplus = (vertex == cover->start) - (vertex == passes->end);
        for (int j = cover->first[vertex]; j < cover->first[vertex + 1]; j++)
            surplus += passes_along(passes, cover->exits[j].dart ^ 1) -
                       passes_along(passes, cover->exits[j].dart);
        if (cover->is_symmetric ? surplus % 2 != 0 : surplus != 0)
            return false;
    }
    return true;
}

/*
 * Uses up a pass that leaves the vertex, and returns its dart or NO_DART. It turns back along the
 * dart by which it came only if it has to, as people would rather run on than turn round.
 */
static int take_exit(const Passes *passes, int *left, int *next, int vertex, int came_by)
{
    const Cover *cover = passes->cover;
    int taken = NO_DART;
    for (int i = next[vertex]; i < cover->first[vertex + 1]; i++, host_work(passes->host, 8)) {
        int dart = cover->exits[i].dart;
        if (left[dart] == 0 && (!cover->is_symmetric || left[dart ^ 1] == 0)) {
            next[vertex] += i == next[vertex];
            continue;
        }
        taken = dart;
        if ((dart ^ 1) != came_by)
            break;
    }
    if (taken != NO_DART)
        left[left[taken] > 0 ? taken : taken ^ 1]--;
    return taken;
}

/* Hierholzer's algorithm. The trail grows at the front of the array, and the result at its back. */
Solution passes_write(const Passes *passes)
{
    const Cover *cover = passes->cover;
    Host *host = passes->host;
    assert(passes_are_balanced(passes));
    Solution walk = {.nodes = HOST_NEW(host, int, passes->pass_count), .count = passes->pass_count};
    int *left = HOST_NEW(host, int, 2 * (size_t)cover->link_count);
    int *next = array_copy(host, cover->first, (size_t)cover->vertex_count, sizeof(int));
    for (int dart = 0; dart < 2 * cover->link_count; dart++, host_work(host, 1))
        left[dart] = passes_along(passes, dart);

    int unwritten = walk.count;
    for (int here = cover->start, height = 0;; host_work(host, 10)) {
        int dart = take_exit(passes, left, next, here, height ? walk.nodes[height - 1] : NO_DART);
        if (dart != NO_DART)
            here = dart_head(cover, walk.nodes[height++] = dart);
        else if (height > 0)
            here = dart_tail(cover, walk.nodes[--unwritten] = walk.nodes[--height]);
        else
            break;
    }
    assert(unwritten == 0);
    host_free(host, next);
    host_free(host, left);
    return walk;
}
