/*
 * A Lagrangian relaxation of the sweep, run from the finishes back. Call a site of a path a base if
 * the path visits none of lower rank after it. Bases rise in rank, and between two of them a path
 * visits only detours of the second. Order each base's detours by the excess of coming back from
 * them. The relaxed path goes only to the last of its detours in that order, is paid for all up to
 * that one, and may be paid again for a site that it has had. So it needs no memory of its past.
 *
 * With a small detour, going back seldom pays, and the relaxation is nearly exact.
 */
#include "ptas/outlook.h"

#include <limits.h>

#include "core/sort.h"

#define MOST_DETOURS 4000000

/* The search for the best price goes by factors, which shrink from the first to the last. */
#define FIRST_FACTOR 1.8
#define LAST_FACTOR 1.1
#define MOST_PRICES 24

typedef struct {
    Outlook outlook;
    const Line *line;
    double limit, deadline;
    double *arrival; /* the least toll from each site, as a base or a detour, that is known yet */
    double *beyond;  /* the least of x + arrival from each rank on */
} Relaxation;

static bool is_late(const Relaxation *relaxation)
{
    return host_now(relaxation->line->host) >= relaxation->deadline;
}

static double worth(const Outlook *outlook, const Line *line, int site)
{
    return outlook->price * line_prize(line, site) -
           problem_service(line->problem, line->node[site]);
}

double outlook_arrival(const Outlook *outlook, const Line *line, int piece, int site)
{
    return outlook->toll[line_slot(line, piece, site)] - worth(outlook, line, site);
}

static bool list_detours(Relaxation *relaxation)
{
    const Line *line = relaxation->line;
    Outlook *outlook = &relaxation->outlook;
    Detour *found = HOST_NEW(line->host, Detour, line->count);
    Keyed *order = HOST_NEW(line->host, Keyed, line->count);
    size_t total = 0;
    size_t capacity = (size_t)line->count;
    outlook->detours = HOST_NEW(line->host, Detour, capacity);
    for (size_t slot = 0; slot < line_slot(line, line->piece_count, 0); slot++) {
        int piece = (int)(slot / (size_t)(line->count + 1));
        int base = (int)(slot % (size_t)(line->count + 1));
        outlook->first[slot] = total;
        int count = base < line->count
                        ? line_detours(line, piece, base, relaxation->limit, INT_MAX, found)
                        : 0;
        if (total > MOST_DETOURS || is_late(relaxation))
            return false;
        if (count <= 0)
            continue;
        if (total + (size_t)count > capacity) {
            capacity = 2 * (total + (size_t)count);
            outlook->detours = host_resize(line->host, outlook->detours, capacity, sizeof(Detour));
        }
        for (int i = 0; i < count; i++)
            order[i] = (Keyed){found[i].back + line->x[found[i].site], i};
        sort_keyed(line->host, order, (size_t)count);
        for (int i = 0; i < count; i++)
            outlook->detours[total++] = found[order[i].item];
    }
    return true;
}

/* The least toll from a point whose next base has at least this rank. */
static double leave(const Relaxation *relaxation, int piece, int point, int rank)
{
    const Line *line = relaxation->line;
    double least = line_home(line, piece, point);
    int site = rank;
    for (; relaxation->beyond[site] - line->x[point] < least; site++) {
        if (line->x[site] - line->x[point] + relaxation->arrival[site] >= least)
            continue;
        double toll = line_floor(line, point, site) + relaxation->arrival[site];
        least = toll < least ? toll : least;
    }
    host_work(line->host, 10 + (uint64_t)(site - rank) * (2 + (uint64_t)line->problem->dimensions));
    return least;
}

