#include "search/cover/search.h"

#include "search/cover/anneal.h"
#include "search/cover/greedy.h"
#include "search/cover/postman.h"

/* The first temperatures: for a greedy walk, for one that follows a hint, and for a good one. */
#define GREEDY_HEAT 2
#define HINT_HEAT 0.8
#define MIN_REHEAT 0.3
#define MAX_REHEAT 1.2
#define SHORTENING_HEAT 0.1

/* Moves for each vertex. */
#define SHORT_SWEEPS 40
#define LONG_SWEEPS 200
#define TIDYING_SWEEPS 5
#define SHORTENING_SWEEPS 300

/* A postman's first walk is worth shortening if it costs at most this many times the budget. */
#define MAX_POSTMAN_EXCESS 1.3

/* The last pieces of a walk cost somewhat more than the mean. */
#define FIRST_RATE_PER_MEAN 0.85

struct CoverSearch {
    Incumbent *incumbent;
    const Cover *cover;
    const Itinerary *itinerary;
    Mover mover;
    int restarts;
    double rate_per_mean; /* the last prize costs more than the mean; this is their ratio */
};

CoverSearch *cover_search_new(Incumbent *incumbent, const Itinerary *itinerary, uint64_t seed)
{
    CoverSearch *search = HOST_NEW(incumbent->host, CoverSearch, 1);
    const Cover *cover = incumbent->problem->cover;
    *search = (CoverSearch){.incumbent = incumbent,
                            .cover = cover,
                            .itinerary = itinerary,
                            .mover = mover_new(incumbent->host, cover, seed),
                            .rate_per_mean = FIRST_RATE_PER_MEAN};
    return search;
}

static Passes *passes_of(CoverSearch *search)
{
    return &search->mover.trial.passes;
}

void cover_search_construct(CoverSearch *search, double deadline)
{
    host_begin_stage(search->incumbent->host, "greedy walk");
    if (!search->incumbent->found) {
        greedy_go_direct(passes_of(search));
        mover_offer(&search->mover, search->incumbent);
    }
    greedy_build(passes_of(search), search->itinerary, search->cover->start, deadline);
    mover_offer(&search->mover, search->incumbent);
}

static void anneal(CoverSearch *search, Cooling cooling)
{
    Incumbent *incumbent = search->incumbent;
    double cost = isinf(search->cover->budget) ? incumbent->length : search->cover->budget;
    double mean = incumbent->prize / incumbent->prizes.greatest / cost;
    if (!isnormal(mean))
        return;
    host_begin_stage(incumbent->host, "cover annealing");
    double before = incumbent->prize;
    double rate =
        anneal_for_prize(&search->mover, incumbent, search->rate_per_mean * mean, cooling);
    if (incumbent->prize > before)
        search->rate_per_mean =
            fmin(sqrt(search->rate_per_mean * rate / mean * before / incumbent->prize), 1);
}

bool cover_search_may_cover_all(const CoverSearch *search)
{
    Host *host = search->incumbent->host;
    double *costs = cover_least_costs(host, search->cover);
    double total = 0;
    for (int piece = 0; piece < search->cover->piece_count; piece++, host_work(host, 2))
        total += search->cover->prize[piece] > 0 ? costs[piece] : 0;
    host_free(host, costs);
    return total <= MAX_POSTMAN_EXCESS * search->cover->budget;
}

static double share_of_time(const CoverSearch *search, double share, double deadline)
{
    double now = host_now(search->incumbent->host);
    return now + share * (deadline - now);
}

void cover_search_cover_all(CoverSearch *search, double deadline)
{
    const Cover *cover = search->cover;
    const int *exits = search->itinerary->exit;
    int end = cover->start;
    host_begin_stage(search->incumbent->host, "postman's walk");
    while (exits[cover->components.of[end]] != NO_DART) {
        end = dart_head(cover, exits[cover->components.of[end]]);
        host_work(search->incumbent->host, 10);
    }
    postman_build(passes_of(search), cover->prize, exits,
                  cover->finish == NO_VERTEX ? end : cover->finish);
    if (mover_offer(&search->mover, search->incumbent) ||
        passes_of(search)->total.cost > MAX_POSTMAN_EXCESS * cover->budget)
        return;
    anneal_for_cost(&search->mover, cover->prize,
                    (Cooling){SHORTENING_HEAT, SHORT_SWEEPS, share_of_time(search, 0.4, deadline)});
    mover_offer(&search->mover, search->incumbent);
    if (passes_of(search)->total.cost > cover->budget)
        anneal(search, (Cooling){HINT_HEAT, SHORT_SWEEPS, deadline});
}

/* The head of a dart in reach, drawn in proportion to its prize. */
static int draw_rich_vertex(CoverSearch *search)
{
    const Cover *cover = search->cover;
    double total = 0;
    int vertex = cover->start;
    for (int dart = 0; dart < 2 * cover->link_count;
         dart++, host_work(search->incumbent->host, 8)) {
        double prize = cover->prize[dart_piece(cover, dart)] / search->incumbent->prizes.greatest;
        int head = dart_head(cover, dart);
        if (prize > 0 && dart_cost(cover, dart) < INFINITY &&
            cover->before[head] + cover->after[head] <= cover->budget &&
            random_unit(&search->mover.random) * (total += prize) < prize)
            vertex = head;
    }
    return vertex;
}

void cover_search_restart(CoverSearch *search, double deadline)
{
    int first = search->restarts++ == 0 ? search->cover->start : draw_rich_vertex(search);
    greedy_build(passes_of(search), search->itinerary, first, deadline);
    mover_offer(&search->mover, search->incumbent);
    anneal(search, (Cooling){GREEDY_HEAT, SHORT_SWEEPS, deadline});
}

void cover_search_follow(CoverSearch *search, const double *wanted, int end, double deadline)
{
    postman_follow(passes_of(search), wanted, end);
    anneal_for_cost(
        &search->mover, wanted,
        (Cooling){SHORTENING_HEAT, TIDYING_SWEEPS, share_of_time(search, 0.2, deadline)});
    double excess = fmax(1, passes_of(search)->total.cost / search->cover->budget);
    anneal(search, (Cooling){HINT_HEAT, SHORT_SWEEPS / excess, deadline});
}

void cover_search_improve(CoverSearch *search, double deadline)
{
    Incumbent *incumbent = search->incumbent;
    do {
        passes_load(passes_of(search), &incumbent->solution);
        double heat = MIN_REHEAT + (MAX_REHEAT - MIN_REHEAT) * random_unit(&search->mover.random);
        anneal(search, (Cooling){heat, LONG_SWEEPS, deadline});
        host_work(incumbent->host, 1000);
    } while (host_now(incumbent->host) < deadline);
}

void cover_search_shorten(CoverSearch *search, double deadline)
{
    passes_load(passes_of(search), &search->incumbent->solution);
    anneal_for_cost(&search->mover, search->cover->prize,
                    (Cooling){SHORTENING_HEAT, SHORTENING_SWEEPS, deadline});
    mover_offer(&search->mover, search->incumbent);
}
