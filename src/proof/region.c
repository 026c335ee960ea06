#include "proof/region.h"

#include "proof/detour.h"
#include "proof/frontier.h"
#include "proof/profit.h"

#define RESIDENT_TICKS 10

/* Far more than the error of a chord, as a share of it. */
#define CHORD_ERROR 1e-9

/* Distance rules sites out where there is one path, and a chord to bound its legs with. */
static bool has_reach(const Problem *problem)
{
    return problem->path_count == 1 && problem->space != SPACE_MATRIX;
}

Region *region_new(const Standing *standing)
{
    Host *host = standing->host;
    const Problem *problem = standing->problem;
    Region *region = HOST_NEW(host, Region, 1);
    *region = (Region){.residents = HOST_NEW(host, Resident, problem->node_count),
                       .bound = signed_value(problem, standing->bound)};
    HostMark mark = host_mark(host);
    Reach reach = has_reach(problem) ? detour_reach(host, problem, 0) : (Reach){0};
    const double *costs = problem->path_count > 1 ? detour_costs(host, problem) : NULL;
    double limit = detour_limit(standing);
    for (int node = 0; node < problem->node_count; node++) {
        Resident resident = {.node = node};
        if (reach.before) {
            resident.before = reach.before[node];
            resident.after = reach.after[node];
        }
        double cost = costs ? costs[node] : resident.before + resident.after;
        if (is_forced(problem, node) || cost <= limit)
            region->residents[region->count++] = resident;
        host_work(host, RESIDENT_TICKS);
    }
    host_release(host, mark);
    return region;
}

void region_free(Host *host, Region *region)
{
    host_free(host, region->links);
    host_free(host, region->residents);
    host_free(host, region);
}

Problem region_problem(const Standing *standing, const Region *region)
{
    if (region->count == standing->problem->node_count)
        return *standing->problem;
    int *nodes = HOST_NEW(standing->host, int, region->count);
    for (int i = 0; i < region->count; i++)
        nodes[i] = region->residents[i].node;
    Problem problem = problem_subset(standing->host, standing->problem, nodes, region->count);
    host_free(standing->host, nodes);
    return problem;
}

void region_hint(const Standing *standing, const Region *region, Route *hint)
{
    int terminals = problem_first_site(standing->problem);
    int *ranked = HOST_NEW(standing->host, int, region->count);
    for (int i = terminals; i < region->count; i++) {
        const Resident *site = &region->residents[i];
        if (site->anchor || site->visits[0] + site->visits[1] > 1)
            ranked[site->rank] = site->node;
        host_work(standing->host, RESIDENT_TICKS);
    }
    hint->count = 0;
    hint->nodes[hint->count++] = START;
    for (int i = 1; i < region->count; i++) {
        int node = ranked[(region->residents[START].rank + i) % region->count];
        if (node != START)
            hint->nodes[hint->count++] = node;
        host_work(standing->host, 3);
    }
    for (int terminal = FINISH; terminal < terminals; terminal++)
        hint->nodes[hint->count++] = terminal;
    host_free(standing->host, ranked);
}

static void keep_links(Host *host, Region *part, const Region *region, const int *renumbered)
{
    part->links = host_alloc(host, (size_t)region->link_count, sizeof *part->links);
    part->link_count = 0;
    for (int link = 0; link < region->link_count; link++) {
        int *ends = part->links[part->link_count];
        ends[0] = renumbered[region->links[link][0]];
        ends[1] = renumbered[region->links[link][1]];
        part->link_count += ends[0] >= 0 && ends[1] >= 0;
        host_work(host, RESIDENT_TICKS);
    }
}

/* Leaves out the dropped sites, and makes a new group of a ball that is entered. */
static Region *narrow(const Standing *standing, const Region *region, const bool *dropped,
                      const Ball *entered)
{
    Host *host = standing->host;
    int *renumbered = HOST_NEW(host, int, region->count);
    uint32_t group = entered ? region->groups + 1 : 0;
    Region *part = HOST_NEW(host, Region, 1);
    *part = (Region){.groups = region->groups | group,
                     .depth = region->depth + 1,
                     .price = region->price,
                     .bound = region->bound};
    for (int i = 0; i < region->count; i++)
        renumbered[i] = dropped[i] ? -1 : part->count++;

    part->residents = HOST_NEW(host, Resident, part->count);
    uint32_t peopled = 0;
    bool possible = true;
    for (int i = 0; i < region->count; i++) {
        host_work(host, RESIDENT_TICKS);
        if (dropped[i]) {
            possible = possible && !problem_requires(standing->problem, region->residents[i].node);
            continue;
        }
        Resident *resident = &part->residents[renumbered[i]];
        *resident = region->residents[i];
        resident->groups |= entered && entered->holds[i] ? group : 0;
        resident->anchor |= entered && entered->centre == i;
        peopled |= resident->groups;
    }
    keep_links(host, part, region, renumbered);
    host_free(host, renumbered);

    /* The standing began with the one route that visits no site. */
    if (possible && peopled == part->groups && part->count > problem_first_site(standing->problem))
        return part;
    region_free(host, part);
    return NULL;
}

Region *region_skipping(const Standing *standing, const Region *region, const Ball *ball)
{
    return narrow(standing, region, ball->holds, NULL);
}

/* Marks the sites that lie too far from the ball to share a route with it. */
static void mark_distant(const Standing *standing, const Region *region, const Ball *ball,
                         bool *distant)
{
    const Problem *problem = standing->problem;
    double before = INFINITY;
    double after = INFINITY;
    for (int i = 0; i < region->count; i++) {
        if (ball->holds[i]) {
            before = fmin(before, region->residents[i].before);
            after = fmin(after, region->residents[i].after);
        }
        host_work(standing->host, 2);
    }

    /* Rounding saves under half a unit a leg. */
    double play = problem->round_legs ? 0.5 * (region->count + 1) : 0;
    double limit = detour_limit(standing);
    int centre = region->residents[ball->centre].node;
    for (int i = problem_first_site(problem); i < region->count; i++) {
        const Resident *site = &region->residents[i];
        double chord = problem_chord(problem, centre, site->node) * (1 - CHORD_ERROR);
        double between = problem_leg_floor(problem, fmax(0, chord - ball->radius - play));
        distant[i] =
            !ball->holds[i] && between + fmin(before + site->after, site->before + after) > limit;
        host_work(standing->host, RESIDENT_TICKS + (uint64_t)problem->dimensions);
    }
}

Region *region_entering(const Standing *standing, const Region *region, const Ball *ball)
{
    bool *distant = HOST_NEW(standing->host, bool, region->count);
    if (has_reach(standing->problem))
        mark_distant(standing, region, ball, distant);
    Region *part = narrow(standing, region, distant, ball);
    host_free(standing->host, distant);
    return part;
}