/* Takes in the ways to arrive at a base: directly, or by way of one of its detours. */
static void arrive(Relaxation *relaxation, int piece, int base)
{
    const Line *line = relaxation->line;
    const Outlook *outlook = &relaxation->outlook;
    size_t slot = line_slot(line, piece, base);
    size_t first = outlook->first[slot];
    size_t end = outlook->first[slot + 1];
    double toll = relaxation->arrival[base] = outlook_arrival(outlook, line, piece, base);
    int farthest = base;
    for (size_t i = first; i < end; i++) {
        Detour *detour = &outlook->detours[i];
        toll -= fmax(0, worth(outlook, line, detour->site));
        detour->toll = detour->back + toll;
        if (detour->toll < relaxation->arrival[detour->site]) {
            relaxation->arrival[detour->site] = detour->toll;
            farthest = detour->site > farthest ? detour->site : farthest;
        }
    }
    for (int site = farthest; site >= base; site--)
        relaxation->beyond[site] =
            fmin(relaxation->beyond[site + 1], line->x[site] + relaxation->arrival[site]);

    /* A real path at a detour has been paid for it, and may yet go on to a later one. */
    double least = INFINITY;
    for (size_t i = end; i > first; i--) {
        Detour *detour = &outlook->detours[i - 1];
        least = fmin(least, line->x[detour->site] + detour->toll);
        detour->toll = least - line->x[detour->site] + fmax(0, worth(outlook, line, detour->site));
    }
    host_work(line->host, 20 + 12 * (uint64_t)(end - first) + 3 * (uint64_t)(farthest - base));
}

/* Fills in the outlook for a price. Returns its bound, with the sign for which less is tighter. */
static double try_price(Relaxation *relaxation, double price)
{
    const Line *line = relaxation->line;
    const Problem *problem = line->problem;
    Outlook *outlook = &relaxation->outlook;
    outlook->price = price;
    outlook->rounding =
        line_rounding(line, relaxation->limit + price * (line->end_prize + line->prize_from[0]));
    if (!isnormal(price) || !isfinite(outlook->rounding))
        return INFINITY;

    double toll = problem_service(problem, START) - price * line->end_prize - outlook->rounding;
    for (int piece = 0; piece < line->piece_count; piece++) {
        size_t slot = line_slot(line, piece, line->count);
        size_t start_slot = slot;
        outlook->toll_from[slot] = relaxation->beyond[line->count] = INFINITY;
        for (int base = line->count - 1; base >= 0; base--) {
            if (is_late(relaxation))
                return INFINITY;
            outlook->toll[--slot] = leave(relaxation, piece, base, base + 1);
            arrive(relaxation, piece, base);
            outlook->toll_from[slot] = relaxation->beyond[base];
        }
        toll += outlook->toll[start_slot] = leave(relaxation, piece, line->count + piece, 0);
    }
    return problem->goal == GOAL_PRIZE ? (relaxation->limit - toll) / price
                                       : -(toll + price * problem->quota);
}

/* The bound has one valley as a function of the price. */
static double best_price(Relaxation *relaxation)
{
    const Line *line = relaxation->line;
    double price =
        2 * (relaxation->limit - line->straight) * sqrt(line->count) / line->prize_from[0];
    double best = try_price(relaxation, price);
    double factor = FIRST_FACTOR;
    bool other_side_is_worse = false;
    for (int tries = 0; tries < MOST_PRICES && fmax(factor, 1 / factor) > LAST_FACTOR; tries++) {
        double bound = try_price(relaxation, price * factor);
        if (bound < best) {
            best = bound;
            price *= factor;
        }
        bool moved = bound == best;
        if (!moved)
            factor = other_side_is_worse ? sqrt(factor) : 1 / factor;
        other_side_is_worse = moved || !other_side_is_worse;
    }
    return price;
}

Outlook outlook_new(const Line *line, double limit, double deadline)
{
    if (line->count == 0 || !(limit <= OUTLOOK_WINDING * line->advance))
        return (Outlook){0};
    Host *host = line->host;
    size_t slots = line_slot(line, line->piece_count, 0);
    Relaxation relaxation = {.outlook = {.toll = HOST_NEW(host, double, slots),
                                         .toll_from = HOST_NEW(host, double, slots),
                                         .first = HOST_NEW(host, size_t, slots)},
                             .line = line,
                             .limit = limit,
                             .deadline = deadline,
                             .arrival = HOST_NEW(host, double, line->count),
                             .beyond = HOST_NEW(host, double, line->count + 1)};
    if (!list_detours(&relaxation))
        return (Outlook){0};
    double bound = try_price(&relaxation, best_price(&relaxation));
    relaxation.outlook.bound = line->problem->goal == GOAL_PRIZE ? bound : -bound;
    return isfinite(bound) ? relaxation.outlook : (Outlook){0};
}
