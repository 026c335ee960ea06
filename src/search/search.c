/* Sets a problem up for searching, and divides the time into rounds. */
#include "search/search.h"

#include "search/complete.h"
#include "search/round.h"

/* Up to this size the whole problem's graph is kept between rounds. */
#define MOST_KEPT_NODES 20000

/* For each node: kept back from a time limit, for completing the route. */
#define COMPLETING_SECONDS 1e-6

/* A round is followed by another only if that can be this many times as long. */
#define ROUND_GROWTH 10

/* Less than this share of the time is not worth a new round. */
#define LEAST_ROUND_SHARE 0.02

static double *scaled(Host *host, const double *values, int count, double factor)
{
    double *result = values ? HOST_NEW(host, double, count) : NULL;
    for (int i = 0; values && i < count; i++) {
        result[i] = values[i] * factor;
        host_work(host, 1);
    }
    return result;
}

Search *search_new(Standing *standing, uint64_t seed)
{
    Host *host = standing->host;
    const Problem *given = standing->problem;
    Search *search = HOST_NEW(host, Search, 1);
    *search = (Search){.host = host, .standing = standing, .problem = *given, .random = {seed}};

    double richest = 0x1p-1000;
    for (int node = 0; node < given->node_count; node++)
        richest = given->prize[node] > richest ? given->prize[node] : richest;
    double prize_scale = ldexp(1, -ilogb(richest) - 1);
    Problem *problem = &search->problem;
    problem->prize = scaled(host, given->prize, given->node_count, prize_scale);
    problem->service = scaled(host, given->service, given->node_count, given->speed);
    problem->quota *= prize_scale;
    problem->budget *= given->speed;
    problem->speed = 1;

    search->ruler = ruler_new(host, problem);
    search->record.standing = standing;
    search->record.prize_scale = prize_scale;
    search->record.tolerance = search->ruler.error;
    if (problem->node_count <= MOST_KEPT_NODES)
        search->graph = graph_new(&search->ruler, problem, NULL);
    return search;
}

double search_default_effort(const Problem *problem)
{
    static const struct {
        double sites, seconds;
    } curve[] = {{0, 0.004}, {50, 0.0055}, {100, 0.035}, {1000, 0.3},          {3000, 0.55},
                 {1e4, 1.7}, {1e5, 5},     {1e6, 28},    {MAX_POINTS + 1, 140}};
    double sites = problem_site_count(problem);
    size_t i = 1;
    while (curve[i].sites < sites && i + 1 < sizeof curve / sizeof *curve)
        i++;
    double share = (sites - curve[i - 1].sites) / (curve[i].sites - curve[i - 1].sites);
    return curve[i - 1].seconds + share * (curve[i].seconds - curve[i - 1].seconds);
}

static double closing_seconds(const Search *search)
{
    /* Completing measures each leg about three times, and any node may be a stop. */
    int nodes = search->problem.node_count;
    return COMPLETING_SECONDS * nodes + 2 * standing_closing_seconds(search->standing, nodes);
}

void search_run(Search *search, double deadline)
{
    Host *host = search->host;
    if (problem_site_count(&search->problem) == 0)
        return;
    double began = host_now(host);
    if (host->timed)
        deadline -= fmin(closing_seconds(search), (deadline - began) / 3);

    /* One long round is worth most, but short ones first show whether the bound is within reach. */
    double seconds = search_default_effort(&search->problem);
    do {
        double now = host_now(host);
        round_run(search, deadline - now < ROUND_GROWTH * seconds ? deadline : now + seconds);
        seconds *= ROUND_GROWTH;
    } while (deadline - host_now(host) > LEAST_ROUND_SHARE * (deadline - began) &&
             !record_is_unbeatable(&search->record));
}

void search_from(Search *search, const Route *hint, double deadline)
{
    if (!search->graph || search->rounds == 0) {
        complete_route(search->standing, hint, deadline);
        return;
    }
    HostMark mark = host_mark(search->host);
    Objective objective = search->objective;
    Walker *walker = walker_new(search->graph, &objective, &search->random);
    tour_load(&walker->tour, hint);
    walker_take_in_pinned(walker);
    walker_wake_all(walker);
    walker_descend(walker, deadline);
    record_consider(&search->record, &objective, &walker->tour, &walker->fitted);
    round_polish(search, walker, deadline);
    host_release(search->host, mark);
}
