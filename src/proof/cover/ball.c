/*
 * The relaxation mixes a short walk with one that is too long, and so gets part of a distant
 * district's prize for part of the way there. A good ball holds much of that doubtful prize, which
 * a walk loses if it stays out. It also lies far from what is surely visited, so that a walk which
 * enters it has to pay for the whole way.
 */
#include "proof/cover/ball.h"

#include "base/array.h"
#include "graph/dijkstra.h"

/* Each costs a search, which is about a fifth of a round of growth. */
#define CENTRES 8

/* A street is surely visited if both kinds of walk mostly cover it. */
#define SURE_VISITS 0.5F

typedef struct {
    Host *host;
    const Area *area;
    Digraph digraph; /* with every street open both ways */
    Dijkstra search;
    double *doubts; /* the doubtful prize at each junction */
    bool *is_sure;
    int *around, around_count; /* the junctions near the last centre, nearest first */
} Chooser;

/* Returns all the doubtful prize. */
static double weigh_doubts(Chooser *chooser)
{
    const Area *area = chooser->area;
    double total = 0;
    for (int end = 0; end < 2 * area->street_count; end++, host_work(chooser->host, 6)) {
        const AreaStreet *street = &area->streets[end / 2];
        int junction = area->pairs[end / 2].ends[end % 2];
        float least = fminf(street->visits[SHORT_WALKS], street->visits[LONG_WALKS]);
        float most = fmaxf(street->visits[SHORT_WALKS], street->visits[LONG_WALKS]);
        double doubt = least > SURE_VISITS ? 0 : fmaxf(0, fminf(most, 1)) * street->prize;
        chooser->is_sure[junction] |= least > SURE_VISITS;
        chooser->doubts[junction] += doubt;
        total += doubt;
    }
    for (int pin = 0; pin < FIRST_BALL_PIN + area->ball_count; pin++)
        if (area->pins[pin].junction != NO_VERTEX)
            chooser->is_sure[area->pins[pin].junction] = true;
    return total;
}

/* Returns the score of the best ball round the centre. Its junctions are the first in `around`. */
static double size_ball(Chooser *chooser, int centre, int *size)
{
    Dijkstra *search = &chooser->search;
    int count = 0;
    int junction = NO_VERTEX;
    dijkstra_begin(search, centre);
    while ((junction = dijkstra_settle(search, &chooser->digraph)) != NO_VERTEX &&
           !chooser->is_sure[junction])
        chooser->around[count++] = junction;
    if (junction == NO_VERTEX)
        return 0;

    double prize = 0;
    double best = 0;
    for (int i = 0; i < count; i++, host_work(chooser->host, 4)) {
        prize += chooser->doubts[chooser->around[i]] * chooser->area->prize_weight;
        double score = prize * (1 + search->cost[junction] - search->cost[chooser->around[i]]);
        if (score > best) {
            best = score;
            *size = i + 1;
        }
    }
    return best;
}

static Digraph two_way_digraph(Host *host, const Area *area)
{
    ArcPair *pairs = array_copy(host, area->pairs, (size_t)area->street_count, sizeof(ArcPair));
    for (int i = 0; i < area->street_count; i++, host_work(host, 3))
        pairs[i].cost[0] = pairs[i].cost[1] = fmin(pairs[i].cost[0], pairs[i].cost[1]);
    return digraph_new(host, area->junction_count, pairs, area->street_count, OUTWARD);
}

bool area_choose_ball(Host *host, const Area *area, AreaBall *ball)
{
    int junctions = area->junction_count;
    HostMark mark = host_mark(host);
    Chooser chooser = {.host = host,
                       .area = area,
                       .digraph = two_way_digraph(host, area),
                       .search = dijkstra_new(host, junctions),
                       .doubts = HOST_NEW(host, double, junctions),
                       .is_sure = HOST_NEW(host, bool, junctions),
                       .around = HOST_NEW(host, int, junctions)};
    double stride = weigh_doubts(&chooser) / CENTRES;

    /* Centres lie at even steps through the doubtful prize, which spreads them on the map too. */
    double best = 0;
    double passed = stride / 2;
    int size = 0;
    for (int i = 0; i < junctions && stride > 0; i++, host_work(host, 2)) {
        passed += chooser.doubts[i];
        if (passed < stride)
            continue;
        passed = fmod(passed, stride);
        double score = size_ball(&chooser, i, &size);
        if (score > best) {
            best = score;
            ball->centre = i;
        }
    }
    if (best > 0)
        size_ball(&chooser, ball->centre, &size);
    for (int i = 0; best > 0 && i < size; i++)
        ball->holds[chooser.around[i]] = true;
    host_release(host, mark);
    return best > 0;
}
