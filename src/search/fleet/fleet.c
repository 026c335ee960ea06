#include "search/fleet/fleet.h"

#include "base/array.h"

/* So many sites are enough to guess a visit's time, and to tell wide windows from narrow ones. */
#define SAMPLED_SITES 100

/* A site's shortest leg is sought among so many of its related sites. */
#define NEAREST_AMONG 4

/* The distance from a depot only sets an order of insertion, so a few depots stand for all. */
#define SAMPLED_DEPOTS 16

static void guess_means(Fleet *fleet)
{
    double legs = 0;
    double services = 0;
    int count = 0;
    int stride = 1 + fleet->count / SAMPLED_SITES;
    for (int site = fleet->first_site; site < fleet->count; site += stride, count++) {
        double distance =
            fleet_distance(fleet, site, fleet_related(fleet, site)[fleet->related.width / 4]);
        legs += distance < ABSENT ? distance : 0;
        services += fleet->sites[site].service;
    }
    double time = services + legs / fleet->problem->vehicles->speed;
    fleet->mean_time = time > 0 ? time / count : 1;
    fleet->mean_leg = legs > 0 ? legs / count : 1;
}

static Site describe_site(const Problem *problem, int node)
{
    Site site = {.service = problem_service(problem, node),
                 .hull = {-INFINITY, INFINITY},
                 .item = node,
                 .sibling = node};
    if (node < problem_first_site(problem))
        return site;
    if (problem->window_span) {
        Span span = problem->window_span[node];
        const Window *windows = problem->windows + span.first;
        site.hull = span.count > 0 ? (Window){windows->open, windows[span.count - 1].close}
                                   : (Window){INFINITY, -INFINITY};
        site.has_gaps = span.count > 1;
    }
    return site;
}

static void describe_sites(Fleet *fleet)
{
    const Problem *problem = fleet->problem;
    Site *sites = fleet->sites = HOST_NEW(fleet->host, Site, fleet->count);
    int *first_of_group = HOST_NEW(fleet->host, int, problem->group_count);
    for (int node = 0; node < fleet->count; node++) {
        sites[node] = describe_site(problem, node);
        int group = node < fleet->first_site ? NO_GROUP : problem_group(problem, node);
        if (group != NO_GROUP)
            sites[node].item = first_of_group[group] =
                first_of_group[group] ? first_of_group[group] : node;
        Site *item = &sites[sites[node].item];
        sites[node].sibling = item->sibling;
        item->sibling = node;
        if (node >= fleet->first_site && problem_requires(problem, node) && !item->required) {
            item->required = true;
            fleet->required_count++;
        }
        if (node >= fleet->first_site) {
            fleet->least_service = fmin(fleet->least_service, sites[node].service);
            fleet->item_count += sites[node].item == node;
        }
        if (isfinite(sites[node].hull.open))
            fleet->horizon = fmax(fleet->horizon, fabs(sites[node].hull.open));
        fleet->has_gaps |= sites[node].has_gaps;
        fleet->timed |= isfinite(sites[node].hull.open) || isfinite(sites[node].hull.close) ||
                        sites[node].has_gaps;
        host_work(fleet->host, 20);
    }
    for (int node = 0; node < fleet->count; node++) {
        sites[node].required = sites[sites[node].item].required;
        host_work(fleet->host, 3);
    }
    host_free(fleet->host, first_of_group);
}

static double open_share(const Fleet *fleet, int site, Window shift)
{
    const Problem *problem = fleet->problem;
    Span span = problem->window_span[site];
    Window hull = fleet->sites[site].hull;
    if (!(shift.close < INFINITY && shift.close > shift.open))
        return span.count == 1 && hull.open <= shift.open && hull.close >= shift.close;
    double open = 0;
    for (const Window *own = problem->windows + span.first; span.count-- > 0; own++)
        open += fmax(0, fmin(own->close, shift.close) - fmax(own->open, shift.open));
    host_work(fleet->host, 5 * (uint64_t)problem->window_span[site].count);
    return open / (shift.close - shift.open);
}

static double measure_looseness(const Fleet *fleet)
{
    const Problem *problem = fleet->problem;
    if (!problem->window_span)
        return 1;
    double sum = 0;
    for (int i = 0; i < SAMPLED_SITES; i++) {
        int site =
            fleet->first_site + (int)((int64_t)problem_site_count(problem) * i / SAMPLED_SITES);
        sum += open_share(fleet, site, problem->vehicles[i % problem->vehicle_count].shift);
    }
    return sum / SAMPLED_SITES;
}

