#include "model/cover_itinerary.h"

typedef struct {
    Host *host;
    const Cover *cover;
    Itinerary itinerary;
    int *home; /* of each piece: the last component that was seen to have it inside, plus 1 */
} Finder;

static bool is_richer(PrizeSum a, PrizeSum b)
{
    return (a.sum - b.sum) + (a.lost - b.lost) > 0;
}

static void add_inner_prizes(Finder *finder, int vertex, PrizeSum *inside)
{
    const Cover *cover = finder->cover;
    const int *component = cover->components.of;
    for (int i = cover->first[vertex]; i < cover->first[vertex + 1]; i++) {
        Exit exit = cover->exits[i];
        int piece = dart_piece(cover, exit.dart);
        if (component[exit.head] == component[vertex] &&
            finder->home[piece] != component[vertex] + 1) {
            finder->home[piece] = component[vertex] + 1;
            prize_sum_add(inside, cover->prize[piece]);
        }
        host_work(finder->host, 10);
    }
}

static void choose_exit(Finder *finder, int vertex)
{
    const Cover *cover = finder->cover;
    Itinerary *itinerary = &finder->itinerary;
    int own = cover->components.of[vertex];
    for (int i = cover->first[vertex]; i < cover->first[vertex + 1]; i++) {
        int dart = cover->exits[i].dart;
        int next = cover->components.of[cover->exits[i].head];
        host_work(finder->host, 6);
        if (next == own || isinf(dart_cost(cover, dart)))
            continue;

        /* With rules on turns, the piece may also lie inside either component and count there. */
        PrizeSum prize = itinerary->onward[next];
        int piece = dart_piece(cover, dart);
        if (finder->home[piece] != own + 1 && finder->home[piece] != next + 1)
            prize_sum_add(&prize, cover->prize[piece]);
        bool must_leave = cover->finish != NO_VERTEX && itinerary->exit[own] == NO_DART;
        if (must_leave || is_richer(prize, itinerary->onward[own])) {
            itinerary->onward[own] = prize;
            itinerary->exit[own] = dart;
        }
    }
}

Itinerary itinerary_find(Host *host, const Cover *cover)
{
    const Components *components = &cover->components;
    Finder finder = {.host = host, .cover = cover};
    finder.itinerary.onward = HOST_NEW(host, PrizeSum, components->count);
    finder.itinerary.exit = HOST_NEW(host, int, components->count);
    finder.home = HOST_NEW(host, int, cover->piece_count + 1);
    for (int component = 0, end = 0; component < components->count; component++) {
        int begin = end;
        PrizeSum inside = {0};
        for (; end < cover->vertex_count && components->of[components->members[end]] == component;
             end++)
            add_inner_prizes(&finder, components->members[end], &inside);
        finder.itinerary.exit[component] = NO_DART;
        for (int i = begin; i < end; i++)
            choose_exit(&finder, components->members[i]);
        prize_sum_add(&finder.itinerary.onward[component], inside.sum);
        finder.itinerary.onward[component].lost += inside.lost;
        host_work(host, 10);
    }
    host_free(host, finder.home);
    return finder.itinerary;
}
