#include "search/cover/greedy.h"

#include "graph/dijkstra.h"

/* The next piece is the one with the most prize for its cost, among so many of the nearest. */
#define CANDIDATES 6

/* A piece beyond which less than this share of the prize can be reached is a last resort. */
#define TRAP_SHARE 0.5

typedef struct {
    Passes *passes;
    const Itinerary *itinerary;
    Dijkstra search;
    int here;
    bool has_prize;
} Greedy;

static void add_pass(Greedy *greedy, int dart)
{
    const Cover *cover = greedy->passes->cover;
    passes_change(greedy->passes, (Change){dart, 1});
    greedy->has_prize |= cover->prize[dart_piece(cover, dart)] > 0;
}

/* Follows the last search. */
static void go_to(Greedy *greedy, int goal)
{
    const Cover *cover = greedy->passes->cover;
    const int *via = greedy->search.via;
    for (int vertex = goal; vertex != greedy->here; vertex = dart_tail(cover, via[vertex]))
        add_pass(greedy, via[vertex]);
    greedy->here = goal;
}

static void take_shortest_way(Greedy *greedy, int goal)
{
    dijkstra_between(&greedy->search, &greedy->passes->cover->digraph, greedy->here, goal);
    go_to(greedy, goal);
}

/* Returns NO_DART if no piece with a prize is left within the budget. */
static int choose_next_dart(Greedy *greedy)
{
    const Passes *passes = greedy->passes;
    const Cover *cover = passes->cover;
    Dijkstra *search = &greedy->search;
    double trap_prize = TRAP_SHARE * itinerary_prize_from(greedy->itinerary, cover, greedy->here);
    int best = NO_DART;
    double best_price = INFINITY;
    int seen = 0;
    dijkstra_begin(search, greedy->here);
    for (int vertex = 0; seen < CANDIDATES && (vertex = dijkstra_take(search)) != NO_VERTEX;)
        for (int i = cover->first[vertex]; i < cover->first[vertex + 1]; i++) {
            Exit exit = cover->exits[i];
            int piece = dart_piece(cover, exit.dart);
            double cost =
                search->cost[vertex] + passes_predict(passes, (Change){exit.dart, 1}).cost;
            host_work(passes->host, 22);
            if (isinf(cost) || passes->total.cost + cost + cover->after[exit.head] > cover->budget)
                continue;
            dijkstra_offer(search, exit.head, cost, exit.dart);
            if (passes->pieces[piece].count > 0 || cover->prize[piece] == 0)
                continue;
            bool is_trap = itinerary_prize_from(greedy->itinerary, cover, exit.head) < trap_prize;
            double price = is_trap ? INFINITY : cost / cover->prize[piece];
            seen += !is_trap;
            if (best == NO_DART || price < best_price) {
                best = exit.dart;
                best_price = price;
            }
        }
    return best;
}

void greedy_build(Passes *passes, const Itinerary *itinerary, double deadline)
{
    const Cover *cover = passes->cover;
    Host *host = passes->host;
    Greedy greedy = {passes, itinerary, dijkstra_new(host, cover->vertex_count), cover->start, 0};
    passes_clear(passes);
    for (int dart = 0; (!greedy.has_prize || host_now(host) < deadline) &&
                       (dart = choose_next_dart(&greedy)) != NO_DART;) {
        go_to(&greedy, dart_tail(cover, dart));
        add_pass(&greedy, dart);
        greedy.here = dart_head(cover, dart);
    }
    if (cover->finish != NO_VERTEX)
        take_shortest_way(&greedy, cover->finish);
    passes_set_end(passes, greedy.here);
    dijkstra_free(&greedy.search);
}

void greedy_go_direct(Passes *passes)
{
    const Cover *cover = passes->cover;
    Greedy greedy = {passes, .search = dijkstra_new(passes->host, cover->vertex_count),
                     cover->start};
    passes_clear(passes);
    take_shortest_way(&greedy, cover->finish);
    passes_set_end(passes, cover->finish);
    dijkstra_free(&greedy.search);
}