static void describe_loads(Fleet *fleet)
{
    const Problem *problem = fleet->problem;
    double sites = problem_site_count(problem);
    for (int kind = 0; problem->demand && kind < problem->load_count; kind++) {
        double demand = 0;
        double capacity = 0;
        for (int site = fleet->first_site; site < fleet->count; site++) {
            double own = problem_demand(problem, site, kind);
            fleet->has_whole_loads &= own == floor(own) && own * sites < 0x1p52;
            demand += own / sites;
        }
        for (int vehicle = 0; vehicle < problem->vehicle_count; vehicle++)
            capacity += problem->vehicles[vehicle].capacity[kind];
        host_work(fleet->host, 2 * (uint64_t)fleet->count);
        fleet->load_scale[kind] = isnormal(demand) ? 1 / demand : 1;
        if (demand * fleet->item_count > fleet->load_share * capacity) {
            fleet->load_share = capacity > 0 ? demand * fleet->item_count / capacity : INFINITY;
            fleet->tightest_load = kind;
        }
    }
    for (int site = fleet->first_site; site < fleet->count; site++)
        fleet->sites[site].demand = problem_demand(problem, site, fleet->tightest_load);
}

static void describe_vehicles(Fleet *fleet)
{
    const Problem *problem = fleet->problem;
    int *type_of = fleet->type_of = problem_vehicle_classes(fleet->host, problem);
    fleet->types = HOST_NEW(fleet->host, VehicleType, problem->vehicle_count);
    for (int vehicle = 0; vehicle < problem->vehicle_count; vehicle++) {
        int first = type_of[vehicle];
        type_of[vehicle] = first == vehicle ? fleet->type_count++ : type_of[first];
        VehicleType *type = &fleet->types[type_of[vehicle]];
        type->first = first;
        type->vehicles[vehicle / 64] |= (uint64_t)1 << vehicle % 64;
        fleet->timed |= vehicle_has_break(&problem->vehicles[vehicle]);
    }
}

static void measure_from_depots(Fleet *fleet)
{
    int stride = 1 + fleet->type_count / SAMPLED_DEPOTS;
    for (int site = fleet->first_site; site < fleet->count; site++) {
        double least = INFINITY;
        for (int type = 0; type < fleet->type_count; type += stride) {
            least = fmin(least, fleet_distance(fleet, 2 * fleet->types[type].first, site));
            host_work(fleet->host, 4 + fleet->distances.ticks);
        }
        fleet->sites[site].from_depot = least;
    }
}

Fleet *fleet_new(Host *host, const Problem *problem)
{
    Fleet *fleet = HOST_NEW(host, Fleet, 1);
    *fleet = (Fleet){.host = host,
                     .problem = problem,
                     .first_site = problem_first_site(problem),
                     .count = problem->node_count,
                     .distances = distances_new(host, problem),
                     .has_costs = problem->goal == GOAL_PROFIT,
                     .has_whole_loads = true,
                     .least_service = INFINITY};
    describe_sites(fleet);
    describe_loads(fleet);
    describe_vehicles(fleet);
    measure_from_depots(fleet);
    fleet->looseness = measure_looseness(fleet);
    scaled_prizes_set(fleet);
    fleet->related = related_sites_find(fleet);
    guess_means(fleet);
    return fleet;
}

Fleet *fleet_counting_required(const Fleet *fleet)
{
    Fleet *counting = array_copy(fleet->host, fleet, 1, sizeof *fleet);
    counting->sites = array_copy(fleet->host, fleet->sites, (size_t)fleet->count, sizeof(Site));
    for (Site *site = counting->sites; site < counting->sites + fleet->count; site++) {
        site->prize = site->required;
        site->required = false;
    }
    counting->has_costs = false;
    counting->required_count = 0;
    counting->prizes = (PrizeProfile){.total = fleet->required_count, .least = 1, .greatest = 1};
    return counting;
}

bool fleet_may_hold_all(const Fleet *fleet)
{
    const Problem *problem = fleet->problem;
    double stops = 0;
    double time = 0;
    double speed = 0;
    for (const Vehicle *own = problem->vehicles; own < problem->vehicles + problem->vehicle_count;
         own++) {
        stops += own->max_stops;
        time += vehicle_max_duration(own);
        speed = fmax(speed, own->speed);
    }

    /* Any site of a group will do, so groups are left out of the sums. */
    for (int site = fleet->first_site; !problem->group && site < fleet->count; site++) {
        double leg = INFINITY;
        for (int i = 0; i < fleet->related.width && i < NEAREST_AMONG; i++)
            leg = fmin(leg, fleet_distance(fleet, site, fleet_related(fleet, site)[i]));
        time -= fleet->sites[site].service + fmin(leg, fleet->sites[site].from_depot) / speed;
        host_work(fleet->host, NEAREST_AMONG * (2 + fleet->distances.ticks));
    }
    return stops >= fleet->item_count && time >= 0 &&
           (problem->group || fleet->load_share <= MAX_LOAD_SHARE);
}
