#include "search/fleet/fleet.h"

/* A rough copy of a larger matrix would take longer to make than it saves. */
#define MAX_ROUGH_VERTICES 4000

/* Enough for a first guess of a visit's time, and to tell wide windows from narrow ones. */
#define SAMPLED_SITES 100

/* Up to this sine of half its angle, about 1,300 km on the Earth, an arc stands for a geodesic. */
#define MAX_ARC_SINE 0.1

/* Longer than any route, as legs are at most 1e150, yet far from overflow in any sum. */
#define ABSENT 1e170

/* No geodesic bends more than a meridian does at the equator, so that arc is never too short. */
static double arc_above_geodesic(const Problem *problem, int from, int to)
{
    const double *a = problem_point(problem, from);
    const double *b = problem_point(problem, to);
    const Spheroid *spheroid = problem->spheroid;
    double chord = sqrt(squared_distance(a, b, 3));
    double sine = chord * spheroid->major / (2 * spheroid->minor * spheroid->minor);
    if (sine > MAX_ARC_SINE || chord == 0)
        return problem_distance(problem, from, to);
    /* The series of the arcsine, with the second term raised to cover the rest. */
    double ground = chord * (1 + sine * sine * (1.0 / 6 + sine * sine / 12)) + GEODESIC_SLACK;
    return problem->dimensions == 3 ? ground
                                    : sqrt(ground * ground + (a[3] - b[3]) * (a[3] - b[3]));
}

double fleet_compute_distance(const Fleet *fleet, int from, int to)
{
    const Problem *problem = fleet->problem;
    if (problem->space == SPACE_SPHEROID && !problem_is_free(problem, from) &&
        !problem_is_free(problem, to))
        return arc_above_geodesic(problem, from, to);
    double distance = problem_distance(problem, from, to);
    return distance < fleet->absent ? distance : fleet->absent;
}

static void copy_matrix_roughly(Fleet *fleet)
{
    const Problem *problem = fleet->problem;
    size_t count = (size_t)problem->vertex_count;
    double dearest = problem_dearest_entry(fleet->host, problem);
    fleet->rough_unit = dearest > 0 ? dearest : 1;
    float *plain = HOST_NEW(fleet->host, float, count *count);
    float *transposed = HOST_NEW(fleet->host, float, count *count);
    fleet->symmetric = true;
    for (size_t from = 0; from < count; from++) {
        for (size_t to = 0; to < count; to++) {
            double cost = problem->matrix[from * count + to];
            plain[from * count + to] = transposed[to * count + from] =
                cost < INFINITY ? (float)(cost / fleet->rough_unit) : INFINITY;
            fleet->symmetric = fleet->symmetric && cost == problem->matrix[to * count + from];
        }
        host_work(fleet->host, 4 * count);
    }
    if (fleet->symmetric)
        host_free(fleet->host, transposed);
    fleet->rough_matrix[false] = fleet->symmetric ? plain : transposed;
    fleet->rough_matrix[true] = plain;
    fleet->distance_ticks = 3;
}

static double guess_usual_time(const Fleet *fleet)
{
    double sum = 0;
    int count = 0;
    int stride = 1 + fleet->count / SAMPLED_SITES;
    for (int site = fleet->first_site; site < fleet->count; site += stride, count++) {
        double distance =
            fleet_distance(fleet, site, fleet_related(fleet, site)[fleet->related.width / 4]);
        sum += fleet->sites[site].service +
               (distance < fleet->absent ? distance / fleet->problem->vehicles->speed : 0);
    }
    return sum > 0 ? sum / count : 1;
}

static Site describe_site(const Problem *problem, int node)
{
    Site site = {.service = problem_service(problem, node),
                 .hull = {-INFINITY, INFINITY},
                 .item = node,
                 .sibling = node};
    if (node < problem_first_site(problem))
        return site;
    site.demand = problem_demand(problem, node, 0);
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
    fleet->required_items = HOST_NEW(fleet->host, int, problem->required ? fleet->count : 0);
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
            fleet->required_items[fleet->required_count++] = item->item;
        }
        if (node >= fleet->first_site)
            fleet->least_service = fmin(fleet->least_service, sites[node].service);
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

Fleet *fleet_new(Host *host, const Problem *problem)
{
    bool in_plane = problem->space == SPACE_FLAT && problem->dimensions == 2;
    bool straight = problem->space == SPACE_FLAT || problem->space == SPACE_SPHEROID;
    Fleet *fleet = HOST_NEW(host, Fleet, 1);
    *fleet = (Fleet){.host = host,
                     .problem = problem,
                     .first_site = problem_first_site(problem),
                     .count = problem->node_count,
                     .class_of = problem_vehicle_classes(host, problem),
                     .symmetric = straight,
                     .plane = in_plane ? problem->coordinates : NULL,
                     .absent = ABSENT,
                     .least_service = INFINITY,
                     .axes = straight && problem->dimensions <= MAX_AXES ? problem->dimensions : 0,
                     .distance_ticks = in_plane   ? 3
                                       : straight ? 12
                                                  : 5 + problem_leg_ticks(problem)};
    describe_sites(fleet);
    for (int vehicle = 0; vehicle < problem->vehicle_count; vehicle++) {
        const Vehicle *own = &problem->vehicles[vehicle];
        fleet->timed |= vehicle_has_break(own);
        fleet->has_free_ends |= own->free_start || own->free_finish;
    }
    if (problem->space == SPACE_MATRIX && problem->vertex_count <= MAX_ROUGH_VERTICES)
        copy_matrix_roughly(fleet);
    fleet->looseness = measure_looseness(fleet);
    worth_set(fleet);
    fleet->related = related_sites_find(fleet);
    fleet->usual_time = guess_usual_time(fleet);
    return fleet;
}
